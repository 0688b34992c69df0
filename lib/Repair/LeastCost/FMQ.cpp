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
#include <utility>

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
  // A predicate decides whether inserted text is a computed token, and it
  // seldom agrees.
  for (TokenKind Kind : T.terminals())
    InsertCosts.push_back(T.InsertCost[Kind] +
                          (T.isComputed(Kind) ? AvoidancePenalty : 0));
  for (TokenKind Kind : Avoided)
    InsertCosts[Kind] += AvoidancePenalty;
  InsertCosts[EndKind] = NoCost;
  if (T.ErrorKind != InvalidKind &&
      !std::count(Avoided.begin(), Avoided.end(), T.ErrorKind))
    InsertCosts[T.ErrorKind] = NoCost;
  findUses();
  computeCheapest();
  computeSums();
  findCheapestStarts();
}

Cost FMQTables::costOf(const TokenString &Tokens) const {
  Cost Sum = 0;
  for (TokenKind Kind : Tokens)
    Sum = addCosts(Sum, insertCost(Kind));
  return Sum;
}

Cost FMQTables::symbolCost(Op Symbol) const {
  if (Symbol.Code == OpCode::Match)
    return insertCost(Symbol.terminal());
  return Symbol.Code == OpCode::Call ? S[Symbol.callee()] : 0;
}

Cost FMQTables::symbolPrefixCost(Op Symbol, TokenKind Kind) {
  if (Symbol.Code == OpCode::Call)
    return prefixCost(Symbol.callee(), Kind);
  return Symbol.Code == OpCode::Match && Symbol.terminal() == Kind ? 0 : NoCost;
}

void FMQTables::findUses() {
  TerminalUses.resize(T.NumTerminals);
  NonterminalUses.resize(T.numNonterminals());
  for (NonterminalId N : T.nonterminals())
    for (ProductionId P : T.productionsOf(N))
      for (Address Pos : T.restOf(T.start(P))) {
        Op Symbol = T.op(Pos);
        if (Symbol.Code == OpCode::Match)
          TerminalUses[Symbol.terminal()].push_back({N, P, Pos});
        else if (Symbol.Code == OpCode::Call)
          NonterminalUses[Symbol.callee()].push_back({N, P, Pos});
      }
}

void FMQTables::computeCheapest() {
  struct Tally {
    Cost Price = 0;
    std::uint64_t Length = 0;
    std::uint32_t Unsettled = 0;
  };
  IndexedVector<ProductionId, Tally> Tallies(T.numProductions());
  MinQueue<Cost, std::uint64_t, NonterminalId> Ready;
  for (NonterminalId N : T.nonterminals())
    for (ProductionId P : T.productionsOf(N)) {
      for (Address Pos : T.restOf(T.start(P)))
        Tallies[P].Unsettled += T.op(Pos).isSymbol();
      if (Tallies[P].Unsettled == 0)
        Ready.emplace(0, 0, N);
    }

  auto Settle = [&](const std::vector<Use> &Uses, Cost Price,
                    std::uint64_t Length) {
    for (const Use &U : Uses) {
      Tally &Sum = Tallies[U.Production];
      Sum.Price = addCosts(Sum.Price, Price);
      Sum.Length += Length;
      if (--Sum.Unsettled == 0 && Sum.Price != NoCost &&
          Sum.Length <= MaxLength)
        Ready.emplace(Sum.Price, Sum.Length, U.Left);
    }
  };
  for (TokenKind Kind : T.terminals())
    Settle(TerminalUses[Kind], insertCost(Kind), 1);

  S.assign(T.numNonterminals(), NoCost);
  while (!Ready.empty()) {
    auto [Price, Length, N] = Ready.top();
    Ready.pop();
    if (S[N] != NoCost)
      continue;
    S[N] = Price;
    Settle(NonterminalUses[N], Price, Length);
  }
}

void FMQTables::computeSums() {
  Before.assign(T.Code.size(), 0);
  Rest.assign(T.Code.size(), 0);
  for (Address Pos : T.addresses())
    if (T.op(Pos).Code != OpCode::Return)
      Before[Pos + 1] = addCosts(Before[Pos], symbolCost(T.op(Pos)));
  for (Address Pos{T.Code.size()}; Pos != Address{};)
    if (T.op(--Pos).Code != OpCode::Return)
      Rest[Pos] = addCosts(symbolCost(T.op(Pos)), Rest[Pos + 1]);
}

const IndexedVector<NonterminalId, Cost> &FMQTables::column(TokenKind Kind) {
  IndexedVector<NonterminalId, Cost> &Column = E[Kind];
  if (!Column.empty())
    return Column;
  Column.assign(T.numNonterminals(), NoCost);
  MinQueue<Cost, NonterminalId> Reached;
  auto Relax = [&](const std::vector<Use> &Uses, Cost Price) {
    for (const Use &U : Uses)
      if (Cost Sum = addCosts(Before[U.Pos], Price); Sum < Column[U.Left]) {
        Column[U.Left] = Sum;
        Reached.emplace(Sum, U.Left);
      }
  };
  Relax(TerminalUses[Kind], 0);
  while (!Reached.empty()) {
    auto [Price, N] = Reached.top();
    Reached.pop();
    if (Price == Column[N])
      Relax(NonterminalUses[N], Price);
  }
  return Column;
}

Route FMQTables::route(Address Pos, TokenKind Kind) {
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

Route FMQTables::routeToStart(Address Pos, TokenKind Kind) {
  for (Cost Passed = 0; T.op(Pos).Code != OpCode::Return; ++Pos) {
    if (symbolPrefixCost(T.op(Pos), Kind) == 0)
      return {Passed, Pos};
    Passed = addCosts(Passed, symbolCost(T.op(Pos)));
  }
  return {};
}

void FMQTables::findCheapestStarts() {
  CheapestStart.resize(T.numNonterminals());
  std::vector<NonterminalId> Chain;
  for (NonterminalId N : T.nonterminals()) {
    while (S[N] != NoCost && !CheapestStart[N]) {
      auto P = T.productionsOf(N).begin();
      while (Rest[T.start(*P)] != S[N])
        ++P;
      Address Pos = T.start(*P);
      while (S[N] != 0 && symbolCost(T.op(Pos)) == 0)
        ++Pos;
      if (S[N] != 0 && T.op(Pos).Code == OpCode::Call && Rest[Pos + 1] == 0)
        Chain.push_back(std::exchange(N, T.op(Pos).callee()));
      else
        CheapestStart[N] = Pos;
    }
    for (; !Chain.empty(); Chain.pop_back())
      CheapestStart[Chain.back()] = CheapestStart[N];
  }
}

/// Where the production that gives E(\p N, \p Kind) starts, and the route
/// through it.
std::pair<Address, Route> FMQTables::cheapestRoute(NonterminalId N,
                                                   TokenKind Kind) {
  for (auto P = T.productionsOf(N).begin();; ++P)
    if (Route Way = route(T.start(*P), Kind); Way.Price == prefixCost(N, Kind))
      return {T.start(*P), Way};
}

void FMQTables::appendCheapest(Address Pos, TokenString &Out,
                               Address End) const {
  std::vector<Address> Returns;
  while (!Returns.empty() || (Pos != End && Rest[Pos] != 0)) {
    if (Rest[Pos] == 0) {
      Pos = Returns.back();
      Returns.pop_back();
      continue;
    }
    Op Symbol = T.op(Pos);
    ++Pos;
    if (Symbol.Code == OpCode::Match) {
      Out.push_back(Symbol.terminal());
    } else if (Symbol.Code == OpCode::Call && S[Symbol.callee()] != 0) {
      Returns.push_back(Pos);
      Pos = *CheapestStart[Symbol.callee()];
    }
  }
}

void FMQTables::appendRoute(Address Pos, Route Way, TokenKind Kind,
                            TokenString &Out) {
  while (Way.Price != 0) {
    appendCheapest(Pos, Out, Way.Pos);
    Op Symbol = T.op(Way.Pos);
    if (Symbol.Code == OpCode::Match)
      return;
    std::tie(Pos, Way) = cheapestRoute(Symbol.callee(), Kind);
  }
}

std::optional<TokenString> FMQTables::cheapest(NonterminalId N) const {
  if (S[N] == NoCost)
    return std::nullopt;
  TokenString Result;
  appendCheapest(*CheapestStart[N], Result);
  return Result;
}

std::map<NonterminalId, TokenString> FMQTables::prefixes(TokenKind Kind) {
  std::map<NonterminalId, TokenString> Result;
  const IndexedVector<NonterminalId, Cost> &Column = column(Kind);
  // A string ends with that of a callee, which is therefore found first.
  std::vector<NonterminalId> Wanted;
  for (NonterminalId N : T.nonterminals())
    if (Column[N] != NoCost)
      Wanted.push_back(N);
  while (!Wanted.empty()) {
    auto [Start, Way] = cheapestRoute(Wanted.back(), Kind);
    TokenString Tokens;
    appendCheapest(Start, Tokens, Way.Pos);
    if (Op Symbol = T.op(Way.Pos); Symbol.Code == OpCode::Call) {
      auto Tail = Result.find(Symbol.callee());
      if (Tail == Result.end()) {
        Wanted.push_back(Symbol.callee());
        continue;
      }
      Tokens.insert(Tokens.end(), Tail->second.begin(), Tail->second.end());
    }
    Result.emplace(Wanted.back(), std::move(Tokens));
    Wanted.pop_back();
  }
  E[Kind] = IndexedVector<NonterminalId, Cost>();
  return Result;
}

/// The cheapest input after which no symbol on the stack can derive \p Kind.
/// The search enters a symbol only if none after it in its production derives
/// that token, and it ends at the first terminal that it enters.
std::optional<TokenString> FMQTables::findDeadEnd(Address Start,
                                                  TokenKind Kind) {
  constexpr std::uint32_t None = ~0U;
  /// The symbol at Pos, in the production at Start that visit Caller enters.
  struct Visit {
    Address Start, Pos;
    std::uint32_t Caller;
  };
  std::vector<Visit> Visits{{Start, Start, None}};
  IndexedVector<NonterminalId, bool> Entered(T.numNonterminals());
  MinQueue<Cost, std::uint32_t> Pending;
  Pending.emplace(0, 0);

  auto Enter = [&](Address First, Cost Price, std::uint32_t Caller) {
    for (Address Pos = *T.restOf(First).end(); Pos != First;) {
      Op Symbol = T.op(--Pos);
      Cost Sum =
          addCosts(Price, Before[Symbol.Code == OpCode::Match ? Pos + 1 : Pos]);
      if (Sum != NoCost && Symbol.isSymbol()) {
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
    if (Entered[Symbol.callee()])
      continue;
    Entered[Symbol.callee()] = true;
    for (ProductionId P : T.productionsOf(Symbol.callee()))
      Enter(T.start(P), Price, I);
  }
  return std::nullopt;
}

std::optional<Uncorrectable> FMQTables::findUncorrectable(std::uint32_t Entry) {
  Address Start = T.entry(Entry);
  for (TokenKind Kind = 1; Kind < T.NumTerminals; ++Kind) {
    if (Kind != T.ErrorKind && route(Start, Kind).Price != NoCost)
      if (std::optional<TokenString> Prefix = findDeadEnd(Start, Kind))
        return Uncorrectable{std::move(*Prefix), Kind};
    E[Kind] = IndexedVector<NonterminalId, Cost>();
  }
  return std::nullopt;
}

} // namespace llgen::detail
