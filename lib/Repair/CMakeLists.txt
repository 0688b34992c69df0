llgen_library(Repair
  FMQ.cpp
  LINK llgenRuntime)
