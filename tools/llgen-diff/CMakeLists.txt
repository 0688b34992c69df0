add_executable(llgen-diff llgen-diff.cpp)
target_link_libraries(llgen-diff PRIVATE llgenDiff)
