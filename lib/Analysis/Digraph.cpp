//===- Digraph.cpp - Graph algorithms over dense node numbers -------------===//
//
// closeOver is the Digraph algorithm of DeRemer and Pennello, "Efficient
// Computation of LALR(1) Look-Ahead Sets" (1982), with the components found
// beforehand and without recursion.
//
//===----------------------------------------------------------------------===//

#include "Digraph.h"
#include "llgen/Grammar/BNF.h"

using namespace llgen;

void llgen::closeOver(const Digraph &Graph, TokenSets &Values) {
  for (const auto &Members : findComponents(Graph).Members) {
    llvm::BitVector Union = Values[Members.front()];
    // In a cycle, each member is the successor of another.
    for (NonterminalId N : Members)
      for (NonterminalId To : Graph[N])
        Union |= Values[To];
    for (NonterminalId N : Members)
      Values[N] = Union;
  }
}

IndexedVector<NonterminalId, bool>
llgen::reachableFrom(const Digraph &Graph, const std::vector<RuleId> &Roots) {
  IndexedVector<NonterminalId, bool> Seen(Graph.size(), false);
  std::vector<NonterminalId> Work;
  auto Visit = [&](NonterminalId N) {
    if (!Seen[N])
      Work.push_back(N);
    Seen[N] = true;
  };
  for (RuleId Root : Roots)
    Visit(nonterminalOf(Root));
  while (!Work.empty()) {
    NonterminalId N = Work.back();
    Work.pop_back();
    llvm::for_each(Graph[N], Visit);
  }
  return Seen;
}
