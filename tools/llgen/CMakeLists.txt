# --standalone writes out the runtime, so llgen carries its sources.
set(patterns)
foreach(library IN LISTS runtime_libraries)
  list(APPEND patterns "include/llgen/${library}/*.h" "lib/${library}/*.h"
                       "lib/${library}/*.cpp")
endforeach()

llgen_tool(llgen llgen.cpp Depfile.cpp Standalone.cpp LINK llgenEmit)
llgen_embed_files(llgen "${PROJECT_SOURCE_DIR}" ${patterns})

_llgen_system_headers(system_headers)
list(JOIN system_headers " " system_headers)
set_source_files_properties(llgen.cpp PROPERTIES
  COMPILE_DEFINITIONS "LLGEN_SYSTEM_HEADERS=\"${system_headers}\"")
