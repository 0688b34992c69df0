llgen_library(Analysis
  Completions.cpp
  ConflictReport.cpp
  Conflicts.cpp
  Cycles.cpp
  DeadEnds.cpp
  Digraph.cpp
  Examples.cpp
  PredictTable.cpp
  Sets.cpp
  Shortest.cpp
  Useless.cpp
  Wording.cpp
  LINK llgenGrammar llgenLLVM)
