llgen_library(Grammar
  Components.cpp
  CppTokens.cpp
  Escapes.cpp
  Limits.cpp
  SourceSet.cpp
  Spelling.cpp
  LINK llgenRuntime llgenLLVM)
llgen_library(Print Print.cpp PrintDirectives.cpp LINK llgenGrammar)
