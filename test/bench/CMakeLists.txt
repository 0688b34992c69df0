find_program(LLGEN_BISON bison)
find_program(LLGEN_RE2C re2c)
find_package(benchmark QUIET)
if(NOT (LLGEN_BISON AND LLGEN_RE2C AND benchmark_FOUND))
  return()
endif()

# Both parsers are compiled alike, whatever the build type.
add_compile_options(-O2)

add_custom_command(OUTPUT peer-scanner.inc
  COMMAND "${LLGEN_RE2C}" --utf8 --bit-vectors -o peer-scanner.inc
          "${CMAKE_CURRENT_SOURCE_DIR}/PeerScanner.re"
  DEPENDS PeerScanner.re)
add_custom_command(OUTPUT peer.cpp
  COMMAND "${LLGEN_BISON}" -o peer.cpp "${CMAKE_CURRENT_SOURCE_DIR}/Peer.y"
  DEPENDS Peer.y)

llgen_add_parser(bench-json-parser "${PROJECT_SOURCE_DIR}/grammars/json/json.llg")
add_executable(bench-json Bench.cpp peer.cpp peer-scanner.inc)
target_include_directories(bench-json PRIVATE . "${CMAKE_CURRENT_BINARY_DIR}")
target_link_libraries(bench-json PRIVATE bench-json-parser benchmark::benchmark)
set_target_properties(bench-json bench-json-parser PROPERTIES EXCLUDE_FROM_ALL ON)

file(GLOB inputs "${LLGEN_SHARED_DIR}/corpus/json-speed/*.json")
add_custom_target(bench
  COMMAND bench-json --benchmark_enable_random_interleaving=true
          --benchmark_repetitions=21 --benchmark_min_time=0.03 ${inputs}
  USES_TERMINAL)
