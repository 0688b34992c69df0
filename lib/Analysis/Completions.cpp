//===- Completions.cpp - The tokens from which a parse can go on ----------===//

#include "Completions.h"

using namespace llgen;
using llvm::BitVector;

Completions::Completions(const BNF &B, const Sets &S, const PredictTable &Table)
    : B(B), Table(Table), Uncontested(S.NumTerminals), Matches(Uncontested),
      Contested(Uncontested + 1) {
  for (unsigned T = 0; T != S.NumTerminals; ++T)
    Matches[T].push_back(T);
  for (auto [T, Base] : S.Refinements)
    Matches[index(Base)].push_back(index(T));
  findPasses(S);
  for (NonterminalId N : B.Nonterminals.ids())
    if (S.Nullable[N])
      Contested |= withRefinements(S, S.Follow[N]).reset(Passes[N]);
}

void Completions::findPasses(const Sets &S) {
  // With no left recursion, this graph has no cycle.
  Digraph EmptyThrough(B.Nonterminals.size());
  for (const Production &P : B.Productions)
    if (S.isNullable(P))
      for (const Item &I : P.Items)
        if (I.isNonterminal())
          EmptyThrough[P.Left].push_back(I.nonterminal());

  Passes.assign(B.Nonterminals.size(), BitVector(Uncontested + 1));
  for (const auto &Members : findComponents(EmptyThrough).Members) {
    NonterminalId N = Members.front();
    for (ProductionId P : B.Nonterminals[N].Productions) {
      if (!S.isNullable(B.Productions[P]))
        continue;
      BitVector Tokens = anyUncontested();
      Tokens |= Table.tokensOf(P);
      for (const Item &I : B.Productions[P].Items)
        if (I.isNonterminal())
          Tokens &= Passes[I.nonterminal()];
      Passes[N] |= Tokens;
    }
  }
}

const BitVector &Completions::entries(NonterminalId N, unsigned Exit) {
  auto [It, IsNew] = GoalIds.try_emplace({index(N), Exit}, Goals.size());
  if (IsNew) {
    Goals.push_back({N, Exit, BitVector(Uncontested + 1), {}});
    Stale.insert(It->second);
  }
  if (Updating)
    Goals[It->second].Users.insert(*Updating);
  return Goals[It->second].Entries;
}

/// What before() returns, as far as the goals have grown.
BitVector Completions::estimate(const Item &I, const BitVector &After) {
  if (!I.isSymbol() || After.none())
    return After;
  if (I.isTerminal()) {
    BitVector Before(After.size());
    for (unsigned T : Matches[I.Value])
      Before.set(T);
    return Before;
  }
  BitVector Before = After;
  Before &= Passes[I.nonterminal()];
  if (hasUncontested(After))
    Before |= entries(I.nonterminal(), Uncontested);
  else
    for (unsigned T : After.set_bits())
      Before |= entries(I.nonterminal(), T);
  return Before;
}

void Completions::update(unsigned Id) {
  Goal &Current = Goals[Id];
  BitVector Found = Current.Entries;
  Updating = Id;
  for (ProductionId P : B.Nonterminals[Current.Of].Productions) {
    BitVector Tokens = only(Current.Exit);
    for (const Item &I : llvm::reverse(B.Productions[P].Items))
      Tokens = estimate(I, Tokens);
    Tokens &= Table.tokensOf(P);
    Found |= Tokens;
  }
  Updating.reset();
  if (Found == Current.Entries)
    return;
  Current.Entries = std::move(Found);
  Stale.insert(Current.Users.begin(), Current.Users.end());
}

BitVector Completions::before(const Item &I, const BitVector &After) {
  BitVector Before = estimate(I, After);
  if (Stale.empty())
    return Before;
  while (!Stale.empty())
    update(Stale.extract(std::prev(Stale.end())).value());
  return estimate(I, After);
}
