llgen_library(Transform Corners.cpp Draft.cpp Factor.cpp Lower.cpp Operators.cpp
  LINK llgenGrammar llgenLLVM)
add_subdirectory(Passes)
