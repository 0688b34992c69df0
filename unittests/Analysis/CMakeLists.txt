llgen_unittest(Analysis AnalysisTest.cpp TablesTest.cpp
  LINK llgenTestSupport llgenRepair)
