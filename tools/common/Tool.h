//===- Tool.h - How every tool starts and ends ------------------*- C++ -*-===//

#ifndef LLGEN_TOOLS_COMMON_TOOL_H
#define LLGEN_TOOLS_COMMON_TOOL_H

#include "llgen/Driver/OutOfMemory.h"
#include "llgen/Runtime/DiagnosticPrinter.h"

#include "llvm/Support/CommandLine.h"
#include "llvm/Support/Error.h"

namespace llgen {

enum ExitCode { ExitSuccess, ExitFinding, ExitTrouble };

/// A run of one tool. Constructing it drops the options that LLVM registers for
/// itself, so the tool's own must be constructed after it.
class Tool {
public:
  Tool(llvm::StringRef Name, llvm::StringRef Overview);

  /// Returns false after a usage error. Exits on --help and --version.
  bool parseCommandLine(int Argc, char **Argv);

  /// To be called before anything is printed.
  void setFormat(DiagnosticFormat Format);
  DiagnosticPrinter &printer() { return *Printer; }

  /// Prints an error that has no place in a file, and returns ExitTrouble.
  ExitCode fail(const llvm::Twine &Message);
  /// Like fail(), but returns ExitSuccess if \p E is no error.
  ExitCode check(llvm::Error E);

  /// Ends both outputs. Returns \p Code if all that was written has arrived.
  ExitCode finish(ExitCode Code);

private:
  void printVersion() const;

  llvm::StringRef Name, Overview;
  std::optional<DiagnosticPrinter> Printer;
  detail::OnOutOfMemory Reports{[this] { finish(fail("out of memory")); }};
};

/// The whole of a tool's main(). The members of \p Flags are its options.
template <typename Flags>
int runTool(int Argc, char **Argv, llvm::StringRef Name,
            llvm::StringRef Overview, ExitCode (*Run)(const Flags &, Tool &)) {
  Tool T(Name, Overview);
  Flags Args;
  return T.finish(T.parseCommandLine(Argc, Argv) ? Run(Args, T) : ExitTrouble);
}

llvm::Error failure(const llvm::Twine &Message);

} // namespace llgen

#endif // LLGEN_TOOLS_COMMON_TOOL_H
