llgen_library(Driver
  CommandLine.cpp
  Console.cpp
  CoverageView.cpp
  DerivationView.cpp
  Driver.cpp
  Sentences.cpp
  SentenceWeights.cpp
  Survey.cpp
  TreeView.cpp
  Verify.cpp
  LINK llgenRepair llgenRuntime Threads::Threads)
