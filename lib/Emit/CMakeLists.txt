llgen_library(Emit
  Legend.cpp
  Cpp/Actions.cpp
  Cpp/Binding.cpp
  Cpp/Cpp.cpp
  Cpp/Header.cpp
  Cpp/Names.cpp
  Cpp/Needs.cpp
  Cpp/Reserved.cpp
  Cpp/Semantics.cpp
  Cpp/Tables.cpp
  Cpp/Views.cpp
  Cpp/Writer.cpp
  Direct/Actions.cpp
  Direct/Branches.cpp
  Direct/Code.cpp
  Direct/Conditions.cpp
  Direct/Direct.cpp
  Direct/Lexer/Blocks.cpp
  Direct/Lexer/Keywords.cpp
  Direct/Lexer/Lexer.cpp
  Direct/Parser.cpp
  Direct/Plan.cpp
  Direct/Program.cpp
  Direct/Recorder.cpp
  LINK llgenPrint llgenTables)

# When it optimises, GCC warns falsely about LLVM 14's formatv.
set_source_files_properties(Cpp/Actions.cpp Cpp/Binding.cpp Cpp/Cpp.cpp
  Cpp/Header.cpp PROPERTIES
  COMPILE_OPTIONS $<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized>)
