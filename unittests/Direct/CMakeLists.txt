add_library(llgenDirectCases STATIC Cases.cpp)
target_link_libraries(llgenDirectCases PUBLIC llgenTestSupport)

add_executable(generate-direct-cases Generate.cpp)
target_link_libraries(generate-direct-cases PRIVATE llgenDirectCases llgenEmit)
set_target_properties(generate-direct-cases PROPERTIES
  RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/unittests")
add_custom_command(OUTPUT direct-cases.cpp
  COMMAND generate-direct-cases direct-cases.cpp
  DEPENDS generate-direct-cases)
set_source_files_properties(direct-cases.cpp PROPERTIES
  COMPILE_OPTIONS -Wconversion)

llgen_unittest(Direct DirectTest.cpp ForkTest.cpp direct-cases.cpp
  LINK llgenDirectCases)
target_include_directories(DirectTests PRIVATE "${PROJECT_SOURCE_DIR}/lib")
