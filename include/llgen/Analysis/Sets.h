//===- Sets.h - Nullable, FIRST, FOLLOW and predict sets --------*- C++ -*-===//

#ifndef LLGEN_ANALYSIS_SETS_H
#define LLGEN_ANALYSIS_SETS_H

#include "llgen/Grammar/BNF.h"

#include "llvm/ADT/BitVector.h"

namespace llgen {

/// Each BitVector is indexed by terminal.
struct Sets {
  IndexedVector<NonterminalId, bool> Nullable;
  IndexedVector<NonterminalId, llvm::BitVector> First, Follow;
  IndexedVector<ProductionId, llvm::BitVector> Predict;
};

Sets computeSets(const Grammar &G, const BNF &B);

} // namespace llgen

#endif // LLGEN_ANALYSIS_SETS_H
