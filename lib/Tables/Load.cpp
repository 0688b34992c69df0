//===- Load.cpp - A grammar file to tables, for tools ---------------------===//

#include "llgen/Tables/Load.h"

#include "llgen/Runtime/DiagnosticPrinter.h"

#include "llvm/Support/Process.h"

#include <cstdlib>

using namespace llgen;

bool llgen::wantsColour() {
  const char *Declined = std::getenv("NO_COLOR");
  return llvm::sys::Process::StandardErrHasColors() && !(Declined && *Declined);
}

LoadedGrammar llgen::loadGrammar(const std::string &Tool,
                                 const std::string &Path,
                                 const LoadOptions &Options,
                                 std::ostream &Errs) {
  DiagnosticPrinter Printer(
      Errs, Options.JSON ? DiagnosticFormat::JSON : DiagnosticFormat::Text,
      Tool, Options.Colour);
  LoadedGrammar Loaded;
  std::string Error;
  if (std::optional<Source> Src = Source::open(Path, Error)) {
    Loaded.Src = std::make_unique<Source>(std::move(*Src));
    Reporter Report;
    Loaded.Result = compile(*Loaded.Src, Options.Compile, Report);
    for (const Diagnostic &D : Report.Diagnostics)
      Printer.print(*Loaded.Src, D);
  } else {
    Loaded.Unreadable = true;
    Printer.printTrouble(Error);
  }
  Printer.finish();
  return Loaded;
}
