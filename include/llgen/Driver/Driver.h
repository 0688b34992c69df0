//===- Driver.h - The command line of a parser ------------------*- C++ -*-===//

#ifndef LLGEN_DRIVER_DRIVER_H
#define LLGEN_DRIVER_DRIVER_H

#include "llgen/Runtime/DiagnosticPrinter.h"
#include "llgen/Runtime/Parse.h"

#include <functional>
#include <map>
#include <string>
#include <vector>

namespace llgen::detail {

/// A parser as the command line sees it.
struct DriverTarget {
  Language Lang;
  /// Parses one input with a fresh context. May be called on several threads.
  std::function<ParseResult(std::uint32_t Entry, Source &,
                            const ParseOptions &)>
      Parse;
  /// For a general parser, the second tree of an input that Parse warned of.
  std::function<Tree(std::uint32_t Entry, Source &)> OtherTree = {};
  /// For --coverage, where each top-level alternative is written, if known.
  std::string GrammarFile = {};
  std::vector<Position> Alternatives = {};
  /// The file of each alternative that is not in GrammarFile, by its number.
  std::map<std::uint32_t, std::string> AlternativeFiles = {};
  /// The `#Name` of each alternative that has one, by its number.
  std::map<std::uint32_t, std::string> AlternativeNames = {};
  /// For --profile, the name of each nonterminal and where it is written.
  struct Site {
    std::string Name, File;
    Position At;
  };
  std::function<Site(NonterminalId)> Locate = {};
  /// Called once before any parse, with about how many bytes there are to
  /// parse, so that the work spent on tables can be in proportion.
  std::function<void(std::uint64_t InputSize)> Prepare = {};
  /// For a front end, what runs on the user's files in place of Parse. The
  /// driver's own trial texts still go to Parse.
  std::function<ParseResult(Source &, const ParseOptions &)> Check = {};
};

/// Prints the tree under \p Root on one line, as --tree does.
void printSExpr(std::ostream &OS, Node Root);

/// The whole of a --main parser's main(); returns the exit code.
int runMain(int Argc, char **Argv, const DriverTarget &Target);

/// How a grammar is taken: by default, or by --lookahead, --strict or
/// --general.
enum class GrammarMode { Rewritten, Auto, Strict, General };

/// Makes a parser from the grammar file \p Path, or prints why it cannot.
using TargetLoader = std::function<std::optional<DriverTarget>(
    const std::string &Path, GrammarMode Mode, DiagnosticPrinter &Printer)>;

/// The same as runMain(), for a tool whose first argument is a grammar.
int runMainWithGrammar(int Argc, char **Argv, const TargetLoader &Load);

} // namespace llgen::detail

#endif // LLGEN_DRIVER_DRIVER_H
