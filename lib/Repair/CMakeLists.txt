llgen_library(Repair
  Brackets.cpp
  Context.cpp
  Repair.cpp
  LeastCost/FMQ.cpp
  LeastCost/InsertionSearch.cpp
  LeastCost/LeastCost.cpp
  LeastCost/StackIndex.cpp
  Ranked/Model.cpp
  Ranked/Ranked.cpp
  Ranked/Rewrites.cpp
  Ranked/Scorer.cpp
  Ranked/Surroundings.cpp
  Ranked/TokenEdits.cpp
  Report/Describer.cpp
  Retry/BurkeFisher.cpp
  Retry/ErrorRules.cpp
  LINK llgenRuntime)
