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

static void computeFirst(const Grammar &G, const BNF &B, Sets &S) {
  S.First.assign(B.Nonterminals.size(), BitVector(G.Terminals.size()));
  Digraph StartsWith(B.Nonterminals.size());
  for (const Production &P : B.Productions) {
    for (const Item &I : P.Items) {
      if (I.isTerminal())
        S.First[P.Left].set(I.Value);
      else if (I.isNonterminal())
        StartsWith[P.Left].push_back(I.nonterminal());
      if (!S.isNullable(I))
        break;
    }
  }
  closeOver(StartsWith, S.First);
}

static void computeFollow(const Grammar &G, const BNF &B, Sets &S) {
  S.Follow.assign(B.Nonterminals.size(), BitVector(G.Terminals.size()));
  for (RuleId Start : G.Starts)
    S.Follow[nonterminalOf(Start)].set(index(EndTerminal));

  Digraph Ends(B.Nonterminals.size());
  for (const Production &P : B.Productions) {
    if (!S.Reachable[P.Left])
      continue;
    BitVector Next(G.Terminals.size());
    bool AtEnd = true;
    for (const Item &I : llvm::reverse(P.Items)) {
      if (I.isNonterminal()) {
        S.Follow[I.nonterminal()] |= Next;
        if (AtEnd)
          Ends[I.nonterminal()].push_back(P.Left);
      }
      if (!S.isNullable(I)) {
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
}

BitVector llgen::firstOf(const Sets &S, const Production &P) {
  BitVector First(S.First[P.Left].size());
  for (const Item &I : P.Items) {
    if (I.isTerminal())
      First.set(I.Value);
    else if (I.isNonterminal())
      First |= S.First[I.nonterminal()];
    if (!S.isNullable(I))
      break;
  }
  return First;
}

Sets llgen::computeSets(const Grammar &G, const BNF &B) {
  Sets S;
  for (Length Shortest : ShortestStrings(B).Lengths)
    S.Nullable.push_back(Shortest == 0);
  S.Reachable = reachableFrom(callGraph(B), G.Starts);
  computeFirst(G, B, S);
  computeFollow(G, B, S);
  for (const Production &P : B.Productions) {
    S.Predict.push_back(firstOf(S, P));
    if (S.isNullable(P))
      S.Predict.back() |= S.Follow[P.Left];
  }
  return S;
}
