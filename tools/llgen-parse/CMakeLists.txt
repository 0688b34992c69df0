add_executable(llgen-parse General.cpp llgen-parse.cpp)
target_link_libraries(llgen-parse PRIVATE llgenDriver llgenTables)
