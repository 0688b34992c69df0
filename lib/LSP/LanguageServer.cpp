//===- LanguageServer.cpp - A compiled parser in an editor ----------------===//

#include "llgen/LSP/LanguageServer.h"
#include "LanguageService.h"
#include "Server.h"

#include "llgen/Runtime/Detail/Text.h"
#include "llgen/Runtime/Version.h"

#include "llvm/Support/Path.h"

#include <iostream>

using namespace llgen;
using namespace llgen::lsp;

static int print(const std::string &Name, const std::string &Text) {
  if (std::cout << Text << std::flush)
    return 0;
  std::cerr << Name << ": error: cannot write to standard output\n";
  return 2;
}

/// llvm::cl is not used, since its options are global and the user's program
/// may have some of its own.
int llgen::runLanguageServer(int Argc, char **Argv, const FrontEnd &Checker) {
  const std::string Name = llvm::sys::path::filename(Argc ? Argv[0] : "").str();
  for (int I = 1; I < Argc; ++I) {
    const StringRef Word = Argv[I];
    if (Word == "--help" || Word == "-h")
      return print(Name, "Usage: " + Name +
                             " [--stdio]\n"
                             "Speaks the Language Server Protocol on standard "
                             "input and output.\n");
    if (Word == "--version")
      return print(Name, Name + " (llgen) " LLGEN_VERSION_STRING "\n");
    if (Word != "--stdio") {
      std::cerr << Name << ": error: unknown argument '"
                << llgen::detail::visibleText(Word) << "'\n";
      return 2;
    }
  }
  return serveStandardStreams(Name, [&](Client &Editor, Workspace &Files) {
    auto Served = std::make_unique<LanguageService>(Editor, Files);
    Served->setParser(Checker);
    return Served;
  });
}
