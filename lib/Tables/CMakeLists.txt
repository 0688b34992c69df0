llgen_library(Tables
  Compile.cpp
  Costs.cpp
  LexerTables.cpp
  Load.cpp
  ParserTables.cpp
  SymbolTables.cpp
  TableSet.cpp
  LINK llgenAnalysis llgenFrontend llgenLex llgenTransform llgenRuntime)
target_sources(llgenTables PRIVATE ModelTable.cpp)
target_link_libraries(llgenTables PUBLIC llgenRepair)
