llgen_library(Diff
  Alphabet.cpp
  Facts.cpp
  Language.cpp
  LineStepper.cpp
  Print.cpp
  Renames.cpp
  Simulation.cpp
  Stepper.cpp
  Structure.cpp
  Trees.cpp
  LINK llgenDriver llgenTables)
