//===- Assembler.h - Builds a Grammar from foreign names --------*- C++ -*-===//

#ifndef LLGEN_LIB_FRONTEND_IMPORT_ASSEMBLER_H
#define LLGEN_LIB_FRONTEND_IMPORT_ASSEMBLER_H

#include "llgen/Frontend/Import.h"
#include "llgen/Runtime/Parse.h"
#include "llgen/Runtime/Tree.h"

#include "llvm/ADT/ArrayRef.h"
#include "llvm/ADT/StringMap.h"
#include "llvm/ADT/StringSet.h"

namespace llgen::import {

/// Options for a parse that builds a tree.
ParseOptions treeOptions();

/// Reports the syntax errors of \p Parse, and returns whether it has none.
bool isValid(const ParseResult &Parse, Reporter &Report);

/// Hands out identifiers, each of them once.
class NameSet {
public:
  /// An identifier like \p Name that has not been handed out.
  std::string fresh(llvm::StringRef Name);

private:
  /// With the last number that was put after it.
  llvm::StringMap<unsigned> Taken;
};

/// Holds the grammar being imported, and gives its symbols legal names.
class Assembler {
public:
  Assembler(const Source &Src, Reporter &Report);

  /// These add the symbol if it is new.
  RuleId rule(llvm::StringRef Name, Range Where);
  TerminalId token(llvm::StringRef Name, Range Where);
  TerminalId literal(llvm::StringRef Text, Range Where);

  unsigned label(llvm::StringRef Name);

  std::optional<RuleId> findRule(llvm::StringRef Name) const;

  /// An identifier like \p Name that nothing else has.
  std::string freshName(llvm::StringRef Name) { return Names.fresh(Name); }

  /// Checks and numbers the rules. Returns false if there has been an error.
  bool finishRules();

  /// The same, and adds a lexer for the literals. Returns nothing after an
  /// error.
  std::optional<Grammar> finish();

  Grammar G;

private:
  TerminalId addTerminal(std::string Name, bool IsLiteral, Range Where);
  void addLexRules();
  void warnOfPatternless();

  const Source &Src;
  Reporter &Report;
  llvm::StringMap<RuleId> Rules;
  llvm::StringMap<TerminalId> Tokens, Literals;
  llvm::StringMap<unsigned> Labels;
  NameSet Names;
};

Element elementOf(RuleId R, Range Where);
Element elementOf(TerminalId T, Range Where);

} // namespace llgen::import

#endif // LLGEN_LIB_FRONTEND_IMPORT_ASSEMBLER_H
