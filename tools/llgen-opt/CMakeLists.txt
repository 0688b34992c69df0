# The importers' parsers are generated, so they come after llgen.
add_subdirectory("${PROJECT_SOURCE_DIR}/lib/Frontend/Import"
                 "${PROJECT_BINARY_DIR}/lib/Frontend/Import")

add_executable(llgen-opt llgen-opt.cpp)
target_link_libraries(llgen-opt PRIVATE llgenImport llgenPasses llgenPrint
                                        llgenTables)
