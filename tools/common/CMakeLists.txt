llgen_library(Tool Load.cpp Output.cpp Tool.cpp LINK llgenTables llgenRepair)
target_include_directories(llgenTool INTERFACE "${PROJECT_SOURCE_DIR}/tools")

# llgen_tool(name sources... LINK libraries...) defines the program name, which
# is llgen::name here as it is after find_package(llgen).
function(llgen_tool name)
  cmake_parse_arguments(ARG "" "" "LINK" ${ARGN})
  add_executable(${name} ${ARG_UNPARSED_ARGUMENTS})
  add_executable(llgen::${name} ALIAS ${name})
  target_link_libraries(${name} PRIVATE llgenTool ${ARG_LINK})
endfunction()
