//===- Conflicts.cpp - Choices that one token does not decide -------------===//

#include "llgen/Analysis/Conflicts.h"

#include "Digraph.h"
#include "Examples.h"
#include "Wording.h"

#include <map>
#include <set>

using namespace llgen;
using llvm::BitVector;

/// By nonterminal, a superset of the tokens that can be next when it ends.
static TokenSets tokensOnExit(const Grammar &G, const BNF &B,
                              const PredictTable &Table) {
  TokenSets Exits(B.Nonterminals.size(), BitVector(G.Terminals.size()));
  Digraph EndsWith(B.Nonterminals.size());
  for (ProductionId Id : B.Productions.ids()) {
    const Production &P = B.Productions[Id];
    auto Last = llvm::find_if(llvm::reverse(P.Items),
                              [](const Item &I) { return I.isSymbol(); });
    if (Last == P.Items.rend())
      Exits[P.Left] |= Table.tokensOf(Id);
    else if (Last->isTerminal())
      Exits[P.Left].set();
    else
      EndsWith[P.Left].push_back(Last->nonterminal());
  }
  closeOver(EndsWith, Exits);
  return Exits;
}

/// By nonterminal, a superset of the tokens that can be next when it starts.
static TokenSets tokensOnEntry(const Grammar &G, const BNF &B,
                               const PredictTable &Table) {
  TokenSets Exits = tokensOnExit(G, B, Table);
  TokenSets Entries(B.Nonterminals.size(), BitVector(G.Terminals.size()));
  for (RuleId Start : G.Starts)
    Entries[nonterminalOf(Start)].set();
  Digraph Starts(B.Nonterminals.size());
  for (const Production &P : B.Productions) {
    const Item *Previous = nullptr;
    for (const Item &I : P.Items) {
      if (I.isNonterminal()) {
        if (!Previous)
          Starts[I.nonterminal()].push_back(P.Left);
        else if (Previous->isTerminal())
          Entries[I.nonterminal()].set();
        else
          Entries[I.nonterminal()] |= Exits[Previous->nonterminal()];
      }
      if (I.isSymbol())
        Previous = &I;
    }
  }
  closeOver(Starts, Entries);
  return Entries;
}

namespace {
/// The written alternatives that the parser may take in some copy.
class LiveAlternatives {
public:
  LiveAlternatives(const Grammar &G, const BNF &B, const PredictTable &Table)
      : B(B) {
    TokenSets Entries = tokensOnEntry(G, B, Table);
    for (ProductionId P : B.Productions.ids())
      if (!isWayOut(B, P) &&
          Table.tokensOf(P).anyCommon(Entries[B.Productions[P].Left]))
        Live.insert(placeInChoice(B, P));
  }

  bool isDead(ProductionId P) const {
    return !isWayOut(B, P) && !Live.count(placeInChoice(B, P));
  }

private:
  const BNF &B;
  std::set<std::pair<Place, Place>> Live;
};

class ConflictFinder {
public:
  ConflictFinder(const BNF &B, const Sets &S, const PredictTable &Table,
                 ConflictFilter Omits)
      : B(B), S(S), Table(Table), Omits(Omits) {}

  std::vector<Conflict> run();

private:
  void collect(ProductionId Loser);
  void record(ProductionId Winner, ProductionId Loser, TerminalId T);

  const BNF &B;
  const Sets &S;
  const PredictTable &Table;
  ConflictFilter Omits;
  /// By the places of winner and loser.
  std::map<std::pair<Place, Place>, Clash> Clashes;
};
} // namespace

void ConflictFinder::collect(ProductionId Loser) {
  const Production &P = B.Productions[Loser];
  const Nonterminal &N = B.Nonterminals[P.Left];
  BitVector Lost = predictOf(S, P);
  // Under `%lookahead auto` a soft keyword forks too, unless it is listed.
  if (B.IsAuto)
    (Lost = withRefinements(S, Lost)) &= tokenSet(S, N.Unforked);
  Lost.reset(Table.tokensOf(Loser));
  Lost &= admittedTokens(S, P.When);
  for (TerminalId T : N.Refused)
    Lost.reset(index(T));

  for (unsigned T : Lost.set_bits()) {
    ProductionId Winner = Table.cell(P.Left, TerminalId{T}).back();
    if (B.Productions[Winner].WinsByPrecedence && Loser == N.Productions.back())
      continue;
    if (!Omits || !Omits(N.Origin, TerminalId{T}))
      record(Winner, Loser, TerminalId{T});
  }
}

void ConflictFinder::record(ProductionId Winner, ProductionId Loser,
                            TerminalId T) {
  Clash &C = Clashes[{placeOf(B.Productions[Winner].Where),
                      placeOf(B.Productions[Loser].Where)}];
  auto At = llvm::lower_bound(C.Tokens, T);
  if (At != C.Tokens.end() && *At == T)
    return;
  // Keep the copies that clash on the first token.
  if (At == C.Tokens.begin()) {
    C.Winner = Winner;
    C.Loser = Loser;
  }
  C.Tokens.insert(At, T);
}

Clash::Kind llgen::classifyClash(const BNF &B, const Sets &S, const Clash &C,
                                 TerminalId On) {
  auto Starts = [&](ProductionId Id) {
    const Production &P = B.Productions[Id];
    // One that cannot be empty may start with the token's base.
    return !S.isNullable(P) || firstOf(S, P).test(index(On));
  };
  const bool WinnerStarts = Starts(C.Winner), LoserStarts = Starts(C.Loser);
  if (WinnerStarts != LoserStarts)
    return Clash::Kind::FirstFollow;
  return WinnerStarts ? Clash::Kind::FirstFirst : Clash::Kind::BothEmpty;
}

std::vector<Conflict> ConflictFinder::run() {
  for (ProductionId P : B.Productions.ids())
    if (NonterminalId N = B.Productions[P].Left;
        S.Reachable[N] &&
        (B.IsAuto ? !B.Nonterminals[N].Unforked.empty() : Table.loses(P)))
      collect(P);

  std::map<Place, Conflict> ByChoice;
  for (Clash &C : llvm::make_second_range(Clashes)) {
    C.What = classifyClash(B, S, C, C.Tokens.front());
    NonterminalId N = B.Productions[C.Loser].Left;
    ByChoice.try_emplace(placeOf(B.Nonterminals[N].Where), Conflict{N, {}})
        .first->second.Clashes.push_back(std::move(C));
  }
  std::vector<Conflict> Conflicts;
  for (Conflict &Choice : llvm::make_second_range(ByChoice))
    Conflicts.push_back(std::move(Choice));
  return Conflicts;
}

std::vector<Conflict> llgen::findConflicts(const BNF &B, const Sets &S,
                                           const PredictTable &Table,
                                           ConflictFilter Omits) {
  return ConflictFinder(B, S, Table, Omits).run();
}

std::vector<Conflict> llgen::explainConflicts(const Grammar &G, const BNF &B,
                                              const Sets &S,
                                              const PredictTable &Table,
                                              ConflictFilter Omits) {
  std::vector<Conflict> Conflicts = findConflicts(B, S, Table, Omits);
  if (Conflicts.empty())
    return Conflicts;
  // The examples for one token share a pass over the grammar.
  std::multimap<TerminalId, Clash *> ByToken;
  for (Conflict &Choice : Conflicts)
    for (Clash &C : Choice.Clashes)
      ByToken.emplace(C.Tokens.front(), &C);

  LiveAlternatives Live(G, B, Table);
  auto IsDead = [&](ProductionId P) { return Live.isDead(P); };
  ExampleFinder Examples(G, B, S);
  for (auto [Token, C] : ByToken) {
    C->WinnerExample = Examples.find(C->Winner, Token);
    C->LoserExample = Examples.find(C->Loser, Token);
    auto Starved = llvm::find_if(Examples.readers(), IsDead);
    if (IsDead(C->Loser))
      C->NeverMatches = C->Loser;
    else if (Starved != Examples.readers().end())
      C->NeverMatches = *Starved;
  }
  return Conflicts;
}

/// Whether two clashes of one conflict are about the same decision. A loop
/// decides whether to go on, and also which alternative to take. A
/// left-recursive rule chooses a primary, and later an operator.
static bool isSameChoice(const BNF &B, const Clash &X, const Clash &Y) {
  using Role = Nonterminal::Role;
  const Nonterminal &M = B.Nonterminals[B.Productions[X.Loser].Left];
  const Nonterminal &N = B.Nonterminals[B.Productions[Y.Loser].Left];
  if (isWayOut(B, X.Loser) != isWayOut(B, Y.Loser))
    return false;
  if (M.Is != Role::Factored && N.Is != Role::Factored)
    return (M.Is == Role::Operators) == (N.Is == Role::Operators);
  // The choices after a shorter and a longer prefix can have one place.
  return &M == &N ||
         std::equal(M.Productions.begin(), M.Productions.end(),
                    N.Productions.begin(), N.Productions.end(),
                    [&](ProductionId P, ProductionId Q) {
                      return placeInChoice(B, P) == placeInChoice(B, Q);
                    });
}

std::vector<Clash> llgen::findHiddenLosers(const Grammar &G, const BNF &B,
                                           const PredictTable &Table,
                                           llvm::ArrayRef<Conflict> Conflicts) {
  std::vector<Clash> Hidden;
  std::optional<LiveAlternatives> Live;
  std::set<Place> Found;
  for (const Conflict &Choice : Conflicts) {
    if (llvm::all_of(Choice.Clashes, [&](const Clash &C) {
          return isSameChoice(B, C, Choice.Clashes.front());
        }))
      continue;
    if (!Live)
      Live.emplace(G, B, Table);
    for (const Clash &C : Choice.Clashes)
      if (Live->isDead(C.Loser) &&
          Found.insert(placeOf(B.Productions[C.Loser].Where)).second)
        Hidden.push_back(C);
  }
  return Hidden;
}

llvm::StringRef llgen::kindName(Clash::Kind What) {
  switch (What) {
  case Clash::Kind::FirstFirst:
    return "FIRST/FIRST";
  case Clash::Kind::FirstFollow:
    return "FIRST/FOLLOW";
  case Clash::Kind::BothEmpty:
    return "FOLLOW/FOLLOW";
  }
  llvm_unreachable("unknown kind of clash");
}
