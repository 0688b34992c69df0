set(runtime_libraries Runtime Repair Driver)

# --standalone writes out the runtime, so llgen carries its sources.
list(TRANSFORM runtime_libraries PREPEND "${PROJECT_SOURCE_DIR}/include/llgen/"
     OUTPUT_VARIABLE header_dirs)
set(patterns)
foreach(library IN LISTS runtime_libraries)
  list(APPEND patterns "include/llgen/${library}/*.h" "lib/${library}/*.h"
                       "lib/${library}/*.cpp")
endforeach()
list(TRANSFORM patterns PREPEND "${PROJECT_SOURCE_DIR}/")
file(GLOB embedded CONFIGURE_DEPENDS RELATIVE "${PROJECT_SOURCE_DIR}" ${patterns})
list(TRANSFORM embedded PREPEND "${PROJECT_SOURCE_DIR}/" OUTPUT_VARIABLE embedded_paths)
add_custom_command(
  OUTPUT EmbeddedFiles.cpp
  COMMAND "${CMAKE_COMMAND}" "-DROOT=${PROJECT_SOURCE_DIR}" "-DFILES=${embedded}"
          -DOUTPUT=EmbeddedFiles.cpp -P "${CMAKE_CURRENT_SOURCE_DIR}/cmake/EmbedFiles.cmake"
  DEPENDS ${embedded_paths} cmake/EmbedFiles.cmake
  COMMENT "Embedding the runtime's sources"
  VERBATIM)

add_executable(llgen llgen.cpp Output.cpp Standalone.cpp EmbeddedFiles.cpp)
target_include_directories(llgen PRIVATE .)
target_link_libraries(llgen PRIVATE llgenEmit)

# These names mean the same here as after find_package(llgen).
add_executable(llgen::llgen ALIAS llgen)
foreach(library IN LISTS runtime_libraries)
  add_library(llgen::${library} ALIAS llgen${library})
  set_target_properties(llgen${library} PROPERTIES
    EXPORT_NAME ${library} POSITION_INDEPENDENT_CODE ON)
endforeach()
include(cmake/AddParser.cmake)

include(CMakePackageConfigHelpers)
set(package_dir lib/cmake/llgen)
write_basic_package_version_file(llgenConfigVersion.cmake COMPATIBILITY SameMinorVersion)
set(CMAKE_INSTALL_DEFAULT_COMPONENT_NAME llgen)
install(TARGETS llgen llgenRuntime llgenRepair llgenDriver EXPORT llgenTargets)
install(DIRECTORY ${header_dirs} DESTINATION include/llgen)
install(EXPORT llgenTargets NAMESPACE llgen:: DESTINATION ${package_dir})
install(FILES cmake/llgenConfig.cmake cmake/AddParser.cmake
              "${CMAKE_CURRENT_BINARY_DIR}/llgenConfigVersion.cmake"
        DESTINATION ${package_dir})
