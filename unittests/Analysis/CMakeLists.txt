llgen_unittest(Analysis AnalysisTest.cpp GuardsTest.cpp
  ShorthandsTest.cpp TablesTest.cpp
  LINK llgenPrint llgenTestSupport llgenRepair)
