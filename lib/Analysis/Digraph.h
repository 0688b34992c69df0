//===- Digraph.h - Graph algorithms over dense node numbers -----*- C++ -*-===//

#ifndef LLGEN_LIB_ANALYSIS_DIGRAPH_H
#define LLGEN_LIB_ANALYSIS_DIGRAPH_H

#include "llgen/Grammar/Components.h"
#include "llgen/Grammar/Index.h"

#include "llvm/ADT/BitVector.h"

namespace llgen {

/// By nonterminal, its successors.
using Digraph = IndexedVector<NonterminalId, std::vector<NonterminalId>>;
using TokenSets = IndexedVector<NonterminalId, llvm::BitVector>;

struct BNF;
struct Sets;

/// Leads from each nonterminal to those that it can end with. It reads only
/// Sets::Nullable.
Digraph endingGraph(const BNF &B, const Sets &S);

/// Adds to each node's set those of all the nodes that it leads to.
void closeOver(const Digraph &Graph, TokenSets &Values);

/// By node, whether one of \p Roots leads to it.
IndexedVector<NonterminalId, bool>
reachableFrom(const Digraph &Graph, const std::vector<RuleId> &Roots);

} // namespace llgen

#endif // LLGEN_LIB_ANALYSIS_DIGRAPH_H
