llgen_unittest(Analysis AnalysisTest.cpp GuardsTest.cpp TablesTest.cpp
  LINK llgenTestSupport llgenRepair)
