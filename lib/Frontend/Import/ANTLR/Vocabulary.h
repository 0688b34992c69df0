//===- Vocabulary.h - The token that a literal stands for -------*- C++ -*-===//

#ifndef LLGEN_LIB_FRONTEND_IMPORT_ANTLR_VOCABULARY_H
#define LLGEN_LIB_FRONTEND_IMPORT_ANTLR_VOCABULARY_H

#include "../Assembler.h"
#include "Syntax.h"

namespace llgen::import::antlr {

/// In a parser rule, `'+'` stands for the token of `PLUS : '+' ;`. If there is
/// no such rule, a combined grammar gets an implicit token for it.
class Vocabulary {
public:
  Vocabulary(const Linked &From, Assembler &Out, Reporter &Report);

  /// The token of a Token or a Literal in a parser rule.
  TerminalId tokenOf(const Term &T);

  /// The implicit tokens in the order of their first use, with that use.
  const std::vector<std::pair<TerminalId, const Term *>> &implicit() const {
    return Implicit;
  }

  /// Has the printer write literals where the author did, if llgen takes them
  /// for the same tokens. The grammar must have its lexer rules.
  void keepLiterals(Annotations &Notes) const;

private:
  const Linked &From;
  Assembler &Out;
  Reporter &Report;
  /// By text, the rule that gives its token a name.
  llvm::StringMap<const WrittenRule *> Aliases;
  std::vector<std::pair<TerminalId, const Term *>> Implicit;
  std::vector<std::pair<TerminalId, Range>> AliasUses;
};

} // namespace llgen::import::antlr

#endif // LLGEN_LIB_FRONTEND_IMPORT_ANTLR_VOCABULARY_H
