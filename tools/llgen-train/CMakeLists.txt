add_executable(llgen-train
  Examples.cpp Grams.cpp Subject.cpp Tally.cpp Weights.cpp llgen-train.cpp
  ../llgen/Output.cpp)
target_link_libraries(llgen-train PRIVATE llgenDriver llgenTables)
