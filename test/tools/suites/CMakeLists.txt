# Each shipped grammar has a suite in its folder. One that needs no compiler is
# run both ways, against the same expected output.
set(grammars "${PROJECT_SOURCE_DIR}/grammars")
foreach(name c go java javascript json lua modula2 pascal python tiger)
  llgen_add_test_suite(parse-${name}-suite "${grammars}/${name}/test" PARSER parse-${name})
endforeach()
foreach(name expr go java javascript json lua modula2 pascal pascal-types
    python tiger)
  llgen_add_test_suite(${name}-suite "${grammars}/${name}/test")
endforeach()
foreach(name calc desk)
  llgen_add_test_suite(${name}-suite "${grammars}/${name}/test" PARSER ${name})
endforeach()
