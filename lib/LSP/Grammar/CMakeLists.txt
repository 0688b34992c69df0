llgen_library(GrammarLSP
  GrammarService.cpp
  Hover.cpp
  Navigation.cpp
  Project.cpp
  LINK llgenLSP llgenDump llgenOccurrences)
target_include_directories(llgenGrammarLSP PUBLIC "${PROJECT_SOURCE_DIR}/lib")
