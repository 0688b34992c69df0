# Any build can compile the fuzzers' sources, which lets the linter read them.
# Only that of ../instrumented.cmake can link them.
add_library(llgenFuzz OBJECT EXCLUDE_FROM_ALL Fuzz.cpp)
target_link_libraries(llgenFuzz PUBLIC llgenRuntime)

# llgen_fuzzer(name source libraries...) defines fuzz-name.
function(llgen_fuzzer name source)
  if(LLGEN_INSTRUMENTED)
    add_executable(fuzz-${name} EXCLUDE_FROM_ALL ${source})
    target_link_options(fuzz-${name} PRIVATE -fsanitize=fuzzer)
  else()
    add_library(fuzz-${name} OBJECT EXCLUDE_FROM_ALL ${source})
  endif()
  target_link_libraries(fuzz-${name} PRIVATE llgenFuzz ${ARGN})
endfunction()

# Defines fuzz-name for a shipped grammar. It is generated twice, each time
# from a copy whose namespace is the name of the style.
function(llgen_parser_fuzzer name)
  llgen_fuzzer(${name} ParserFuzzer.cpp)
  if(NOT LLGEN_INSTRUMENTED)
    return()
  endif()
  set(folder "${PROJECT_SOURCE_DIR}/grammars/${name}")
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${folder}/${name}.llg")
  file(READ "${folder}/${name}.llg" original)
  string(REPLACE "%model \"" "%model \"${folder}/" original "${original}")
  foreach(style direct table)
    set(parser fuzz-${name}-${style})
    string(REPLACE "%grammar ${name}" "%grammar ${style}" copy "${original}")
    file(CONFIGURE OUTPUT ${parser}.llg CONTENT "@copy@" @ONLY)
    llgen_add_parser(${parser} "${CMAKE_CURRENT_BINARY_DIR}/${parser}.llg"
                     OPTIONS --style=${style})
    set_target_properties(${parser} PROPERTIES EXCLUDE_FROM_ALL ON)
    target_include_directories(${parser} PRIVATE "${folder}")
    target_link_libraries(fuzz-${name} PRIVATE ${parser})
  endforeach()
endfunction()

llgen_fuzzer(grammar GrammarFuzzer.cpp llgenDump llgenEmit)
llgen_fuzzer(import ImportFuzzer.cpp llgenImport llgenPasses llgenPrint)
llgen_fuzzer(compose ComposeFuzzer.cpp llgenEmit llgenPrint)
llgen_fuzzer(pattern PatternFuzzer.cpp llgenFrontend llgenLex)
llgen_fuzzer(model ModelFuzzer.cpp llgenTables)
llgen_fuzzer(lsp LSPFuzzer.cpp llgenGrammarLSP)
llgen_parser_fuzzer(json)
llgen_parser_fuzzer(c)
