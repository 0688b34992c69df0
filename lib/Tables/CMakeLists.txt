llgen_library(Tables
  Compile.cpp
  Costs.cpp
  Enclosures.cpp
  LexerTables.cpp
  ModelTable.cpp
  ParserTables.cpp
  SymbolTables.cpp
  TableSet.cpp
  LINK llgenAnalysis llgenFrontend llgenLex llgenRepair llgenTransform)
