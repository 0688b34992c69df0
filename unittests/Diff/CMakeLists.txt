llgen_unittest(Diff GrowthTest.cpp TreesTest.cpp LINK llgenTestSupport llgenDiff)
