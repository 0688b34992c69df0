//===- llgen-lsp.cpp - The language server --------------------------------===//

#include "LSP/Grammar/GrammarService.h"
#include "LSP/Server.h"
#include "ReloadingService.h"
#include "common/Load.h"
#include "common/Tool.h"

using namespace llgen;
using namespace llgen::lsp;
namespace cl = llvm::cl;

namespace {

struct Flags {
  cl::opt<std::string> Grammar{cl::Positional, cl::desc("[GRAMMAR.llg]")};
  LookaheadFlag Lookahead;
  cl::opt<bool> Stdio{"stdio", cl::ValueDisallowed,
                      cl::desc("Has no effect; some clients pass it")};
};

} // namespace

static ExitCode serve(ServiceFactory MakeService) {
  return static_cast<ExitCode>(
      serveStandardStreams("llgen-lsp", std::move(MakeService)));
}

static ExitCode run(const Flags &Args, Tool &T) {
  CompileOptions Options = Args.Lookahead.addTo();
  if (!Args.Grammar.getNumOccurrences())
    return serve([&](Client &Editor, Workspace &Files) {
      return std::make_unique<GrammarService>(Editor, Files, Options);
    });

  const std::string &Path = Args.Grammar;
  if (Path == "-")
    return T.fail("the grammar cannot come from standard input, which carries "
                  "the protocol");
  // An error in the grammar can be mended while the server runs, but a wrong
  // path cannot.
  if (llvm::Error Unreadable = Workspace().readSaved(Path).takeError())
    return T.check(std::move(Unreadable));
  Options.ChecksChoices = false;
  return serve([&](Client &Editor, Workspace &Files) {
    return std::make_unique<ReloadingService>(Editor, Files, Path, Options);
  });
}

int main(int Argc, char **Argv) {
  return runTool<Flags>(Argc, Argv, "llgen-lsp",
                        "Serves grammar files, or a grammar's own language, to "
                        "an editor\n",
                        run);
}
