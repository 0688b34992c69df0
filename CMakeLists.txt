cmake_minimum_required(VERSION 3.21)

file(STRINGS include/llgen/Runtime/Version.h version REGEX "define LLGEN_VERSION_STRING")
string(REGEX MATCH "[0-9.]+" version "${version}")
# LLVM's package needs C to look for its own dependencies.
project(llgen VERSION ${version} LANGUAGES C CXX
  DESCRIPTION "LL(1) parser generator for C++ with automatic error repair")

option(LLGEN_BUILD_TESTS "Build llgen's tests" ${PROJECT_IS_TOP_LEVEL})
option(LLGEN_INSTALL "Add llgen's install rules" ${PROJECT_IS_TOP_LEVEL})
option(LLGEN_WERROR "Treat compiler warnings as errors" OFF)
option(LLGEN_ENABLE_ASSERTIONS "Check the invariants of the runtime" OFF)
set(LLGEN_GRAMMAR_DIR "${PROJECT_SOURCE_DIR}/grammars" CACHE INTERNAL
    "The shipped grammars")

if(PROJECT_IS_TOP_LEVEL)
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
  if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set_property(CACHE CMAKE_BUILD_TYPE PROPERTY VALUE Release)
  endif()
elseif(NOT LLGEN_INSTALL AND NOT LLGEN_BUILD_TESTS)
  # The enclosing project builds only what its own targets need.
  set_property(DIRECTORY PROPERTY EXCLUDE_FROM_ALL ON)
endif()

set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/bin")
add_compile_options(-Wall -Wextra $<$<BOOL:${LLGEN_WERROR}>:-Werror>)

find_package(Threads REQUIRED)
include(tools/cmake/UseLLVM.cmake)
include(tools/cmake/AddParser.cmake)
include(tools/cmake/AddTestSuite.cmake)

# llgen_library(Name sources... [LINK libraries...]) defines llgenName.
function(llgen_library name)
  cmake_parse_arguments(ARG "" "" "LINK" ${ARGN})
  add_library(llgen${name} STATIC ${ARG_UNPARSED_ARGUMENTS})
  target_include_directories(llgen${name} PUBLIC
    "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>")
  target_compile_features(llgen${name} PUBLIC cxx_std_17)
  target_link_libraries(llgen${name} PUBLIC ${ARG_LINK})
endfunction()

# What a generated parser links, and --standalone writes out.
set(runtime_libraries Runtime Repair Driver)
foreach(library ${runtime_libraries} Grammar Frontend Transform Analysis Lex
                Tables Emit Dump Diff LSP)
  add_subdirectory(lib/${library})
endforeach()
foreach(library IN LISTS runtime_libraries)
  add_library(llgen::${library} ALIAS llgen${library})
  set_target_properties(llgen${library} PROPERTIES
    EXPORT_NAME ${library} POSITION_INDEPENDENT_CODE ON)
  target_compile_definitions(llgen${library} PRIVATE
    $<$<BOOL:${LLGEN_ENABLE_ASSERTIONS}>:LLGEN_ENABLE_ASSERTIONS>)
endforeach()

set(compiled_tools llgen llgen-diff llgen-dump llgen-init llgen-lsp llgen-opt
                   llgen-parse llgen-stress llgen-train)
foreach(directory common ${compiled_tools} llgen-test)
  add_subdirectory(tools/${directory})
endforeach()

if(LLGEN_INSTALL)
  include(tools/cmake/Install.cmake)
endif()
if(LLGEN_INSTALL AND PROJECT_IS_TOP_LEVEL)
  include(tools/cmake/Package.cmake)
endif()
if(PROJECT_IS_TOP_LEVEL OR LLGEN_BUILD_TESTS)
  add_subdirectory(grammars)
endif()
if(LLGEN_BUILD_TESTS)
  set(LLGEN_SHARED_DIR "${PROJECT_SOURCE_DIR}/../shared" CACHE PATH
      "The test corpora; tests that need them are unsupported without")
  enable_testing()
  add_subdirectory(unittests)
  add_subdirectory(test)
endif()
