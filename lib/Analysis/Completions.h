//===- Completions.h - The tokens from which a parse can go on --*- C++ -*-===//
//
// Only a contested token, one that some nonterminal refuses to be empty before,
// can be harder to reach than another. So all other tokens count as one, which
// keeps the work linear for a grammar with few conflicts.
//
//===----------------------------------------------------------------------===//

#ifndef LLGEN_LIB_ANALYSIS_COMPLETIONS_H
#define LLGEN_LIB_ANALYSIS_COMPLETIONS_H

#include "Digraph.h"
#include "llgen/Analysis/PredictTable.h"

#include "llvm/ADT/DenseMap.h"
#include "llvm/ADT/SetVector.h"

#include <deque>
#include <set>

namespace llgen {

/// Tells from which next tokens the table can get through a symbol. A set has
/// a bit for each terminal, and a last one for any uncontested token.
class Completions {
public:
  Completions(const BNF &B, const Sets &S, const PredictTable &Table);

  /// The tokens on which \p I can start and then end before one of \p After.
  llvm::BitVector before(const Item &I, const llvm::BitVector &After);

  llvm::BitVector only(unsigned Token) const {
    return llvm::BitVector(Uncontested + 1).set(Token);
  }
  llvm::BitVector anyUncontested() const { return only(Uncontested); }
  bool hasUncontested(const llvm::BitVector &Set) const {
    return Set.test(Contested);
  }

private:
  /// The tokens on which a nonterminal can start and then end before one token.
  /// Goals are made on demand, and grow to their least fixed point.
  struct Goal {
    NonterminalId Of;
    unsigned Exit;
    llvm::BitVector Entries;
    llvm::SmallSetVector<unsigned, 4> Users;
  };

  void findPasses(const Sets &S);
  const llvm::BitVector &entries(NonterminalId N, unsigned Exit);
  llvm::BitVector estimate(const Item &I, const llvm::BitVector &After);
  void update(unsigned Id);

  const BNF &B;
  const PredictTable &Table;
  unsigned Uncontested;
  /// By terminal, the tokens that match it.
  std::vector<llvm::SmallVector<unsigned, 1>> Matches;
  /// By nonterminal, the tokens before which it can be empty.
  TokenSets Passes;
  llvm::BitVector Contested;

  std::deque<Goal> Goals;
  llvm::DenseMap<std::pair<unsigned, unsigned>, unsigned> GoalIds;
  /// The goals to update. The newest go first, since older ones wait for them.
  std::set<unsigned> Stale;
  std::optional<unsigned> Updating;
};

} // namespace llgen

#endif // LLGEN_LIB_ANALYSIS_COMPLETIONS_H
