# Nothing here is built by default; docs/performance.md describes the benchmark.
set_directory_properties(PROPERTIES EXCLUDE_FROM_ALL ON)

find_program(LLGEN_BISON bison)
find_program(LLGEN_FLEX flex)
find_program(LLGEN_RE2C re2c)
find_program(LLGEN_COCO cococpp)
find_path(LLGEN_COCO_FRAMES Parser.frame PATH_SUFFIXES share/coco-cpp)
find_path(LLGEN_RAPIDJSON rapidjson/reader.h)
find_library(LLGEN_SIMDJSON simdjson)
find_library(LLGEN_TREE_SITTER tree-sitter)
foreach(peer BISON FLEX RE2C COCO COCO_FRAMES RAPIDJSON SIMDJSON TREE_SITTER)
  if(NOT LLGEN_${peer})
    return()
  endif()
endforeach()

# All parsers are compiled alike, whatever the build type.
add_compile_options(-O2)
add_compile_definitions(NDEBUG)
add_subdirectory(Peers)

set(grammars "${PROJECT_SOURCE_DIR}/grammars")

# The table style's parser needs a name of its own to link beside the other.
file(READ "${grammars}/json/json.llg" json)
string(REPLACE "%grammar json" "%grammar json_table" json "${json}")
file(CONFIGURE OUTPUT json_table.llg CONTENT "@json@" @ONLY)

llgen_add_parser(bench-json-direct "${grammars}/json/json.llg")
llgen_add_parser(bench-json-table "${CMAKE_CURRENT_BINARY_DIR}/json_table.llg"
  OPTIONS --style=table)
llgen_add_parser(bench-c-direct "${grammars}/c/c.llg")
llgen_add_parser(bench-java-direct "${grammars}/java/java.llg")
llgen_add_parser(bench-calc-direct sum.llg)

# What clang-tidy needs to read this directory: no compiler runs, and no npm.
set(generated)
foreach(parser json-direct json-table c-direct java-direct calc-direct)
  get_target_property(sources bench-${parser} SOURCES)
  list(APPEND generated ${sources})
endforeach()
add_custom_target(bench-headers DEPENDS ${generated})
add_dependencies(bench-headers bench-coco)

set(inputs Python3::Interpreter "${CMAKE_CURRENT_SOURCE_DIR}/inputs.py")
add_custom_command(OUTPUT programs.c
  COMMAND ${inputs} c "${CMAKE_C_COMPILER}" programs.c DEPENDS inputs.py VERBATIM)
add_custom_command(OUTPUT lines.txt
  COMMAND ${inputs} calc lines.txt DEPENDS inputs.py VERBATIM)
add_custom_target(bench-inputs DEPENDS programs.c lines.txt)

add_library(bench-race STATIC Memory.cpp Race.cpp)
target_link_libraries(bench-race PUBLIC bench-peers llgenRuntime)

foreach(language json c java calc)
  add_executable(bench-${language} bench-${language}.cpp)
  target_link_libraries(bench-${language} PRIVATE bench-race bench-${language}-direct)
endforeach()
target_link_libraries(bench-json PRIVATE bench-json-table)
add_dependencies(bench-c bench-inputs)
add_dependencies(bench-calc bench-inputs)

add_executable(bench-flex bench-flex.cpp)
target_link_libraries(bench-flex PRIVATE bench-peers)
target_compile_options(bench-flex PRIVATE -fno-exceptions)
target_link_options(bench-flex PRIVATE LINKER:--as-needed)

llgen_add_parser(bench-sum sum.llg MAIN)
add_dependencies(bench-sum bench-inputs)

add_custom_target(bench-programs)
add_dependencies(bench-programs
  bench-json bench-c bench-java bench-calc bench-flex bench-sum
  llgen llgen-parse parse-lua)
