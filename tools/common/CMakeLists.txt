llgen_library(Tool Inputs.cpp Load.cpp Output.cpp Tool.cpp LINK llgenTables llgenRepair)
target_include_directories(llgenTool INTERFACE "${PROJECT_SOURCE_DIR}/tools")

# Nothing refers to this file, so the linker would not take it from an archive.
add_library(llgenStartup OBJECT Startup.cpp)
target_link_libraries(llgenStartup PRIVATE llgenTool)

# llgen_tool(name sources... LINK libraries...) defines the program name, which
# is llgen::name here as it is after find_package(llgen).
function(llgen_tool name)
  cmake_parse_arguments(ARG "" "" "LINK" ${ARGN})
  add_executable(${name} ${ARG_UNPARSED_ARGUMENTS})
  add_executable(llgen::${name} ALIAS ${name})
  target_link_libraries(${name} PRIVATE llgenStartup llgenTool ${ARG_LINK})
endfunction()
