llgen_library(Import
  Assembler.cpp
  ImportBNF.cpp
  Yacc/Arrange.cpp
  Yacc/Escapes.cpp
  Yacc/LALRParser.cpp
  Yacc/LLParser.cpp
  Yacc/Lexemes.cpp
  Yacc/Reader.cpp
  Yacc/Reconcile.cpp
  Yacc/TreeGraph.cpp
  LINK llgenFrontend llgenPasses llgenPrint llgenTables)

foreach(grammar bnf Yacc/mlyacc Yacc/yacc)
  cmake_path(GET grammar FILENAME notation)
  llgen_add_parser(llgenImport-${notation} ${grammar}.llg OPTIONS --style=table -Werror)
  target_link_libraries(llgenImport PRIVATE llgenImport-${notation})
endforeach()
# The lexer hooks are in llgenImport.
target_link_libraries(llgenImport-mlyacc PRIVATE llgenImport)
target_link_libraries(llgenImport-yacc PRIVATE llgenImport)
