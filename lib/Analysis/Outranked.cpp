//===- Outranked.cpp - The forks that precedence settles ------------------===//

#include "llgen/Analysis/Outranked.h"

#include "Shortest.h"

#include "llvm/ADT/DenseSet.h"

#include <map>

using namespace llgen;
using llvm::BitVector;
using Role = Nonterminal::Role;

namespace {

/// FOLLOW, as it would be if the loops of one family took no operator.
class OutsideFollow {
public:
  OutsideFollow(const BNF &B, const Sets &S);

  /// What can follow any of \p Loops, which are of one family.
  BitVector find(llvm::ArrayRef<NonterminalId> Loops);

private:
  bool addFirst(Site From);

  const BNF &B;
  const Sets &S;
  IndexedVector<NonterminalId, std::vector<Site>> Callers;

  unsigned Family = 0;
  BitVector Found;
  /// The helpers that may start with a loop of the family, so that their FIRST
  /// would say too much.
  llvm::DenseSet<unsigned> Entered;
  std::vector<NonterminalId> ToEnter;
};

} // namespace

OutsideFollow::OutsideFollow(const BNF &B, const Sets &S)
    : B(B), S(S), Callers(B.Nonterminals.size()) {
  for (ProductionId Id : B.Productions.ids()) {
    const Production &P = B.Productions[Id];
    for (unsigned I = 0; I != P.Items.size(); ++I)
      if (P.Items[I].isNonterminal() && S.Reachable[P.Left])
        Callers[P.Items[I].nonterminal()].push_back({Id, I});
  }
}

/// Adds the tokens that start the rest of a production, and returns whether
/// that can be empty.
bool OutsideFollow::addFirst(Site From) {
  for (Item I : llvm::drop_begin(B.Productions[From.In].Items, From.Index)) {
    if (I.isTerminal())
      Found.set(I.Value);
    if (I.isNonterminal()) {
      const Nonterminal &N = B.Nonterminals[I.nonterminal()];
      if (N.Family == Family)
        continue;
      if (N.Is != Role::Suffixes && N.Is != Role::Factored)
        Found |= S.First[I.nonterminal()];
      else if (Entered.insert(I.Value).second)
        ToEnter.push_back(I.nonterminal());
    }
    if (!S.isSkippable(I))
      return false;
  }
  return true;
}

BitVector OutsideFollow::find(llvm::ArrayRef<NonterminalId> Loops) {
  Family = B.Nonterminals[Loops.front()].Family;
  Found = BitVector(S.NumTerminals);
  Entered.clear();

  llvm::DenseSet<unsigned> Ended;
  for (std::vector<NonterminalId> Work = Loops; !Work.empty();) {
    const NonterminalId N = Work.back();
    Work.pop_back();
    if (!Ended.insert(index(N)).second)
      continue;
    for (Site At : Callers[N])
      if (addFirst({At.In, At.Index + 1}))
        Work.push_back(B.Productions[At.In].Left);
  }
  while (!ToEnter.empty()) {
    const NonterminalId N = ToEnter.back();
    ToEnter.pop_back();
    for (ProductionId P : B.Nonterminals[N].Productions)
      addFirst({P, 0});
  }
  return Found;
}

static void outrank(Production &P, BitVector Tokens, const Sets &S) {
  Tokens |= tokenSet(S, P.Outranked);
  P.Outranked = tokenList(Tokens);
}

/// A choice such as `[ "else" S ]` is the author's to settle, as in yacc.
static void settleChoice(const Nonterminal &N, BNF &B, const Sets &S) {
  for (ProductionId P : llvm::ArrayRef<ProductionId>(N.Productions).drop_back())
    if (B.Productions[P].WinsByPrecedence && B.Productions[P].When.empty())
      outrank(B.Productions[N.Productions.back()], firstOf(S, B.Productions[P]),
              S);
}

/// Removes each guarded way out that is left with no token, since its guard
/// would still make the parser keep tokens to look at.
static void removeDeadWaysOut(BNF &B, const Sets &S) {
  auto IsDead = [&](const Production &P) {
    return P.IsWayOut && !P.Outranked.empty() && !P.When.empty() &&
           !withRefinements(S, predictOf(S, P))
                .anyCommon(admittedTokens(S, P.When));
  };
  auto All = std::exchange(B.Productions, {});
  for (Nonterminal &N : B.Nonterminals)
    for (ProductionId Old : std::exchange(N.Productions, {}))
      if (!IsDead(All[Old]))
        N.Productions.push_back(B.Productions.add(std::move(All[Old])));
}

void llgen::settleByPrecedence(BNF &B, const Sets &S) {
  if (!B.IsAuto)
    return;
  std::map<unsigned, std::vector<NonterminalId>> Families;
  for (NonterminalId Id : B.Nonterminals.ids()) {
    const Nonterminal &N = B.Nonterminals[Id];
    if (!N.Family)
      settleChoice(N, B, S);
    else if (!N.Ranked.empty())
      Families[N.Family].push_back(Id);
  }
  if (Families.empty())
    return;

  OutsideFollow Follow(B, S);
  for (const auto &Loops : llvm::make_second_range(Families)) {
    const BitVector Outside = Follow.find(Loops);
    for (NonterminalId Id : Loops) {
      const Nonterminal &Loop = B.Nonterminals[Id];
      for (ProductionId P : Loop.Productions)
        if (B.Productions[P].IsWayOut)
          outrank(B.Productions[P], tokenSet(S, Loop.Ranked).reset(Outside), S);
    }
  }
  removeDeadWaysOut(B, S);
}
