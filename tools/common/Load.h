//===- Load.h - A grammar file to a parser in memory ------------*- C++ -*-===//

#ifndef LLGEN_TOOLS_COMMON_LOAD_H
#define LLGEN_TOOLS_COMMON_LOAD_H

#include "llgen/Driver/Driver.h"
#include "llgen/Tables/Compile.h"

#include "llvm/Support/CommandLine.h"

namespace llgen {

/// The option --lookahead=auto, as a member of a tool's flags.
class LookaheadFlag {
public:
  /// \p Options, with what this flag says.
  CompileOptions addTo(CompileOptions Options = {}) const {
    Options.AutoLookahead = isAuto();
    return Options;
  }
  bool isAuto() const { return Value == Lookahead::Auto; }

private:
  enum class Lookahead { AsWritten, Auto };
  llvm::cl::opt<Lookahead> Value{
      "lookahead", llvm::cl::desc("How far to look at a choice"),
      llvm::cl::values(clEnumValN(Lookahead::Auto, "auto",
                                  "As if the grammar had %lookahead auto"))};
};

/// A grammar's file with those that it imports, and where diagnostics go.
class GrammarFile {
public:
  /// Reads \p Path, or standard input for "-", or else prints why it cannot.
  static std::optional<GrammarFile> open(const std::string &Path,
                                         DiagnosticPrinter &Printer);

  /// Runs \p Pass on the files and a Reporter, prints what it reports, and
  /// returns its result.
  template <typename Function> auto run(Function Pass) {
    Reporter Report;
    auto Result = Pass(Files, Report);
    print(Report);
    return Result;
  }

  /// Prints the diagnostics, and returns null if one is an error.
  std::unique_ptr<Compilation> compile(const CompileOptions &Options = {});

  void print(const Reporter &Report);

  SourceSet Files;

private:
  GrammarFile(Source Src, DiagnosticPrinter &Printer);

  DiagnosticPrinter *Printer;
};

/// Like compile(), but leaves the file that %model names unread.
std::unique_ptr<Compilation>
compileWithoutModel(SourceSet &Files, Reporter &Report,
                    const CompileOptions &Options = {});

/// Reports an error that ends with \p Remedy if \p G has %if, %now or %hook.
void refuseCode(const Grammar &G, llvm::StringRef Remedy, Reporter &Report);

/// Reports an error for each token that the built-in lexer cannot yield.
void refusePatternless(const Grammar &G, Reporter &Report);

/// A parser that runs \p Table, which must outlive it, and none of the C++.
detail::DriverTarget tableTarget(const detail::Tables &Table,
                                 detail::LexHook Hook = nullptr);

} // namespace llgen

#endif // LLGEN_TOOLS_COMMON_LOAD_H
