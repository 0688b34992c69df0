//===- Builder.h - The actions of the grammar-file parser -------*- C++ -*-===//

#ifndef LLGEN_LIB_FRONTEND_BUILDER_H
#define LLGEN_LIB_FRONTEND_BUILDER_H

#include "Syntax.h"

#include "llgen/Grammar/Reporter.h"
#include "llgen/Runtime/Token.h"

namespace llgen::syntax {

/// Assembles a File from the calls that grammars/llgen/llgen.llg makes. Repair
/// guarantees that they are those of a sentence, whatever the input.
class Builder {
public:
  /// \p Base is added to every offset.
  Builder(Reporter &Report, std::uint32_t Base) : Report(Report), Base(Base) {}

  File takeFile() { return std::move(Result); }

  void directive(const Token &Keyword);
  void clause(const Token &Keyword);
  /// Adds to the latest clause, or to the directive if it has none.
  void word(const Token &T);
  void skipName(const Token &Name);
  /// A symbol of a %cost, wherever it stands among the costs.
  void costed(const Token &Symbol);
  /// Shows that the latest costed() was the keyword `insert` or `delete`.
  void cost(const Token &Number);

  void beginRule(const Token &Name);
  void templateParameter(const Token &Name);
  void parameters(const Token &Angled);
  void extension() { Result.Rules.back().IsExtension = true; }
  void endRule(const Token &Semicolon);

  /// Shows that the latest name is a template, whose arguments follow.
  void beginInstance(const Token &Mark);
  void templateArgument(const Token &Symbol);
  void endInstance(const Token &Closer);

  void beginAlternative(const Token &First);
  void beginCondition(const Token &Keyword);
  /// Adds a place to the window. \p First may be a gap test.
  void peekFurther(const Token &First);
  void peekAt(const Token &Symbol);
  void predicate(const Token &Code);
  void name(const Token &Name);
  /// Makes \p Last part of the alternative's range.
  void extendTo(const Token &Last);

  /// Appends an element that runs from \p First to its operand, \p Last.
  void element(Element::Kind What, const Token &First, const Token &Last);
  void symbol(const Token &T) { element(Element::Kind::Symbol, T, T); }
  void beginGroup(const Token &Opener);
  void endGroup(const Token &Closer);
  /// The latest element is a group or a wildcard, and the one before it was
  /// only its label.
  void labelledGroup();

  /// These amend the latest element. For labelled(), that was only the label.
  void labelled(const Token &Symbol);
  void arguments(const Token &Angled);
  void except(const Token &Symbol);
  void beginBans(const Token &Keyword);
  void ban(const Token &Name);
  void endList(const Token &Closer) { amend(Closer); }
  void repeat(const Token &Operator);
  void separator(const Token &Symbol);

private:
  Range rangeOf(const Token &T) const {
    return {Base + T.range().Begin, Base + T.range().End};
  }
  Word decode(const Token &T);
  Clause startClause(const Token &Keyword) const;
  /// Appends a word that arguments may follow.
  void append(std::vector<Word> &List, const Token &T) {
    Latest = &List.emplace_back(decode(T));
  }
  Alternative &alternative() { return Open.back().Alternatives.back(); }
  /// The latest element, extended over \p Last.
  Element &amend(const Token &Last);

  Reporter &Report;
  std::uint32_t Base;
  File Result;
  /// The word that a `!` would follow, and those whose arguments are open.
  Word *Latest = nullptr;
  std::vector<Word *> Instances;
  /// The rule's body, as a group, and the groups that are open within it.
  std::vector<Element> Open;
};

} // namespace llgen::syntax

#endif // LLGEN_LIB_FRONTEND_BUILDER_H
