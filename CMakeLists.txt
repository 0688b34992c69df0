cmake_minimum_required(VERSION 3.21)
project(llgen VERSION 0.1.0 LANGUAGES C CXX)

option(LLGEN_BUILD_TESTS "Build llgen's tests" ${PROJECT_IS_TOP_LEVEL})
option(LLGEN_WERROR "Treat compiler warnings as errors" OFF)
set(LLGEN_SHARED_DIR "${PROJECT_SOURCE_DIR}/../shared" CACHE PATH
    "The test corpora; tests that need them are unsupported without")

set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/bin")
add_compile_options(-Wall -Wextra $<$<BOOL:${LLGEN_WERROR}>:-Werror>)

find_package(Threads REQUIRED)
find_package(LLVM REQUIRED CONFIG)

add_library(llgenLLVM INTERFACE)
target_include_directories(llgenLLVM SYSTEM INTERFACE ${LLVM_INCLUDE_DIRS})
target_link_libraries(llgenLLVM INTERFACE LLVMSupport)

# llgen_library(Name sources... [LINK libraries...]) defines llgenName.
function(llgen_library name)
  cmake_parse_arguments(ARG "" "" "LINK" ${ARGN})
  add_library(llgen${name} STATIC ${ARG_UNPARSED_ARGUMENTS})
  target_include_directories(llgen${name} PUBLIC
    "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>" "$<INSTALL_INTERFACE:include>")
  target_compile_features(llgen${name} PUBLIC cxx_std_17)
  target_link_libraries(llgen${name} PUBLIC ${ARG_LINK})
endfunction()

foreach(library Runtime Repair Driver Grammar Frontend Transform Analysis Lex
                Tables Emit Diff)
  add_subdirectory(lib/${library})
endforeach()
foreach(tool llgen llgen-diff llgen-dump llgen-opt llgen-parse llgen-stress
             llgen-test llgen-train)
  add_subdirectory(tools/${tool})
endforeach()
install(TARGETS llgen-diff llgen-dump llgen-opt llgen-parse llgen-stress
                llgen-train)
add_subdirectory(grammars)

if(LLGEN_BUILD_TESTS)
  enable_testing()
  add_subdirectory(unittests)
  add_subdirectory(test)
endif()
