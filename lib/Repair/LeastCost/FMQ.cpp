//===- FMQ.cpp - The S and E tables ---------------------------------------===//
//
// Both tables are shortest-path problems. S is solved by Knuth's generalisation
// of Dijkstra's algorithm to grammars, and a column of E by Dijkstra's own.
//
//===----------------------------------------------------------------------===//

#include "llgen/Repair/FMQ.h"

#include <algorithm>
#include <queue>
#include <tuple>

namespace llgen::detail {
namespace {

template <typename... Fields>
using MinQueue =
    std::priority_queue<std::tuple<Fields...>,
                        std::vector<std::tuple<Fields...>>, std::greater<>>;

constexpr Cost AvoidancePenalty = 1000;

} // namespace

FMQTables::FMQTables(const Tables &Table, const TokenString &Avoided)
    : T(Table), E(Table.NumTerminals) {
  // A predicate decides whether inserted text is a computed token, and seldom
  // agrees.
  for (std::uint32_t Kind = 0; Kind < T.NumTerminals; ++Kind)
    InsertCosts.push_back(
        T.InsertCost[Kind] +
        (T.TerminalFlags[Kind] & IsComputed ? AvoidancePenalty : 0));
  for (TokenKind Kind : Avoided)
    InsertCosts[Kind] += AvoidancePenalty;
  InsertCosts[EndKind] = NoCost;
  if (T.ErrorKind != InvalidKind)
    InsertCosts[T.ErrorKind] = NoCost;
  findUses();
  computeCheapest();
  computeSums();
}

Cost FMQTables::costOf(const TokenString &Tokens) const {
  Cost Sum = 0;
  for (TokenKind Kind : Tokens)
    Sum = addCosts(Sum, insertCost(Kind));
  return Sum;
}

Cost FMQTables::symbolCost(Op Symbol) const {
  if (Symbol.Code == OpCode::Match)
    return insertCost(static_cast<TokenKind>(Symbol.Arg));
  return Symbol.Code == OpCode::Call ? S[Symbol.Arg] : 0;
}

Cost FMQTables::symbolPrefixCost(Op Symbol, TokenKind Kind) {
  if (Symbol.Code == OpCode::Call)
    return prefixCost(Symbol.Arg, Kind);
  return Symbol.Code == OpCode::Match && Symbol.Arg == Kind ? 0 : NoCost;
}

void FMQTables::findUses() {
  Uses.resize(T.NumTerminals + T.numNonterminals());
  for (std::uint32_t N = 0; N < T.numNonterminals(); ++N)
    for (auto P = T.FirstProduction[N]; P < T.FirstProduction[N + 1]; ++P)
      for (auto Pos = T.ProductionStart[P]; T.op(Pos).Code != OpCode::Return;
           ++Pos) {
        Op Symbol = T.op(Pos);
        if (Symbol.Code == OpCode::Match)
          Uses[Symbol.Arg].push_back({N, P, Pos});
        else if (Symbol.Code == OpCode::Call)
          Uses[T.NumTerminals + Symbol.Arg].push_back({N, P, Pos});
      }
}

void FMQTables::computeCheapest() {
  struct Tally {
    Cost Price = 0;
    std::uint64_t Length = 0;
    std::uint32_t Unsettled = 0;
  };
  std::vector<Tally> Tallies(T.numProductions());
  for (std::uint32_t Symbol = 0; Symbol < Uses.size(); ++Symbol)
    for (const Use &U : Uses[Symbol])
      ++Tallies[U.Production].Unsettled;

  MinQueue<Cost, std::uint64_t, std::uint32_t> Ready;
  auto Settle = [&](std::uint32_t Symbol, Cost Price, std::uint64_t Length) {
    for (const Use &U : Uses[Symbol]) {
      Tally &Sum = Tallies[U.Production];
      Sum.Price = addCosts(Sum.Price, Price);
      Sum.Length += Length;
      if (--Sum.Unsettled == 0 && Sum.Price != NoCost &&
          Sum.Length <= MaxLength)
        Ready.emplace(Sum.Price, Sum.Length, U.Left);
    }
  };
  for (std::uint32_t N = 0; N < T.numNonterminals(); ++N)
    for (auto P = T.FirstProduction[N]; P < T.FirstProduction[N + 1]; ++P)
      if (Tallies[P].Unsettled == 0)
        Ready.emplace(0, 0, N);
  for (std::uint32_t Kind = 0; Kind < T.NumTerminals; ++Kind)
    Settle(Kind, insertCost(static_cast<TokenKind>(Kind)), 1);

  S.assign(T.numNonterminals(), NoCost);
  while (!Ready.empty()) {
    auto [Price, Length, N] = Ready.top();
    Ready.pop();
    if (S[N] != NoCost)
      continue;
    S[N] = Price;
    Settle(T.NumTerminals + N, Price, Length);
  }
}

void FMQTables::computeSums() {
  std::uint32_t Size = T.Code.size();
  Before.assign(Size, 0);
  Rest.assign(Size, 0);
  for (std::uint32_t Pos = 0; Pos + 1 < Size; ++Pos)
    if (T.op(Pos).Code != OpCode::Return)
      Before[Pos + 1] = addCosts(Before[Pos], symbolCost(T.op(Pos)));
  for (std::uint32_t Pos = Size; Pos-- > 0;)
    if (T.op(Pos).Code != OpCode::Return)
      Rest[Pos] = addCosts(symbolCost(T.op(Pos)), Rest[Pos + 1]);
}

const std::vector<Cost> &FMQTables::column(TokenKind Kind) {
  std::vector<Cost> &Column = E[Kind];
  if (!Column.empty())
    return Column;
  Column.assign(T.numNonterminals(), NoCost);
  MinQueue<Cost, std::uint32_t> Reached;
  auto Relax = [&](std::uint32_t Symbol, Cost Price) {
    for (const Use &U : Uses[Symbol])
      if (Cost Sum = addCosts(Before[U.Pos], Price); Sum < Column[U.Left]) {
        Column[U.Left] = Sum;
        Reached.emplace(Sum, U.Left);
      }
  };
  Relax(Kind, 0);
  while (!Reached.empty()) {
    auto [Price, N] = Reached.top();
    Reached.pop();
    if (Price == Column[N])
      Relax(T.NumTerminals + N, Price);
  }
  return Column;
}

Route FMQTables::route(std::uint32_t Pos, TokenKind Kind) {
  Route Best;
  for (Cost Passed = 0; Passed < Best.Price; ++Pos) {
    Op Symbol = T.op(Pos);
    if (Symbol.Code == OpCode::Return)
      break;
    Cost Price = addCosts(Passed, symbolPrefixCost(Symbol, Kind));
    if (Price < Best.Price)
      Best = {Price, Pos};
    Passed = addCosts(Passed, symbolCost(Symbol));
  }
  return Best;
}

Route FMQTables::routeToStart(std::uint32_t Pos, TokenKind Kind) {
  for (Cost Passed = 0; T.op(Pos).Code != OpCode::Return; ++Pos) {
    if (symbolPrefixCost(T.op(Pos), Kind) == 0)
      return {Passed, Pos};
    Passed = addCosts(Passed, symbolCost(T.op(Pos)));
  }
  return {};
}

/// Where the production that gives S(\p Nonterminal) starts.
std::uint32_t FMQTables::cheapestStart(std::uint32_t Nonterminal) const {
  std::uint32_t P = T.FirstProduction[Nonterminal];
  while (Rest[T.ProductionStart[P]] != S[Nonterminal])
    ++P;
  return T.ProductionStart[P];
}

/// The same for E(\p Nonterminal, \p Kind), with the route through it.
std::pair<std::uint32_t, Route>
FMQTables::cheapestRoute(std::uint32_t Nonterminal, TokenKind Kind) {
  for (std::uint32_t P = T.FirstProduction[Nonterminal];; ++P) {
    Route Way = route(T.ProductionStart[P], Kind);
    if (Way.Price == prefixCost(Nonterminal, Kind))
      return {T.ProductionStart[P], Way};
  }
}

void FMQTables::appendCheapest(std::uint32_t Pos, TokenString &Out,
                               std::uint32_t End) const {
  std::vector<std::uint32_t> Returns;
  while (!Returns.empty() || (Pos != End && Rest[Pos] != 0)) {
    if (Rest[Pos] == 0) {
      Pos = Returns.back();
      Returns.pop_back();
      continue;
    }
    Op Symbol = T.op(Pos++);
    if (Symbol.Code == OpCode::Match) {
      Out.push_back(static_cast<TokenKind>(Symbol.Arg));
    } else if (Symbol.Code == OpCode::Call && S[Symbol.Arg] != 0) {
      Returns.push_back(Pos);
      Pos = cheapestStart(Symbol.Arg);
    }
  }
}

void FMQTables::appendRoute(std::uint32_t Pos, Route Way, TokenKind Kind,
                            TokenString &Out) {
  while (Way.Price != 0) {
    appendCheapest(Pos, Out, Way.Pos);
    Op Symbol = T.op(Way.Pos);
    if (Symbol.Code == OpCode::Match)
      return;
    std::tie(Pos, Way) = cheapestRoute(Symbol.Arg, Kind);
  }
}

std::optional<TokenString>
FMQTables::cheapest(std::uint32_t Nonterminal) const {
  if (S[Nonterminal] == NoCost)
    return std::nullopt;
  TokenString Result;
  appendCheapest(cheapestStart(Nonterminal), Result);
  return Result;
}

std::optional<TokenString> FMQTables::prefix(std::uint32_t Nonterminal,
                                             TokenKind Kind) {
  if (prefixCost(Nonterminal, Kind) == NoCost)
    return std::nullopt;
  TokenString Result;
  auto [Start, Way] = cheapestRoute(Nonterminal, Kind);
  appendRoute(Start, Way, Kind, Result);
  return Result;
}

/// The cheapest input after which no symbol on the stack can bring \p Kind. It
/// descends only into symbols that have nothing after them to bring it, and
/// stops at the first such terminal.
std::optional<TokenString> FMQTables::findDeadEnd(std::uint32_t Start,
                                                  TokenKind Kind) {
  constexpr std::uint32_t None = ~0U;
  /// The symbol at Pos, in the production at Start that visit Caller enters.
  struct Visit {
    std::uint32_t Start, Pos, Caller;
  };
  std::vector<Visit> Visits{{Start, Start, None}};
  std::vector<bool> Entered(T.numNonterminals());
  MinQueue<Cost, std::uint32_t> Pending;
  Pending.emplace(0, 0);

  auto Enter = [&](std::uint32_t First, Cost Price, std::uint32_t Caller) {
    std::uint32_t Pos = First;
    while (T.op(Pos).Code != OpCode::Return)
      ++Pos;
    while (Pos-- > First) {
      Op Symbol = T.op(Pos);
      Cost Sum =
          addCosts(Price, Before[Symbol.Code == OpCode::Match ? Pos + 1 : Pos]);
      if (Sum != NoCost &&
          (Symbol.Code == OpCode::Match || Symbol.Code == OpCode::Call)) {
        Pending.emplace(Sum, static_cast<std::uint32_t>(Visits.size()));
        Visits.push_back({First, Pos, Caller});
      }
      if (symbolPrefixCost(Symbol, Kind) != NoCost)
        return;
    }
  };
  auto Spell = [&](std::uint32_t Last) {
    std::vector<Visit> Path;
    for (std::uint32_t I = Last; I != None; I = Visits[I].Caller)
      Path.push_back(Visits[I]);
    ++Path.front().Pos;
    TokenString Result;
    for (auto I = Path.rbegin(); I != Path.rend(); ++I)
      appendCheapest(I->Start, Result, I->Pos);
    return Result;
  };

  while (!Pending.empty()) {
    auto [Price, I] = Pending.top();
    Pending.pop();
    Op Symbol = T.op(Visits[I].Pos);
    if (Symbol.Code == OpCode::Match)
      return Spell(I);
    if (Entered[Symbol.Arg])
      continue;
    Entered[Symbol.Arg] = true;
    for (auto P = T.FirstProduction[Symbol.Arg];
         P < T.FirstProduction[Symbol.Arg + 1]; ++P)
      Enter(T.ProductionStart[P], Price, I);
  }
  return std::nullopt;
}

std::optional<Uncorrectable> FMQTables::findUncorrectable(std::uint32_t Entry) {
  std::uint32_t Start = T.Entries[Entry];
  for (TokenKind Kind = 1; Kind < T.NumTerminals; ++Kind) {
    if (Kind == T.ErrorKind || route(Start, Kind).Price == NoCost)
      continue;
    if (std::optional<TokenString> Prefix = findDeadEnd(Start, Kind))
      return Uncorrectable{std::move(*Prefix), Kind};
  }
  return std::nullopt;
}

} // namespace llgen::detail
