llgen_unittest(Transform LowerTest.cpp PrecedenceTest.cpp
  RandomLoweringTest.cpp LINK llgenTestSupport)
llgen_unittest(Passes PassesTest.cpp LINK llgenPasses llgenPrint llgenTestSupport)
