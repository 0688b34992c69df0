//===- Derivation.h - Derivations, and their trees as text ------*- C++ -*-===//

#ifndef LLGEN_ANALYSIS_DERIVATION_H
#define LLGEN_ANALYSIS_DERIVATION_H

#include "llgen/Grammar/BNF.h"

#include "llvm/ADT/ArrayRef.h"

#include <array>

namespace llgen {

/// The productions of a leftmost derivation, in order.
using Derivation = std::vector<ProductionId>;

/// Two derivations of the same tokens from the same nonterminal.
using DerivationPair = std::array<Derivation, 2>;

/// Both trees as S-expressions over the written rules, with \p Leaves for their
/// tokens. If they would look alike, groups show as brackets, and if they still
/// would, each node is followed by the number of its alternative.
std::array<std::string, 2> showTrees(const Grammar &G, const BNF &B,
                                     const DerivationPair &Both,
                                     llvm::ArrayRef<std::string> Leaves);

/// The same, cut down to the smallest node that holds the difference. A node
/// within it that both trees have shows only its rule and its tokens, and
/// "..." stands for a chain of rules that differ only in where they end.
std::array<std::string, 2> showDifference(const Grammar &G, const BNF &B,
                                          const DerivationPair &Both,
                                          llvm::ArrayRef<std::string> Leaves);

} // namespace llgen

#endif // LLGEN_ANALYSIS_DERIVATION_H
