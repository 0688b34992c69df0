//===- Calls.h - Which nonterminals call which ------------------*- C++ -*-===//

#ifndef LLGEN_LIB_ANALYSIS_CALLS_H
#define LLGEN_LIB_ANALYSIS_CALLS_H

#include "Digraph.h"
#include "Shortest.h"
#include "llgen/Analysis/Sets.h"

namespace llgen {

/// By nonterminal, the places where a reachable production calls it.
inline IndexedVector<NonterminalId, std::vector<Site>>
findCalls(const BNF &B, const Sets &S) {
  IndexedVector<NonterminalId, std::vector<Site>> Calls(B.Nonterminals.size());
  for (ProductionId Id : B.Productions.ids()) {
    const Production &P = B.Productions[Id];
    for (unsigned I = 0; I != P.Items.size(); ++I)
      if (P.Items[I].isNonterminal() && S.Reachable[P.Left])
        Calls[P.Items[I].nonterminal()].push_back({Id, I});
  }
  return Calls;
}

/// By nonterminal, those that it can call before it reads a token.
inline Digraph startsWith(const BNF &B, const Sets &S) {
  Digraph Graph(B.Nonterminals.size());
  for (const Production &P : B.Productions)
    for (const Item &I : P.Items) {
      if (I.isNonterminal())
        Graph[P.Left].push_back(I.nonterminal());
      if (!S.isNullable(I))
        break;
    }
  return Graph;
}

} // namespace llgen

#endif // LLGEN_LIB_ANALYSIS_CALLS_H
