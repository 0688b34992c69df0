llgen_library(Import Assembler.cpp ImportBNF.cpp ImportYacc.cpp Lexemes.cpp
  LINK llgenFrontend)

foreach(notation bnf mlyacc yacc)
  llgen_add_parser(import-${notation} ${notation}.llg OPTIONS --style=table -Werror)
  target_link_libraries(llgenImport PRIVATE import-${notation})
endforeach()
# The lexer hooks are in llgenImport.
target_link_libraries(import-mlyacc PRIVATE llgenImport)
target_link_libraries(import-yacc PRIVATE llgenImport)
