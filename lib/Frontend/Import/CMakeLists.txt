llgen_library(Import Assembler.cpp ImportBNF.cpp ImportYacc.cpp Lexemes.cpp
  LINK llgenFrontend)

foreach(notation bnf mlyacc yacc)
  llgen_add_parser(llgenImport-${notation} ${notation}.llg OPTIONS --style=table -Werror)
  target_link_libraries(llgenImport PRIVATE llgenImport-${notation})
endforeach()
# The lexer hooks are in llgenImport.
target_link_libraries(llgenImport-mlyacc PRIVATE llgenImport)
target_link_libraries(llgenImport-yacc PRIVATE llgenImport)
