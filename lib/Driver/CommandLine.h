//===- CommandLine.h - A parser's options -----------------------*- C++ -*-===//

#ifndef LLGEN_LIB_DRIVER_COMMANDLINE_H
#define LLGEN_LIB_DRIVER_COMMANDLINE_H

#include "llgen/Runtime/DiagnosticPrinter.h"
#include "llgen/Runtime/Parse.h"

namespace llgen::detail {

enum class TreeFormat { SExpr, JSON, DOT };
enum class DerivationOrder { Leftmost, Rightmost };

/// Which program reads the command line.
enum class ProgramKind {
  Interpreter, ///< llgen-parse, whose first operand is a grammar.
  Parser,      ///< A parser that is generated with --main.
  FrontEnd,    ///< A caller of runFrontEnd(), which has one start rule.
};

struct CommandLine {
  /// The program's name, without its directory.
  std::string Tool;
  ProgramKind Kind = ProgramKind::Parser;

  std::string GrammarPath;
  /// Never empty: the default is "-".
  std::vector<std::string> Files;
  std::optional<std::string> Start;
  ParseOptions Parsing;
  bool Strict = false, General = false, AutoLookahead = false;

  bool Tokens = false, Trace = false, Fix = false, Verify = false;
  bool FixesOnlySure = false;
  bool Coverage = false, Profile = false;
  std::optional<TreeFormat> TreeAs;
  std::optional<DerivationOrder> Derivation;

  DiagnosticFormat Format = DiagnosticFormat::Text;
  /// Unset if it depends on the terminal.
  std::optional<bool> Colour;
  /// How many diagnostics to show for a file. 0 means all.
  std::optional<unsigned> ErrorLimit;
  unsigned Jobs = 1;
  bool Help = false, Version = false;

  /// Reads the arguments. Returns what is wrong with them, or an empty string.
  std::string read(int Argc, char **Argv);

  std::string helpText() const;

  bool takesGrammar() const { return Kind == ProgramKind::Interpreter; }

  /// A program that reads JSON or SARIF gets every diagnostic by default.
  unsigned errorLimit() const {
    return ErrorLimit.value_or(Format == DiagnosticFormat::Text ? 20 : 0);
  }
  bool printsViews() const { return Tokens || Fix || Parsing.BuildTree; }
  /// Whether anything is printed that has to wait for the end of the input.
  bool needsWholeInput() const {
    return printsViews() || Verify || Coverage || Profile;
  }
};

} // namespace llgen::detail

#endif // LLGEN_LIB_DRIVER_COMMANDLINE_H
