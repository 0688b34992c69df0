//===- Shortest.cpp - Shortest strings and paths --------------------------===//
//
// Shortest strings follow Knuth, "A Generalization of Dijkstra's Algorithm"
// (1977). Ties go to the earlier production or step.
//
//===----------------------------------------------------------------------===//

#include "Shortest.h"

#include <queue>

using namespace llgen;

/// Indices by length, the shortest first.
using Entry = std::pair<Length, std::uint32_t>;
using Queue = std::priority_queue<Entry, std::vector<Entry>, std::greater<>>;

ShortestStrings::ShortestStrings(const BNF &B)
    : Lengths(B.Nonterminals.size(), NoString), Via(B.Nonterminals.size()) {
  struct Progress {
    Length Sum = 0;
    unsigned Unknown = 0;
  };
  IndexedVector<ProductionId, Progress> Known(B.Productions.size());
  IndexedVector<NonterminalId, std::vector<ProductionId>> Uses(Via.size());
  Queue Ready;
  for (ProductionId P : B.Productions.ids()) {
    for (const Item &I : B.Productions[P].Items) {
      Known[P].Sum += I.isTerminal();
      Known[P].Unknown += I.isNonterminal();
      if (I.isNonterminal())
        Uses[I.nonterminal()].push_back(P);
    }
    if (Known[P].Unknown == 0)
      Ready.emplace(Known[P].Sum, index(P));
  }

  while (!Ready.empty()) {
    ProductionId P{Ready.top().second};
    Ready.pop();
    NonterminalId N = B.Productions[P].Left;
    if (Lengths[N] != NoString)
      continue;
    Lengths[N] = Known[P].Sum;
    Via[N] = P;
    for (ProductionId User : Uses[N]) {
      Known[User].Sum = addLengths(Known[User].Sum, Lengths[N]);
      if (--Known[User].Unknown == 0)
        Ready.emplace(Known[User].Sum, index(User));
    }
  }
}

Paths llgen::shortestPaths(const BNF &B, const std::vector<PathEdge> &Steps) {
  Paths Best(B.Nonterminals.size());
  IndexedVector<NonterminalId, std::vector<std::uint32_t>> Out(Best.size());
  Queue Ready;
  for (std::uint32_t I = 0; I != Steps.size(); ++I) {
    if (Steps[I].Cost == NoString)
      continue;
    if (Steps[I].From)
      Out[*Steps[I].From].push_back(I);
    else
      Ready.emplace(Steps[I].Cost, I);
  }

  while (!Ready.empty()) {
    auto [Cost, I] = Ready.top();
    Ready.pop();
    NonterminalId N = Steps[I].To;
    if (Best[N].Cost != NoString)
      continue;
    Best[N] = Steps[I];
    Best[N].Cost = Cost;
    for (std::uint32_t Next : Out[N])
      Ready.emplace(addLengths(Cost, Steps[Next].Cost), Next);
  }
  return Best;
}
