llgen_library(Dump
  Choices.cpp
  DOT.cpp
  Facts.cpp
  HTML.cpp
  JSON.cpp
  Railroad.cpp
  Text.cpp
  LINK llgenTables llgenRepair)

# When it optimises, GCC warns falsely about LLVM 14's formatv.
set_source_files_properties(Railroad.cpp PROPERTIES
  COMPILE_OPTIONS $<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized>)
