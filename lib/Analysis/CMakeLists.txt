llgen_library(Analysis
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
