//===- SentenceWeights.cpp - The lightest derivations ---------------------===//
//
// What a nonterminal derives is weighed as in Knuth, "A generalization of
// Dijkstra's algorithm" (1977), and what surrounds it by Dijkstra's own. These
// are the two tables of Purdom, "A sentence generator for testing parsers"
// (1972).
//
//===----------------------------------------------------------------------===//

#include "SentenceWeights.h"

#include <algorithm>
#include <queue>

namespace llgen::detail {

/// Pairs of a weight and a nonterminal, lightest first.
using Weighed = std::pair<std::uint64_t, std::uint32_t>;
using WeightQueue =
    std::priority_queue<Weighed, std::vector<Weighed>, std::greater<>>;

SentenceMaker::SentenceMaker(const DriverTarget &Parser,
                             std::uint32_t StartEntry, std::uint64_t Seed)
    : Target(Parser), T(*Parser.Lang.Table), Entry(StartEntry),
      RandomState(Seed), Owner(T.Code.size(), NoProduction),
      Rest(T.Code.size()), Grows(T.Code.size()), Predictors(T.numProductions()),
      Closers(T.AlternativeRule.size()), Callers(T.numNonterminals()),
      BestCaller(T.numNonterminals()), Least(T.numNonterminals(), TooHeavy),
      Whole(T.numNonterminals(), TooHeavy) {
  findWritable();
  findPredictors();
  for (std::uint32_t N = 0; N != T.numNonterminals(); ++N)
    Left.resize(T.FirstProduction[N + 1], N);
  for (std::uint32_t P = 0; P != T.numProductions(); ++P)
    for (std::uint32_t Pos = T.ProductionStart[P];
         T.op(Pos).Code != OpCode::Return; ++Pos) {
      Owner[Pos] = P;
      Op O = T.op(Pos);
      if (O.Code == OpCode::Call && !Predictors[P].empty())
        Callers[O.Arg].push_back(Pos);
      if (O.Code == OpCode::Mark)
        if (std::optional<std::uint32_t> A = closedBy(T, O.Arg))
          Closers[*A].push_back(Pos);
    }
  weighProductions();
  weighRests();
  weighContexts();
  findGrowing();
}

/// Visits each production that \p Cell may pick, whichever way its guards go.
template <typename Fn>
static void forEachCandidate(const Tables &T, std::uint32_t Cell, Fn Visit) {
  while (Cell > T.numProductions()) {
    auto Branch = [&](std::uint32_t Choice, bool Holds) {
      return T.GuardedChoices[3 * (Choice - T.numProductions() - 1) +
                              (Holds ? 1 : 2)];
    };
    // The guards of one production all fail to the same cell.
    std::uint32_t Taken = Cell;
    while (Taken > T.numProductions())
      Taken = Branch(Taken, true);
    Visit(Taken - 1);
    Cell = Branch(Cell, false);
  }
  if (Cell != 0)
    Visit(Cell - 1);
}

void SentenceMaker::findPredictors() {
  for (std::uint32_t N = 0; N != T.numNonterminals(); ++N)
    for (std::uint32_t Terminal = 0; Terminal != T.NumTerminals; ++Terminal) {
      auto Kind = static_cast<TokenKind>(Terminal);
      forEachCandidate(T, T.predict(N, Kind),
                       [&](std::uint32_t P) { Predictors[P].push_back(Kind); });
    }
}

bool SentenceMaker::hasDerivation() const {
  return Rest[T.Entries[Entry]] < TooHeavy;
}

/// Neither `error` nor a token that only a user's lexer makes has a text.
void SentenceMaker::findWritable() {
  Writable.resize(T.NumTerminals);
  for (std::uint32_t Rule = 0; Rule != T.Lex.RuleAction.size(); ++Rule)
    if (static_cast<LexAction>(T.Lex.RuleAction[Rule]) == LexAction::Token)
      Writable[T.Lex.RuleArg[Rule]] = true;
  for (std::uint32_t Kind = 0; Kind != T.NumTerminals; ++Kind)
    if (T.TerminalFlags[Kind] & IsComputed)
      Writable[Kind] = true;
}

SentenceMaker::Weight SentenceMaker::weightOf(Op O) const {
  if (O.Code == OpCode::Call)
    return Least[O.Arg];
  if (O.Code != OpCode::Match || O.Arg == EndKind)
    return 0;
  return Writable[O.Arg] ? TokenWeight : TooHeavy;
}

SentenceMaker::Weight SentenceMaker::weightOf(std::uint32_t Production) const {
  return Predictors[Production].empty()
             ? TooHeavy
             : 1 + Rest[T.ProductionStart[Production]];
}

/// The least weight of a sentence that runs position \p Pos of a production.
SentenceMaker::Weight SentenceMaker::weightThrough(std::uint32_t Pos) const {
  std::uint32_t N = Left[Owner[Pos]];
  return Whole[N] >= TooHeavy ? TooHeavy
                              : Whole[N] - Least[N] + weightOf(Owner[Pos]);
}

void SentenceMaker::weighProductions() {
  std::vector<std::uint32_t> Unknown(T.numProductions());
  std::vector<Weight> Sum(T.numProductions(), 1);
  for (std::uint32_t Pos = 0; Pos != T.Code.size(); ++Pos) {
    if (Owner[Pos] == NoProduction)
      continue;
    if (T.op(Pos).Code == OpCode::Call)
      ++Unknown[Owner[Pos]];
    else
      Sum[Owner[Pos]] += weightOf(T.op(Pos));
  }
  WeightQueue Queue;
  for (std::uint32_t P = 0; P != T.numProductions(); ++P)
    if (!Unknown[P] && !Predictors[P].empty())
      Queue.push({Sum[P], Left[P]});
  while (!Queue.empty()) {
    auto [W, N] = Queue.top();
    Queue.pop();
    if (W >= Least[N])
      continue;
    Least[N] = W;
    for (std::uint32_t Pos : Callers[N]) {
      std::uint32_t P = Owner[Pos];
      Sum[P] += W;
      if (--Unknown[P] == 0)
        Queue.push({Sum[P], Left[P]});
    }
  }
}

void SentenceMaker::weighRests() {
  for (std::uint32_t Pos = T.Code.size(); Pos--;)
    if (T.op(Pos).Code != OpCode::Return)
      Rest[Pos] = weightOf(T.op(Pos)) + Rest[Pos + 1];
}

void SentenceMaker::weighContexts() {
  WeightQueue Queue;
  auto Offer = [&](std::uint32_t Pos, Weight W) {
    Op O = T.op(Pos);
    if (O.Code != OpCode::Call || W >= Whole[O.Arg])
      return;
    Whole[O.Arg] = W;
    BestCaller[O.Arg] = Pos;
    Queue.push({W, O.Arg});
  };
  Offer(T.Entries[Entry], Rest[T.Entries[Entry]]);
  while (!Queue.empty()) {
    auto [W, N] = Queue.top();
    Queue.pop();
    if (W != Whole[N])
      continue;
    for (std::uint32_t P = T.FirstProduction[N]; P != T.FirstProduction[N + 1];
         ++P)
      for (std::uint32_t Pos = T.ProductionStart[P]; Owner[Pos] == P; ++Pos)
        Offer(Pos, weightThrough(Pos));
  }
}

void SentenceMaker::findGrowing() {
  // A nonterminal leads to no recursion once all that it calls are known not
  // to.
  std::vector<bool> Bounded(T.numNonterminals());
  std::vector<std::uint32_t> Unknown(T.numNonterminals()), Work;
  for (const std::vector<std::uint32_t> &Sites : Callers)
    for (std::uint32_t Pos : Sites)
      ++Unknown[Left[Owner[Pos]]];
  for (std::uint32_t N = 0; N != T.numNonterminals(); ++N)
    if (!Unknown[N])
      Work.push_back(N);
  while (!Work.empty()) {
    std::uint32_t N = Work.back();
    Work.pop_back();
    Bounded[N] = true;
    for (std::uint32_t Pos : Callers[N])
      if (--Unknown[Left[Owner[Pos]]] == 0)
        Work.push_back(Left[Owner[Pos]]);
  }
  for (std::uint32_t Pos = T.Code.size(); Pos--;)
    if (Op O = T.op(Pos); O.Code != OpCode::Return)
      Grows[Pos] =
          Grows[Pos + 1] || (O.Code == OpCode::Call && !Bounded[O.Arg]);
}

} // namespace llgen::detail
