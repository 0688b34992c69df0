llgen_library(Transform
  CheckPrecedence.cpp
  Corners.cpp
  Factor.cpp
  Lower.cpp
  Operators.cpp
  Sequence.cpp
  LINK llgenGrammar llgenLLVM)
add_subdirectory(Passes)
