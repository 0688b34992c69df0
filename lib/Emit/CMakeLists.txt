llgen_library(Emit LINK llgenTables)
target_sources(llgenEmit PRIVATE Direct.cpp DirectCode.cpp DirectLexer.cpp DirectPlan.cpp)
