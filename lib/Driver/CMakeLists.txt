llgen_library(Driver
  CommandLine.cpp Console.cpp DerivationView.cpp Driver.cpp TreeView.cpp Verify.cpp
  LINK llgenRepair llgenRuntime Threads::Threads)
target_sources(llgenDriver PRIVATE Survey.cpp)
target_sources(llgenDriver PRIVATE CoverageView.cpp Sentences.cpp SentenceWeights.cpp)
