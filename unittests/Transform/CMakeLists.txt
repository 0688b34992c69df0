llgen_unittest(Transform LowerTest.cpp PrecedenceTest.cpp LINK llgenTestSupport)
