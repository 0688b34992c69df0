llgen_library(Grammar Grammar.cpp LINK llgenRuntime llgenLLVM)
llgen_library(Print Print.cpp PrintDirectives.cpp LINK llgenGrammar)
