llgen_unittest(Repair GuaranteeTest.cpp OptimalityTest.cpp
  LINK llgenRepair llgenTestSupport)
target_include_directories(RepairTests PRIVATE "${PROJECT_SOURCE_DIR}/lib/Repair")
