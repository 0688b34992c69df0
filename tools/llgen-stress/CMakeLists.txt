add_executable(llgen-stress llgen-stress.cpp)
target_link_libraries(llgen-stress PRIVATE llgenDriver llgenTables)
