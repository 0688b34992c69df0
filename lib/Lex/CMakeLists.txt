llgen_library(Lex
  Alphabet.cpp
  Automaton.cpp
  CharSet.cpp
  CheckPatterns.cpp
  Closers.cpp
  Contextual.cpp
  Determinize.cpp
  Encode.cpp
  Minimize.cpp
  NFA.cpp
  PatternParser.cpp
  Properties.cpp
  Recursion.cpp
  Regex.cpp
  Samples.cpp
  LINK llgenGrammar llgenRuntime llgenLLVM)
