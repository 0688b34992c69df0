//===- Completions.h - The tokens from which a parse can go on --*- C++ -*-===//
//
// A rule is entered with one token next and left with another. The table ties
// the two: `"a" "b"*` is entered on "a", and left on any token but "b".
//
// Whatever follows a matched token may be any token, so most entries of a rule
// have the same exits. Each rule's relation is therefore kept as a few pairs of
// sets, and is grown to its least fixed point a set at a time. Solving for one
// exit token at a time would repeat that work for every token in a conflict.
//
//===----------------------------------------------------------------------===//

#ifndef LLGEN_LIB_ANALYSIS_COMPLETIONS_H
#define LLGEN_LIB_ANALYSIS_COMPLETIONS_H

#include "Digraph.h"
#include "llgen/Analysis/PredictTable.h"

namespace llgen {

/// Tells from which next tokens the table can get through a symbol. A set has a
/// bit for each terminal, and a last one for an imaginary token that is in no
/// conflict: whatever can be empty is empty before it.
class Completions {
public:
  Completions(const BNF &B, const Sets &S, const PredictTable &Table);

  /// The tokens on which \p I can start and then end before one of \p After.
  llvm::BitVector before(const Item &I, const llvm::BitVector &After) const;

  llvm::BitVector only(unsigned Token) const { return none().set(Token); }
  llvm::BitVector anyUncontested() const { return only(Uncontested); }
  /// Whether \p After has a token that no conflict at the end of \p N is about.
  /// Within \p N, such a set is as easy to reach as anyUncontested().
  bool hasUncontested(NonterminalId N, const llvm::BitVector &After) const {
    return After.test(Contested[N]);
  }

private:
  /// From each of the entries, the parser can read one token or more and then
  /// end before each of the exits.
  struct Way {
    llvm::BitVector Entries, Exits;
  };
  using Ways = std::vector<Way>;

  struct Summary {
    /// No two share an entry, or have the same exits.
    Ways Reading;
    /// The union of their entries, and that of their exits.
    Way Any;
    /// How many pairs of an entry and an exit they hold. It only grows.
    std::uint64_t NumPairs = 0;
  };
  class WayMerger;

  llvm::BitVector none() const { return llvm::BitVector(Uncontested + 1); }
  void findPasses();
  void findContested();
  void solve();
  bool update(NonterminalId N);
  Ways waysThrough(ProductionId P) const;
  void advance(const Item &I, llvm::BitVector &Tokens) const;

  const BNF &B;
  const Sets &S;
  const PredictTable &Table;
  unsigned Uncontested;
  /// By terminal, the tokens that match it.
  std::vector<llvm::SmallVector<unsigned, 1>> Matches;
  /// By nonterminal, the tokens before which it can be empty.
  TokenSets Passes;
  /// By nonterminal, the tokens that it, or something that it can end with,
  /// refuses to be empty before.
  TokenSets Contested;
  IndexedVector<NonterminalId, Summary> Summaries;
};

} // namespace llgen

#endif // LLGEN_LIB_ANALYSIS_COMPLETIONS_H
