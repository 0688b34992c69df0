llgen_library(Analysis
  Digraph.cpp
  PredictTable.cpp
  Sets.cpp
  Shortest.cpp
  LINK llgenGrammar llgenLLVM)
