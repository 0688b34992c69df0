llgen_unittest(Syntax SourceTest.cpp TreeTest.cpp LINK llgenRepair llgenTestSupport)
