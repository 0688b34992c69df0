llgen_library(Driver
  Batch.cpp
  CommandLine.cpp
  Console.cpp
  CoverageView.cpp
  DerivationView.cpp
  Driver.cpp
  FrontEnd.cpp
  Sentences.cpp
  ProfileView.cpp
  SentenceWeights.cpp
  TreeView.cpp
  Verify.cpp
  LINK llgenRepair llgenRuntime Threads::Threads)
