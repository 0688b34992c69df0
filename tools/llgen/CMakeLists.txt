# --standalone writes out the runtime, so llgen carries its sources.
set(patterns)
foreach(library IN LISTS runtime_libraries)
  list(APPEND patterns "include/llgen/${library}/*.h" "lib/${library}/*.h"
                       "lib/${library}/*.cpp")
endforeach()
list(TRANSFORM patterns PREPEND "${PROJECT_SOURCE_DIR}/")
file(GLOB_RECURSE embedded CONFIGURE_DEPENDS RELATIVE "${PROJECT_SOURCE_DIR}" ${patterns})
list(TRANSFORM embedded PREPEND "${PROJECT_SOURCE_DIR}/" OUTPUT_VARIABLE embedded_paths)
add_custom_command(
  OUTPUT EmbeddedFiles.cpp
  COMMAND "${CMAKE_COMMAND}" "-DROOT=${PROJECT_SOURCE_DIR}" "-DFILES=${embedded}"
          -DOUTPUT=EmbeddedFiles.cpp -P "${CMAKE_CURRENT_SOURCE_DIR}/EmbedFiles.cmake"
  DEPENDS ${embedded_paths} EmbedFiles.cmake
  COMMENT "Embedding the runtime's sources"
  VERBATIM)

llgen_tool(llgen llgen.cpp Standalone.cpp EmbeddedFiles.cpp LINK llgenEmit)
target_include_directories(llgen PRIVATE .)

_llgen_system_headers(system_headers)
list(JOIN system_headers " " system_headers)
set_source_files_properties(llgen.cpp PROPERTIES
  COMPILE_DEFINITIONS "LLGEN_SYSTEM_HEADERS=\"${system_headers}\"")
