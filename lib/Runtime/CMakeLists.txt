llgen_library(Runtime Machine.cpp Parse.cpp Refusal.cpp)
