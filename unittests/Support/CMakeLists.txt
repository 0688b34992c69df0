add_library(llgenTestSupport STATIC CompileText.cpp Earley.cpp RandomGrammar.cpp
  Reference.cpp)
target_include_directories(llgenTestSupport PUBLIC "${PROJECT_SOURCE_DIR}/unittests")
target_link_libraries(llgenTestSupport PUBLIC llgenTables)
