llgen_library(Transform
  Bans.cpp
  CheckPrecedence.cpp
  Corners.cpp
  Factor.cpp
  LeftCorners.cpp
  Lower.cpp
  Operators.cpp
  Recursion.cpp
  Sequence.cpp
  LINK llgenGrammar llgenLLVM)
add_subdirectory(Passes)
