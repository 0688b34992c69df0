# Runs a generator, and names <output> in <result>.
function(generate result input output)
  set(input "${CMAKE_CURRENT_SOURCE_DIR}/${input}")
  add_custom_command(OUTPUT ${output}
    COMMAND ${ARGN} -o ${output} "${input}" DEPENDS "${input}" VERBATIM)
  set(${result} "${CMAKE_CURRENT_BINARY_DIR}/${output}" PARENT_SCOPE)
endfunction()

# Defines the function <peer> of Peers.h from a Bison grammar and a scanner.
function(add_bison_peer peer grammar scanner)
  generate(parser ${grammar} ${peer}.cpp "${LLGEN_BISON}")
  generate(lexer ${scanner} ${peer}.inc ${ARGN})
  target_sources(bench-peers PRIVATE "${parser}" "${lexer}")
  # Bison and flex count on the compiler to drop what they do not use.
  set_source_files_properties("${parser}" PROPERTIES
    COMPILE_DEFINITIONS "PEER=${peer};SCANNER=\"${peer}.inc\""
    COMPILE_OPTIONS "-fno-exceptions;-Wno-unused;-Wno-free-nonheap-object")
endfunction()

# Compiles the grammar that the npm package tree-sitter-<language> holds.
function(add_tree_sitter language version sha256)
  set(package tree-sitter-${language})
  add_custom_command(OUTPUT ${package}/package/src/parser.c
    COMMAND "${CMAKE_COMMAND}" -D PACKAGE=${package} -D VERSION=${version}
            -D SHA256=${sha256} -P "${CMAKE_CURRENT_SOURCE_DIR}/Fetch.cmake"
    DEPENDS Fetch.cmake VERBATIM)
  set(dir "${CMAKE_CURRENT_BINARY_DIR}/${package}/package/src")
  target_sources(bench-peers PRIVATE "${dir}/parser.c")
  set_source_files_properties("${dir}/parser.c" PROPERTIES
    INCLUDE_DIRECTORIES "${dir}" COMPILE_OPTIONS -w)
endfunction()

add_library(bench-peers STATIC Coco.cpp Libraries.cpp TreeSitter.cpp)
target_include_directories(bench-peers PRIVATE .)
target_link_libraries(bench-peers PUBLIC "${LLGEN_SIMDJSON}" "${LLGEN_TREE_SITTER}")

add_bison_peer(jsonByRe2c JSON.y JSON.re "${LLGEN_RE2C}" --bit-vectors)
add_bison_peer(jsonByFlex JSON.y JSON.l "${LLGEN_FLEX}" -Cf)
add_bison_peer(cByRe2c C.y C.re "${LLGEN_RE2C}" --bit-vectors)
add_bison_peer(cByFlex C.y C.l "${LLGEN_FLEX}" -Cf)
add_bison_peer(calcByRe2c Calc.y Calc.re "${LLGEN_RE2C}" --bit-vectors)

add_tree_sitter(json 0.20.2
  2e36d09108850aadd1090935622508d8d5aa50b14fc8961c21726d515c97d51d)
add_tree_sitter(c 0.20.8
  b7e6ce01857b7773696e4d3f51392cef7d7e555fdb12276ca0cc3b80a480fa7f)
add_tree_sitter(java 0.23.5
  6b6c1b62605f9d8bb80efd2ebe5951a87b182faafa3eeb67c460a667818551b6)

set(coco "${CMAKE_CURRENT_BINARY_DIR}/coco")
file(MAKE_DIRECTORY "${coco}")
add_custom_command(OUTPUT "${coco}/Parser.h"
  COMMAND "${LLGEN_COCO}" "${CMAKE_CURRENT_SOURCE_DIR}/JSON.atg" -namespace coco
          -frames "${LLGEN_COCO_FRAMES}" -o "${coco}"
  DEPENDS JSON.atg VERBATIM)
add_custom_target(bench-coco DEPENDS "${coco}/Parser.h")
add_dependencies(bench-peers bench-coco)
target_include_directories(bench-peers SYSTEM PRIVATE "${coco}")
