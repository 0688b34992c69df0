llgen_library(Grammar Limits.cpp Spelling.cpp LINK llgenRuntime llgenLLVM)
llgen_library(Print Print.cpp PrintDirectives.cpp LINK llgenGrammar)
