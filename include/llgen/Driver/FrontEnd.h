//===- FrontEnd.h - A parser with the user's own checks ---------*- C++ -*-===//
//
//   static void check(llgen::Node Root, llgen::DiagnosticList &Diags) {
//     for (llgen::Node N : Root.subtree())
//       if (N.isToken(toy::Kw_goto))
//         Diags.warning("goto", N.range(), "prefer a loop");
//   }
//
//   int main(int Argc, char **Argv) {
//     return llgen::runFrontEnd(Argc, Argv,
//                               {toy::language(), toy::parse, check});
//   }
//
//===----------------------------------------------------------------------===//

#ifndef LLGEN_DRIVER_FRONTEND_H
#define LLGEN_DRIVER_FRONTEND_H

#include "llgen/Runtime/Parse.h"

#include <deque>

namespace llgen {

/// Collects what a check finds in one source.
class DiagnosticList {
public:
  explicit DiagnosticList(const Source &Checked) : Src(Checked) {}

  /// \p Code is a stable name for the kind of message, such as "unknown-name".
  /// Notes and fixes may be added to the result for as long as the check runs.
  Diagnostic &error(std::string Code, Range Where, std::string Message);
  Diagnostic &warning(std::string Code, Range Where, std::string Message);

  /// Whether error() has been called. Syntax errors do not count.
  bool hasErrors() const;
  const Source &source() const { return Src; }

private:
  friend struct FrontEnd;

  const Source &Src;
  std::deque<Diagnostic> Found;
};

struct FrontEnd {
  /// NAME::language().
  const detail::Language &Lang;
  /// NAME::parse, or a function that passes it a fresh context.
  std::function<ParseResult(Source &, const ParseOptions &)> Parse;
  /// Gets the root of each tree, repaired or not. It may be called on several
  /// threads at once, for different sources.
  std::function<void(Node Root, DiagnosticList &)> Check = nullptr;

  /// Parses \p Src with BuildTree set, and checks the tree if there is one. The
  /// diagnostics of both come in source order, and no two of their fixes
  /// overlap. The status tells only of the syntax.
  ParseResult run(Source &Src, const ParseOptions &Options = {}) const;
};

/// The whole of a front end's main(): it checks the files of a command line
/// like that of llgen-parse, and returns the exit code.
int runFrontEnd(int Argc, char **Argv, const FrontEnd &Checker);

} // namespace llgen

#endif // LLGEN_DRIVER_FRONTEND_H
