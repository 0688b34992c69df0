llgen_library(Analysis
  Ambiguity.cpp
  Completions.cpp
  ConflictReport.cpp
  Conflicts.cpp
  Cycles.cpp
  DeadEnds.cpp
  Derivation.cpp
  Digraph.cpp
  Examples.cpp
  GeneralParser.cpp
  PredictTable.cpp
  Sets.cpp
  Shortest.cpp
  StackPool.cpp
  Useless.cpp
  Wording.cpp
  LINK llgenGrammar llgenLLVM)
