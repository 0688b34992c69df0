add_executable(llgen-dump llgen-dump.cpp)
target_link_libraries(llgen-dump PRIVATE llgenDump)
