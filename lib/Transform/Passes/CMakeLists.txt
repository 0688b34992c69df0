llgen_library(Passes Editor.cpp LeftFactor.cpp LeftRecursion.cpp ToBNF.cpp Useless.cpp
  LINK llgenGrammar)
