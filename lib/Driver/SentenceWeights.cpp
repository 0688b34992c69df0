//===- SentenceWeights.cpp - The lightest derivations ---------------------===//
//
// What a nonterminal derives is weighed as in Knuth, "A generalization of
// Dijkstra's algorithm" (1977), and what surrounds it by Dijkstra's own. These
// are the two tables of Purdom, "A sentence generator for testing parsers"
// (1972).
//
//===----------------------------------------------------------------------===//

#include "SentenceWeights.h"
#include "llgen/Runtime/Detail/Lexer/TokenWriter.h"

#include <algorithm>
#include <queue>
#include <set>

namespace llgen::detail {

/// Pairs of a weight and a nonterminal, lightest first.
using Weighed = std::pair<std::uint64_t, NonterminalId>;
using WeightQueue =
    std::priority_queue<Weighed, std::vector<Weighed>, std::greater<>>;

SentenceMaker::SentenceMaker(const DriverTarget &Parser,
                             std::uint32_t StartEntry, std::uint64_t Seed)
    : Target(Parser), T(*Parser.Lang.Table), Entry(StartEntry),
      RandomState(Seed), Writable(terminalsWithText(T)),
      Owner(T.Code.size(), NoProduction), Rest(T.Code.size()),
      Grows(T.Code.size()), Predictors(T.numProductions()),
      Needs(T.numProductions(), GapNeed::Any),
      Closers(T.AlternativeRule.size()), Callers(T.numNonterminals()),
      BestCaller(T.numNonterminals()), Least(T.numNonterminals(), TooHeavy),
      Whole(T.numNonterminals(), TooHeavy) {
  findPredictors();
  for (NonterminalId N : T.nonterminals())
    Left.insert(Left.end(), T.productionsOf(N).size(), N);
  for (ProductionId P : T.productions())
    for (Address Pos : T.restOf(T.start(P))) {
      Owner[Pos] = P;
      Op O = T.op(Pos);
      if (O.Code == OpCode::Call && !Predictors[P].empty())
        Callers[O.callee()].push_back(Pos);
      if (O.Code == OpCode::Mark)
        if (MarkerOp M = T.marker(O.marker()); M.Kind == MarkerKind::Close)
          Closers[M.Arg].push_back(Pos);
    }
  weighProductions();
  weighRests();
  weighContexts();
  findGrowing();
}

/// Follows each cell both ways at every guard and fork.
void SentenceMaker::findPredictors() {
  std::vector<Cell> Work;
  std::set<GuardedChoiceId> Seen;
  for (NonterminalId N : T.nonterminals())
    for (TokenKind Kind : T.terminals()) {
      Seen.clear();
      for (Work.push_back(T.predict(N, Kind)); !Work.empty();) {
        Cell At = Work.back();
        Work.pop_back();
        if (At.Does == Cell::Test) {
          if (!Seen.insert(At.guardedChoice()).second)
            continue;
          GuardedChoice Choice = T.guardedChoice(At.guardedChoice());
          Work.insert(Work.end(), {Choice.Else, Choice.Then});
          if (Choice.When.Is == GuardTest::Gap &&
              Choice.Then.Does == Cell::Take) {
            GapNeed &Wanted = Needs[Choice.Then.production()];
            Wanted = Wanted & needOf(Choice.When.gap());
          }
        } else if (At) {
          auto &Kinds = Predictors[At.production()];
          if (Kinds.empty() || Kinds.back() != Kind)
            Kinds.push_back(Kind);
        }
      }
    }
}

bool SentenceMaker::hasDerivation() const {
  return Rest[T.entry(Entry)] < TooHeavy;
}

SentenceMaker::Weight SentenceMaker::weightOf(Op O) const {
  if (O.Code == OpCode::Call)
    return Least[O.callee()];
  if (O.Code != OpCode::Match || O.terminal() == EndKind)
    return 0;
  return Writable[O.terminal()] ? TokenWeight : TooHeavy;
}

SentenceMaker::Weight SentenceMaker::weightOf(ProductionId Production) const {
  return Predictors[Production].empty() ? TooHeavy
                                        : 1 + Rest[T.start(Production)];
}

/// The least weight of a sentence that runs position \p Pos of a production.
SentenceMaker::Weight SentenceMaker::weightThrough(Address Pos) const {
  NonterminalId N = Left[Owner[Pos]];
  return Whole[N] >= TooHeavy ? TooHeavy
                              : Whole[N] - Least[N] + weightOf(Owner[Pos]);
}

void SentenceMaker::weighProductions() {
  IndexedVector<ProductionId, std::uint32_t> Unknown(T.numProductions());
  IndexedVector<ProductionId, Weight> Sum(T.numProductions(), 1);
  for (Address Pos : T.addresses()) {
    if (Owner[Pos] == NoProduction)
      continue;
    if (T.op(Pos).Code == OpCode::Call)
      ++Unknown[Owner[Pos]];
    else
      Sum[Owner[Pos]] += weightOf(T.op(Pos));
  }
  WeightQueue Queue;
  for (ProductionId P : T.productions())
    if (!Unknown[P] && !Predictors[P].empty())
      Queue.push({Sum[P], Left[P]});
  while (!Queue.empty()) {
    auto [W, N] = Queue.top();
    Queue.pop();
    if (W >= Least[N])
      continue;
    Least[N] = W;
    for (Address Pos : Callers[N]) {
      ProductionId P = Owner[Pos];
      Sum[P] += W;
      if (--Unknown[P] == 0)
        Queue.push({Sum[P], Left[P]});
    }
  }
}

void SentenceMaker::weighRests() {
  for (Address Pos{T.Code.size()}; Pos != Address{};)
    if (T.op(--Pos).Code != OpCode::Return)
      Rest[Pos] = weightOf(T.op(Pos)) + Rest[Pos + 1];
}

void SentenceMaker::weighContexts() {
  WeightQueue Queue;
  auto Offer = [&](Address Pos, Weight W) {
    Op O = T.op(Pos);
    if (O.Code != OpCode::Call || W >= Whole[O.callee()])
      return;
    Whole[O.callee()] = W;
    BestCaller[O.callee()] = Pos;
    Queue.push({W, O.callee()});
  };
  Offer(T.entry(Entry), Rest[T.entry(Entry)]);
  while (!Queue.empty()) {
    auto [W, N] = Queue.top();
    Queue.pop();
    if (W != Whole[N])
      continue;
    for (ProductionId P : T.productionsOf(N))
      for (Address Pos : T.restOf(T.start(P)))
        Offer(Pos, weightThrough(Pos));
  }
}

void SentenceMaker::findGrowing() {
  // A nonterminal leads to no recursion once all that it calls are known not
  // to.
  IndexedVector<NonterminalId, bool> Bounded(T.numNonterminals());
  IndexedVector<NonterminalId, std::uint32_t> Unknown(T.numNonterminals());
  std::vector<NonterminalId> Work;
  for (const std::vector<Address> &Sites : Callers)
    for (Address Pos : Sites)
      ++Unknown[Left[Owner[Pos]]];
  for (NonterminalId N : T.nonterminals())
    if (!Unknown[N])
      Work.push_back(N);
  while (!Work.empty()) {
    NonterminalId N = Work.back();
    Work.pop_back();
    Bounded[N] = true;
    for (Address Pos : Callers[N])
      if (--Unknown[Left[Owner[Pos]]] == 0)
        Work.push_back(Left[Owner[Pos]]);
  }
  for (Address Pos{T.Code.size()}; Pos != Address{};)
    if (Op O = T.op(--Pos); O.Code != OpCode::Return)
      Grows[Pos] =
          Grows[Pos + 1] || (O.Code == OpCode::Call && !Bounded[O.callee()]);
}

} // namespace llgen::detail
