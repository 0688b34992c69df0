llgen_library(LSP
  Client.cpp
  Completion.cpp
  Document.cpp
  Findings.cpp
  LanguageServer.cpp
  LanguageService.cpp
  MessageReader.cpp
  Outline.cpp
  ParsedDocument.cpp
  Protocol.cpp
  Ranges.cpp
  SemanticTokens.cpp
  Server.cpp
  StandardStreams.cpp
  Workspace.cpp
  LINK llgenDriver)
add_library(llgen::LSP ALIAS llgenLSP)
set_target_properties(llgenLSP PROPERTIES
  EXPORT_NAME LSP POSITION_INDEPENDENT_CODE ON)
# A user's server gets none of LLVM's flags. The installed package links
# LLVMSupport by its path: see tools/cmake/Install.cmake.
target_link_libraries(llgenLSP PRIVATE "$<BUILD_INTERFACE:llgenLLVM>")

add_subdirectory(Grammar)
