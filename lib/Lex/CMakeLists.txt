llgen_library(Lex
  Alphabet.cpp
  Automaton.cpp
  CharSet.cpp
  CheckPatterns.cpp
  Determinize.cpp
  Encode.cpp
  Minimize.cpp
  PatternParser.cpp
  Regex.cpp
  Samples.cpp
  LINK llgenGrammar llgenLLVM)
