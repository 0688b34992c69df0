llgen_library(Frontend
  Builder.cpp
  CppText.cpp
  Frontend.cpp
  Literal.cpp
  ResolveDirectives.cpp
  ResolveRules.cpp
  ResolveTokens.cpp
  Stage0.cpp
  Symbols.cpp
  LINK llgenGrammar)
