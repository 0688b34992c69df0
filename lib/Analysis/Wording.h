//===- Wording.h - Lowered parts in terms of the written rules --*- C++ -*-===//

#ifndef LLGEN_LIB_ANALYSIS_WORDING_H
#define LLGEN_LIB_ANALYSIS_WORDING_H

#include "llgen/Grammar/BNF.h"

#include "llvm/ADT/ArrayRef.h"

#include <map>
#include <set>

namespace llgen {

/// The copies that lowering makes of a written part have the same place.
using Place = std::pair<std::uint32_t, std::uint32_t>;
inline Place placeOf(Range R) { return {R.Begin, R.End}; }

/// The same for all copies of a production. Its own place would not do, since a
/// common prefix has that of the first alternative to share it.
inline std::pair<Place, Place> placeInChoice(const BNF &B, ProductionId Id) {
  const Production &P = B.Productions[Id];
  return {placeOf(P.Where), placeOf(B.Nonterminals[P.Left].Where)};
}

/// Whether \p N stands for a whole written rule.
inline bool isWholeRule(const Nonterminal &N) {
  return N.Is == Nonterminal::Role::Rule || N.Is == Nonterminal::Role::Operand;
}

/// Whether \p P leaves a loop or skips an option, and so is not written.
bool isWayOut(const BNF &B, ProductionId P);

/// Whether \p I stands for what follows a common prefix.
inline bool callsRemainder(const BNF &B, Item I) {
  return I.isNonterminal() &&
         B.Nonterminals[I.nonterminal()].Is == Nonterminal::Role::Factored;
}

/// Tells in which rule a production is written. That is the Origin of its
/// nonterminal, except where indirect left recursion brings the alternatives of
/// several rules into one choice.
class RuleFinder {
public:
  RuleFinder(const Grammar &G, const BNF &B);

  RuleId ruleOf(ProductionId P) const;
  /// The rules of all the alternatives that share the prefix \p P.
  std::set<RuleId> rulesOf(ProductionId P) const;

private:
  const BNF &B;
  /// By the offset at which each is written.
  std::map<std::uint32_t, RuleId> Rules;
};

/// The written rule that \p N comes from, in quotes.
std::string quoteRule(const Grammar &G, const Nonterminal &N);

/// `"a", "b" or c`; a long list is cut short.
std::string listTokens(const Grammar &G, llvm::ArrayRef<TerminalId> Tokens);

} // namespace llgen

#endif // LLGEN_LIB_ANALYSIS_WORDING_H
