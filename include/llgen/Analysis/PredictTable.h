//===- PredictTable.h - The parser's choices --------------------*- C++ -*-===//

#ifndef LLGEN_ANALYSIS_PREDICTTABLE_H
#define LLGEN_ANALYSIS_PREDICTTABLE_H

#include "llgen/Analysis/Sets.h"

#include "llvm/ADT/ArrayRef.h"

namespace llgen {

/// Says which production the parser takes for a nonterminal and a token. The
/// earlier production wins, which makes loops and options greedy. A soft
/// keyword or a computed token stands for its base where it has no production
/// of its own, or only ones whose guards fail. Empty cells take no space.
class PredictTable {
public:
  /// The productions to try, in order. If none is taken, the token is an error.
  /// All but the last have a guard, except under `%lookahead auto`: there the
  /// parser forks at one that has no written guard.
  using Cell = llvm::ArrayRef<ProductionId>;

  PredictTable() = default;
  PredictTable(const BNF &B, const Sets &S);

  Cell cell(NonterminalId N, TerminalId T) const;
  /// Visits the cells of \p N that are not empty, in the order of their tokens.
  void forEachCell(NonterminalId N,
                   llvm::function_ref<void(TerminalId, Cell)> Visit) const;

  /// The terminals whose cells hold \p P.
  llvm::BitVector tokensOf(ProductionId P) const;
  /// Whether \p P is missing from the cell of some token that predicts it.
  bool loses(ProductionId P) const { return Losers[index(P)]; }
  bool hasLosers() const { return Losers.any(); }

private:
  class Builder;

  /// Each candidate with its token, sorted by token.
  struct Row {
    std::vector<TerminalId> Tokens;
    std::vector<ProductionId> Candidates;
  };

  std::size_t NumTerminals = 0;
  IndexedVector<NonterminalId, Row> Rows;
  IndexedVector<ProductionId, llvm::SmallVector<TerminalId, 2>> TokensOf;
  llvm::BitVector Losers;
};

} // namespace llgen

#endif // LLGEN_ANALYSIS_PREDICTTABLE_H
