llgen_library(Runtime Machine.cpp MachineModes.cpp Parse.cpp Refusal.cpp)
target_sources(llgenRuntime PRIVATE InvalidLexeme.cpp Relexer.cpp TableLexer.cpp)
target_sources(llgenRuntime PRIVATE
  DiagnosticPrinter.cpp DiagnosticText.cpp LineIndex.cpp Node.cpp Source.cpp Text.cpp Tree.cpp UTF16.cpp)
