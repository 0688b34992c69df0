llgen_tool(llgen-dump llgen-dump.cpp LINK llgenDump)
