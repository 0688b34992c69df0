llgen_library(Grammar Grammar.cpp LINK llgenRuntime llgenLLVM)
