llgen_library(Repair
  Brackets.cpp
  BurkeFisher.cpp
  Context.cpp
  Describer.cpp
  Detour.cpp
  ErrorRules.cpp
  Fixes.cpp
  FMQ.cpp
  LeastCost.cpp
  Repair.cpp
  StackIndex.cpp
  LINK llgenRuntime)
target_sources(llgenRepair PRIVATE
  Model.cpp Ranked.cpp Rewrites.cpp Scorer.cpp Surroundings.cpp TokenEdits.cpp)
