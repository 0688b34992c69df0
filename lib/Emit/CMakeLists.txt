llgen_library(Emit LINK llgenTables)
target_sources(llgenEmit PRIVATE Direct.cpp DirectBlocks.cpp DirectBranches.cpp DirectCode.cpp
  DirectConditions.cpp DirectLexer.cpp DirectParser.cpp DirectPlan.cpp DirectProgram.cpp
  DirectRecorder.cpp DirectWords.cpp)
target_sources(llgenEmit PRIVATE Cpp.cpp CppActions.cpp CppBinding.cpp CppHeader.cpp
  CppNames.cpp CppNeeds.cpp CppReserved.cpp CppScanner.cpp CppSemantics.cpp
  CppTables.cpp CppWriter.cpp DirectActions.cpp)

llgen_library(Dump DumpFacts.cpp DumpJSON.cpp DumpText.cpp LINK llgenTables llgenRepair)

# When it optimises, GCC warns falsely about LLVM 14's formatv.
set_source_files_properties(Cpp.cpp CppActions.cpp CppBinding.cpp CppHeader.cpp
  Railroad.cpp PROPERTIES
  COMPILE_OPTIONS $<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized>)
target_sources(llgenDump PRIVATE DumpDOT.cpp DumpHTML.cpp Railroad.cpp)
