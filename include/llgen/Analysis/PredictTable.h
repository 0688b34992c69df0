//===- PredictTable.h - The choices, with conflicts resolved ----*- C++ -*-===//

#ifndef LLGEN_ANALYSIS_PREDICTTABLE_H
#define LLGEN_ANALYSIS_PREDICTTABLE_H

#include "llgen/Analysis/Sets.h"

#include "llvm/ADT/ArrayRef.h"

namespace llgen {

/// Says which production the parser takes for a nonterminal and a token. The
/// earlier production wins, which makes loops and options greedy. A soft
/// keyword or a computed token stands for its base where it has no production
/// of its own, or only ones whose guards fail.
class PredictTable {
public:
  PredictTable() = default;
  PredictTable(const Grammar &G, const BNF &B, const Sets &S);

  /// The productions to try, in order; all but the last have a guard. If none
  /// is taken, the token is an error.
  llvm::ArrayRef<ProductionId> cell(NonterminalId N, TerminalId T) const {
    std::size_t I = index(N) * NumTerminals + index(T);
    return {Candidates.data() + Offsets[I], Candidates.data() + Offsets[I + 1]};
  }

  /// The terminals whose cells hold \p P.
  const llvm::BitVector &tokensOf(ProductionId P) const { return Tokens[P]; }

private:
  std::size_t NumTerminals = 0;
  std::vector<std::uint32_t> Offsets;
  std::vector<ProductionId> Candidates;
  IndexedVector<ProductionId, llvm::BitVector> Tokens;
};

/// \p Tokens and the soft keywords and computed tokens that stand for them.
llvm::BitVector withRefinements(const Grammar &G, llvm::BitVector Tokens);

/// The terminals that one position of a %peek admits, refinements included.
llvm::BitVector peekTokens(const Grammar &G, const Sets &S, const PeekSet &Set);

} // namespace llgen

#endif // LLGEN_ANALYSIS_PREDICTTABLE_H
