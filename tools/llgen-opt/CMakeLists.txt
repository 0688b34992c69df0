llgen_tool(llgen-opt llgen-opt.cpp LINK llgenImport llgenPasses llgenPrint)
