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

# llgen_embed_files(tool root patterns...) gives the tool its EmbeddedFiles: the
# files below root that match a pattern.
function(llgen_embed_files tool root)
  list(TRANSFORM ARGN PREPEND "${root}/" OUTPUT_VARIABLE patterns)
  file(GLOB_RECURSE files CONFIGURE_DEPENDS RELATIVE "${root}" ${patterns})
  list(TRANSFORM files PREPEND "${root}/" OUTPUT_VARIABLE paths)
  set(script "${CMAKE_CURRENT_FUNCTION_LIST_DIR}/EmbedFiles.cmake")
  add_custom_command(
    OUTPUT EmbeddedFiles.cpp
    COMMAND "${CMAKE_COMMAND}" "-DROOT=${root}" "-DFILES=${files}"
            -DOUTPUT=EmbeddedFiles.cpp -P "${script}"
    DEPENDS ${paths} "${script}"
    COMMENT "Embedding files in ${tool}"
    VERBATIM)
  target_sources(${tool} PRIVATE EmbeddedFiles.cpp)
endfunction()
