//===- Symbols.h - The names of a grammar -----------------------*- C++ -*-===//

#ifndef LLGEN_LIB_FRONTEND_SYMBOLS_H
#define LLGEN_LIB_FRONTEND_SYMBOLS_H

#include "Compose.h"

#include "llgen/Grammar/Reporter.h"

#include "llvm/ADT/StringMap.h"
#include "llvm/ADT/StringSet.h"

#include <variant>

namespace llgen::syntax {

/// A token, a rule, or nothing if the name had an error.
using Symbol = std::variant<std::monostate, TerminalId, RuleId>;

/// Declares and finds the tokens and rules of a Grammar. A lookup that fails
/// has reported why.
class SymbolTable {
public:
  SymbolTable(const Composition &Written, Grammar &G, Reporter &Report);

  /// Rules are declared before all tokens. A duplicate is an error, but gets a
  /// number too, so that rule I is the Ith one written.
  void declareRule(const Word &Name);
  /// A token may be declared any number of times.
  std::optional<TerminalId> declareToken(const Word &W);
  /// Lets a literal that is not a token itself stand for \p T.
  void alias(const Word &Literal, TerminalId T);

  /// What \p W means so far. Neither declares nor reports.
  Symbol find(const Word &W) const;
  /// What \p W means in a rule, where literals need no declaration.
  Symbol use(const Word &W);
  std::optional<TerminalId> useToken(const Word &W);
  /// What \p W means in a directive that only describes a symbol.
  Symbol mention(const Word &W);
  std::optional<TerminalId> mentionToken(const Word &W);
  std::optional<RuleId> mentionRule(const Word &W);
  /// Reports \p W if use() would, but declares nothing.
  void checkDefined(const Word &W);

  /// The pattern of a predefined token, or null.
  static const char *predefinedPattern(llvm::StringRef Name);
  /// The tokens that no directive declares: literals and predefined names.
  llvm::ArrayRef<TerminalId> implicitTokens() const { return Implicit; }

private:
  TerminalId addToken(const Word &W);

  std::optional<TerminalId> expectToken(const Word &W, Symbol S);
  void reportUndefined(const Word &W);

  const Composition &Written;
  Grammar &G;
  Reporter &Report;
  llvm::StringMap<Symbol> Names, Literals;
  std::vector<TerminalId> Implicit;
  llvm::StringSet<> Undefined;
};

/// Adds to \p D the one of \p Known that \p Name is likeliest a misspelling
/// of, if any is close.
void suggestNearest(Diagnostic &D, const Word &Name,
                    llvm::ArrayRef<llvm::StringRef> Known);

/// Reports that \p What is given at \p Again as well as at \p First.
void reportDuplicate(Reporter &Report, llvm::StringRef Code,
                     const llvm::Twine &What, Range Again, Range First);

} // namespace llgen::syntax

#endif // LLGEN_LIB_FRONTEND_SYMBOLS_H
