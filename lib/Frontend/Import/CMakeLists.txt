llgen_library(Import
  ANTLR/Comments.cpp
  ANTLR/Import.cpp
  ANTLR/Lexemes.cpp
  ANTLR/Lexer/BuildPatterns.cpp
  ANTLR/Lexer/Characters.cpp
  ANTLR/Lexer/Commands.cpp
  ANTLR/Lexer/Lexer.cpp
  ANTLR/Lexer/Nested.cpp
  ANTLR/Lexer/Overlap.cpp
  ANTLR/Lexer/Pattern.cpp
  ANTLR/Lexer/Rewriter.cpp
  ANTLR/Lexer/Writer.cpp
  ANTLR/Linker.cpp
  ANTLR/Precedence.cpp
  ANTLR/Reader.cpp
  ANTLR/Rules.cpp
  ANTLR/Start.cpp
  ANTLR/Vocabulary.cpp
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

foreach(grammar ANTLR/antlr bnf Yacc/mlyacc Yacc/yacc)
  cmake_path(GET grammar FILENAME notation)
  llgen_add_parser(llgenImport-${notation} ${grammar}.llg OPTIONS --style=table -Werror)
  target_link_libraries(llgenImport PRIVATE llgenImport-${notation})
endforeach()
# The lexer hooks are in llgenImport.
target_link_libraries(llgenImport-antlr PRIVATE llgenImport)
target_link_libraries(llgenImport-mlyacc PRIVATE llgenImport)
target_link_libraries(llgenImport-yacc PRIVATE llgenImport)
