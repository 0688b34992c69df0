llgen_unittest(Diff GrowthTest.cpp LINK llgenTestSupport llgenDiff)
