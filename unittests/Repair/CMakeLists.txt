llgen_unittest(Repair ContextualTest.cpp
  GuaranteeTest.cpp LinesTest.cpp LookaheadTest.cpp
  ModesTest.cpp OptimalityTest.cpp PropertyTest.cpp StreamTest.cpp
  YieldingTest.cpp LINK llgenRepair llgenTestSupport)
target_include_directories(RepairTests PRIVATE "${PROJECT_SOURCE_DIR}/lib/Repair")
