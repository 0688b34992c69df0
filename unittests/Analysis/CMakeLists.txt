llgen_unittest(Analysis AnalysisTest.cpp GuardsTest.cpp
  ShorthandsTest.cpp StressTest.cpp TablesTest.cpp
  LINK llgenPrint llgenTestSupport llgenRepair llgenDriver)
