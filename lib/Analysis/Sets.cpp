//===- Sets.cpp - Nullable, FIRST, FOLLOW and predict sets ----------------===//
//
// FIRST and FOLLOW are each a direct part, closed over a relation between
// nonterminals. That takes one set union for each item of the grammar.
//
//===----------------------------------------------------------------------===//

#include "llgen/Analysis/Sets.h"

#include "Digraph.h"
#include "Shortest.h"

using namespace llgen;
using llvm::BitVector;

static Digraph callGraph(const BNF &B) {
  Digraph Calls(B.Nonterminals.size());
  for (const Production &P : B.Productions)
    for (const Item &I : P.Items)
      if (I.isNonterminal())
        Calls[P.Left].push_back(I.nonterminal());
  return Calls;
}

static void computeFirst(const BNF &B, Sets &S) {
  S.First.assign(B.Nonterminals.size(), BitVector(S.NumTerminals));
  Digraph StartsWith(B.Nonterminals.size());
  for (const Production &P : B.Productions) {
    for (const Item &I : P.Items) {
      if (I.isTerminal())
        S.First[P.Left].set(I.Value);
      else if (I.isNonterminal())
        StartsWith[P.Left].push_back(I.nonterminal());
      if (!S.isSkippable(I))
        break;
    }
  }
  closeOver(StartsWith, S.First);
}

Digraph llgen::endingGraph(const BNF &B, const Sets &S) {
  Digraph EndsWith(B.Nonterminals.size());
  for (const Production &P : B.Productions)
    for (const Item &I : llvm::reverse(P.Items)) {
      if (I.isNonterminal())
        EndsWith[P.Left].push_back(I.nonterminal());
      if (!S.isNullable(I))
        break;
    }
  return EndsWith;
}

/// The end of input is found apart, since it alone gets past an %eof.
static void computeFollow(const Grammar &G, const BNF &B, Sets &S) {
  S.Follow.assign(B.Nonterminals.size(), BitVector(S.NumTerminals));
  Digraph Ends(B.Nonterminals.size());
  BitVector Next(S.NumTerminals);
  for (const Production &P : B.Productions) {
    if (!S.Reachable[P.Left])
      continue;
    Next.reset();
    bool AtEnd = true;
    for (const Item &I : llvm::reverse(P.Items)) {
      if (I.isNonterminal()) {
        S.Follow[I.nonterminal()] |= Next;
        if (AtEnd)
          Ends[I.nonterminal()].push_back(P.Left);
      }
      if (!S.isSkippable(I)) {
        Next.reset();
        AtEnd = false;
      }
      if (I.isTerminal())
        Next.set(I.Value);
      else if (I.isNonterminal())
        Next |= S.First[I.nonterminal()];
    }
  }
  closeOver(Ends, S.Follow);

  const IndexedVector<NonterminalId, bool> IsLast =
      reachableFrom(endingGraph(B, S), G.Starts);
  for (NonterminalId N : B.Nonterminals.ids())
    if (IsLast[N])
      S.Follow[N].set(index(EndTerminal));
}

BitVector llgen::firstOf(const Sets &S, const Production &P) {
  BitVector First(S.NumTerminals);
  for (const Item &I : P.Items) {
    if (I.isTerminal())
      First.set(I.Value);
    else if (I.isNonterminal())
      First |= S.First[I.nonterminal()];
    if (!S.isSkippable(I))
      break;
  }
  return First;
}

BitVector llgen::predictOf(const Sets &S, const Production &P) {
  BitVector Tokens = firstOf(S, P);
  if (S.isSkippable(P))
    Tokens |= S.Follow[P.Left];
  else if (predicts(S, EndTerminal, P))
    Tokens.set(index(EndTerminal));
  if (P.LeftToCopy)
    Tokens.reset(index(*P.LeftToCopy));
  for (TerminalId T : P.Outranked)
    Tokens.reset(index(T));
  return Tokens;
}

bool llgen::predicts(const Sets &S, TerminalId T, const Production &P) {
  if (T == EndTerminal)
    return S.isNullable(P) && S.Follow[P.Left][index(T)];
  if (P.LeftToCopy == T || P.IsEof || llvm::is_contained(P.Outranked, T))
    return false;
  for (const Item &I : P.Items) {
    if (I.isTerminal())
      return I.terminal() == T;
    if (I.isNonterminal() && S.First[I.nonterminal()][index(T)])
      return true;
    if (!S.isSkippable(I))
      return false;
  }
  return S.Follow[P.Left][index(T)];
}

BitVector llgen::tokenSet(const Sets &S, llvm::ArrayRef<TerminalId> Tokens) {
  BitVector Set(S.NumTerminals);
  for (TerminalId T : Tokens)
    Set.set(index(T));
  return Set;
}

std::vector<TerminalId> llgen::tokenList(const BitVector &Tokens) {
  std::vector<TerminalId> List;
  for (unsigned T : Tokens.set_bits())
    List.push_back(TerminalId{T});
  return List;
}

BitVector llgen::refinementsOf(const Sets &S, const BitVector &Bases) {
  BitVector Tokens(S.NumTerminals);
  for (auto [T, Base] : S.Refinements)
    if (Bases[index(Base)])
      Tokens.set(index(T));
  return Tokens;
}

BitVector llgen::withRefinements(const Sets &S, BitVector Tokens) {
  if (!S.Refinements.empty())
    Tokens |= refinementsOf(S, Tokens);
  return Tokens;
}

BitVector llgen::peekTokens(const Sets &S, const PeekSet &Set) {
  BitVector Tokens = tokenSet(S, Set.Terminals);
  for (RuleId R : Set.Rules)
    Tokens |= S.First[nonterminalOf(R)];
  return withRefinements(S, std::move(Tokens));
}

BitVector llgen::admittedTokens(const Sets &S, const Guard &When) {
  BitVector Tokens(S.NumTerminals, true);
  for (const Condition &Test : When) {
    if (Test.isPeek())
      Tokens &= peekTokens(S, Test.Window.front());
    else if (Test.barsTokens())
      Tokens.reset(peekTokens(S, Test.Window.front()));
  }
  return Tokens;
}

static IndexedVector<NonterminalId, bool> findNullable(const BNF &B) {
  IndexedVector<NonterminalId, bool> Nullable;
  for (Length Shortest : ShortestStrings(B).Lengths)
    Nullable.push_back(Shortest == 0);
  return Nullable;
}

/// The nonterminals that would be nullable if each %eof read a token.
static IndexedVector<NonterminalId, bool> findSkippable(BNF B) {
  for (Production &P : B.Productions)
    if (P.IsEof)
      P.Items.push_back({Item::Kind::Terminal, index(EndTerminal)});
  return findNullable(B);
}

Sets llgen::computeSets(const Grammar &G, const BNF &B) {
  Sets S;
  S.NumTerminals = G.Terminals.size();
  for (TerminalId T : G.Terminals.ids())
    if (std::optional<TerminalId> Base = G.Terminals[T].Base)
      S.Refinements.emplace_back(T, *Base);
  S.Nullable = findNullable(B);
  S.Skippable = B.hasEof() ? findSkippable(B) : S.Nullable;
  S.Reachable = reachableFrom(callGraph(B), G.Starts);
  computeFirst(B, S);
  computeFollow(G, B, S);
  return S;
}
