llgen_tool(llgen-diff llgen-diff.cpp LINK llgenDiff)
