llgen_tool(llgen-train
  Examples.cpp Fit.cpp Grams.cpp Subject.cpp Tally.cpp Weights.cpp llgen-train.cpp
  LINK llgenDriver)
