//===- Shortest.cpp - Shortest strings and paths --------------------------===//
//
// Shortest strings follow Knuth, "A Generalization of Dijkstra's Algorithm"
// (1977). Ties go to the earlier production or step.
//
//===----------------------------------------------------------------------===//

#include "Shortest.h"

#include "Digraph.h"

#include <queue>

using namespace llgen;

/// Indices by length, the shortest first.
using Entry = std::pair<Length, std::uint32_t>;
using Queue = std::priority_queue<Entry, std::vector<Entry>, std::greater<>>;

ShortestStrings::ShortestStrings(
    const BNF &B, llvm::function_ref<Length(const Production &)> Fine)
    : Lengths(B.Nonterminals.size(), NoString), Via(B.Nonterminals.size()),
      Openings(Via.size()), Fines(B.Productions.size()) {
  struct Progress {
    Length Sum = 0;
    unsigned Unknown = 0;
  };
  IndexedVector<ProductionId, Progress> Known(B.Productions.size());
  IndexedVector<NonterminalId, std::vector<ProductionId>> Uses(Via.size());
  Queue Ready;
  for (ProductionId P : B.Productions.ids()) {
    if (Fine)
      Known[P].Sum = Fines[P] = Fine(B.Productions[P]);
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
    for (const Item &I : B.Productions[P].Items)
      if (I.isSymbol() && !Openings[N])
        Openings[N] = I.isTerminal() ? I.terminal() : Openings[I.nonterminal()];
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

std::vector<PathEdge> llgen::startSteps(const Grammar &G) {
  std::vector<PathEdge> Steps;
  for (RuleId Start : G.Starts)
    Steps.push_back({std::nullopt, nonterminalOf(Start), 0, std::nullopt});
  return Steps;
}

Paths llgen::shortestContexts(const Grammar &G, const BNF &B,
                              const ShortestStrings &Shortest) {
  std::vector<PathEdge> Steps = startSteps(G);
  std::vector<Length> After;
  for (ProductionId P : B.Productions.ids()) {
    llvm::ArrayRef<Item> Items = B.Productions[P].Items;
    After.assign(Items.size() + 1, 0);
    for (unsigned I = Items.size(); I-- != 0;)
      After[I] = addLengths(After[I + 1], Shortest.lengthOf(Items[I]));
    Length Before = Shortest.Fines[P];
    for (unsigned I = 0; I != Items.size(); ++I) {
      if (Items[I].isNonterminal())
        Steps.push_back({B.Productions[P].Left, Items[I].nonterminal(),
                         addLengths(Before, After[I + 1]), Site{P, I}});
      Before = addLengths(Before, Shortest.lengthOf(Items[I]));
    }
  }
  return shortestPaths(B, Steps);
}
