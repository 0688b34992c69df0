llgen_library(Tables
  BracketRoles.cpp
  Compile.cpp
  Costs.cpp
  Enclosures.cpp
  LexerTables.cpp
  Lookahead/Closure.cpp
  Lookahead/Describe.cpp
  Lookahead/Outline.cpp
  Lookahead/Pack.cpp
  Lookahead/Stacks.cpp
  Lookahead/Subsets.cpp
  ModelTable.cpp
  ParserTables.cpp
  SymbolTables.cpp
  TableSet.cpp
  LINK llgenAnalysis llgenFrontend llgenLex llgenRepair llgenTransform)
