llgen_library(Emit
  Cpp.cpp
  CppActions.cpp
  CppBinding.cpp
  CppHeader.cpp
  CppNames.cpp
  CppNeeds.cpp
  CppReserved.cpp
  CppSemantics.cpp
  CppTables.cpp
  CppWriter.cpp
  Direct.cpp
  DirectActions.cpp
  DirectBlocks.cpp
  DirectBranches.cpp
  DirectCode.cpp
  DirectConditions.cpp
  DirectLexer.cpp
  DirectParser.cpp
  DirectPlan.cpp
  DirectProgram.cpp
  DirectRecorder.cpp
  DirectWords.cpp
  LINK llgenTables)
llgen_library(Dump
  DumpDOT.cpp
  DumpFacts.cpp
  DumpHTML.cpp
  DumpJSON.cpp
  DumpText.cpp
  Railroad.cpp
  LINK llgenTables llgenRepair)

# When it optimises, GCC warns falsely about LLVM 14's formatv.
set_source_files_properties(Cpp.cpp CppActions.cpp CppBinding.cpp CppHeader.cpp
  Railroad.cpp PROPERTIES
  COMPILE_OPTIONS $<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized>)
