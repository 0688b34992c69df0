//===- Sets.h - Nullable, FIRST, FOLLOW and predict sets --------*- C++ -*-===//

#ifndef LLGEN_ANALYSIS_SETS_H
#define LLGEN_ANALYSIS_SETS_H

#include "llgen/Grammar/BNF.h"

#include "llvm/ADT/BitVector.h"

namespace llgen {

/// Each BitVector is indexed by terminal.
struct Sets {
  IndexedVector<NonterminalId, bool> Nullable;
  /// Whether a start rule leads to it. Only such rules add to Follow.
  IndexedVector<NonterminalId, bool> Reachable;
  IndexedVector<NonterminalId, llvm::BitVector> First, Follow;
  IndexedVector<ProductionId, llvm::BitVector> Predict;

  bool isNullable(const Item &I) const {
    return I.isNonterminal() ? Nullable[I.nonterminal()] : !I.isTerminal();
  }
  bool isNullable(const Production &P) const {
    return llvm::all_of(P.Items, [&](const Item &I) { return isNullable(I); });
  }
};

Sets computeSets(const Grammar &G, const BNF &B);

/// The terminals that can start \p P.
llvm::BitVector firstOf(const Sets &S, const Production &P);

} // namespace llgen

#endif // LLGEN_ANALYSIS_SETS_H
