find_package(GTest REQUIRED)

# llgen_unittest(Name sources... LINK libraries...) defines NameTests.
function(llgen_unittest name)
  cmake_parse_arguments(ARG "" "" "LINK" ${ARGN})
  add_executable(${name}Tests ${ARG_UNPARSED_ARGUMENTS})
  target_include_directories(${name}Tests PRIVATE "${PROJECT_SOURCE_DIR}/unittests")
  target_link_libraries(${name}Tests PRIVATE ${ARG_LINK} GTest::gmock GTest::gtest_main)
  # Tests spend longer compiling than running.
  target_compile_options(${name}Tests PRIVATE -O0)
  set_target_properties(${name}Tests PROPERTIES
    RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/unittests")
  add_test(NAME ${name}Tests COMMAND ${name}Tests)
endfunction()

foreach(directory Support Runtime Repair Frontend Transform Analysis Lex Diff Direct)
  add_subdirectory(${directory})
endforeach()
