llgen_library(Runtime Machine.cpp Parse.cpp Refusal.cpp)
target_sources(llgenRuntime PRIVATE InvalidLexeme.cpp TableLexer.cpp)
