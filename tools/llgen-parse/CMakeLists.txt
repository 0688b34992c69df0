add_executable(llgen-parse llgen-parse.cpp)
target_link_libraries(llgen-parse PRIVATE llgenDriver llgenTables)
