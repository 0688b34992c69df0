llgen_tool(llgen-stress llgen-stress.cpp LINK llgenDriver)
