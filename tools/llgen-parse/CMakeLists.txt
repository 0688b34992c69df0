llgen_tool(llgen-parse General.cpp llgen-parse.cpp LINK llgenDriver)
