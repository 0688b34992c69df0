//===- Pattern.cpp - Lexer rules as expressions ---------------------------===//

#include "Pattern.h"

#include "llgen/Grammar/Components.h"

#include <set>

using namespace llgen;
using namespace llgen::import::antlr;
using Kind = Pattern::Kind;

const Pattern *PatternSet::add(Pattern P) {
  for (const Pattern *Operand : P.Operands) {
    P.Size += Operand->Size;
    P.Height = std::max(P.Height, Operand->Height + 1);
  }
  if (P.Size <= MaxSize && P.Height <= MaxHeight)
    return &Nodes.emplace_back(std::move(P));
  IsTooLarge = true;
  return never();
}

const Pattern *PatternSet::set(std::vector<Item> Items, bool IsNegated) {
  dropSurrogates(Items);
  if (Items.empty() && !IsNegated)
    return never();
  Pattern P;
  P.What = Kind::Set;
  P.IsNegated = IsNegated;
  P.Items = std::move(Items);
  for (const Item &I : P.Items)
    P.Listed.add(I.members());
  return add(std::move(P));
}

const Pattern *
PatternSet::sequence(const std::vector<const Pattern *> &Operands) {
  Pattern P;
  for (const Pattern *Operand : Operands) {
    if (Operand->isNever())
      return Operand;
    if (Operand->What == Kind::Sequence)
      llvm::append_range(P.Operands, Operand->Operands);
    else
      P.Operands.push_back(Operand);
  }
  return P.Operands.size() == 1 ? P.Operands.front() : add(std::move(P));
}

static bool isPlainSet(const Pattern *P) {
  return P->What == Kind::Set && !P->IsNegated;
}

/// Only neighbouring sets are joined, since order matters to a lazy quantifier.
const Pattern *
PatternSet::choice(const std::vector<const Pattern *> &Operands) {
  std::vector<const Pattern *> Flat;
  for (const Pattern *Operand : Operands)
    if (Operand->What == Kind::Choice)
      llvm::append_range(Flat, Operand->Operands);
    else
      Flat.push_back(Operand);

  Pattern P;
  P.What = Kind::Choice;
  for (auto At = Flat.begin(); At != Flat.end();) {
    const auto Past = std::find_if_not(At, Flat.end(), isPlainSet);
    if (Past - At < 2) {
      P.Operands.push_back(*At++);
      continue;
    }
    std::vector<Item> Items;
    for (; At != Past; ++At)
      llvm::append_range(Items, (*At)->Items);
    P.Operands.push_back(set(std::move(Items)));
  }
  return P.Operands.size() == 1 ? P.Operands.front() : add(std::move(P));
}

const Pattern *PatternSet::repeat(const Pattern *Operand, Repeat Times,
                                  bool IsLazy) {
  if (Times == Repeat::Once || Operand->isEmpty())
    return Operand;
  if (Operand->isNever())
    return Times == Repeat::Plus ? Operand : sequence({});
  Pattern P;
  P.What = Kind::Repeat;
  P.Operands = {Operand};
  P.Times = Times;
  P.IsLazy = IsLazy;
  return add(std::move(P));
}

const Pattern *PatternSet::call(unsigned Callee) {
  Pattern P;
  P.What = Kind::Call;
  P.Callee = Callee;
  return add(std::move(P));
}

const Pattern *PatternSet::end() {
  Pattern P;
  P.What = Kind::End;
  return add(std::move(P));
}

LLVM_ATTRIBUTE_NOINLINE static Facts factsOfSet(const Pattern &Set) {
  Facts F;
  F.WantsFlag = llvm::any_of(Set.Items, std::mem_fn(&Item::IsImplied));
  CharSet Folded = Set.Listed;
  Folded.foldCase();
  F.BarsFlag = Folded.bounds() != Set.Listed.bounds();
  return F;
}

Facts PatternSet::factsOf(const Pattern *P) const {
  if (P->What == Kind::Set)
    return factsOfSet(*P);
  if (P->What == Kind::Call)
    return Rules[P->Callee].Known;
  Facts F;
  F.HasEnd = P->What == Kind::End;
  F.HasLazy = P->IsLazy;
  std::size_t NumEmpty = 0;
  for (const Pattern *Operand : P->Operands) {
    const Facts Part = factsOf(Operand);
    NumEmpty += Part.MatchesEmpty;
    F.HasEnd |= Part.HasEnd;
    F.HasLazy |= Part.HasLazy;
    F.WantsFlag |= Part.WantsFlag;
    F.BarsFlag |= Part.BarsFlag;
  }
  F.MatchesEmpty = P->What == Kind::Choice ? NumEmpty != 0
                                           : NumEmpty == P->Operands.size() ||
                                                 P->Times == Repeat::Optional ||
                                                 P->Times == Repeat::Star;
  return F;
}

std::vector<unsigned> PatternSet::callees(const Pattern *Top,
                                          bool OnlyFirst) const {
  std::vector<unsigned> Found;
  for (std::vector<const Pattern *> Work = {Top}; !Work.empty();) {
    const Pattern *P = Work.back();
    Work.pop_back();
    if (P->What == Kind::Call)
      Found.push_back(P->Callee);
    for (const Pattern *Operand : P->Operands) {
      Work.push_back(Operand);
      if (OnlyFirst && P->What == Kind::Sequence &&
          !factsOf(Operand).MatchesEmpty)
        break;
    }
  }
  return Found;
}

/// Facts only become true, so a rule is looked at again a few times for each
/// rule that it calls.
void PatternSet::analyse() {
  std::vector<std::vector<unsigned>> Calls, Callers(Rules.size());
  std::vector<unsigned> Work;
  for (NamedPattern &R : Rules) {
    R.Known = {};
    Work.push_back(Calls.size());
    for (unsigned Callee : Calls.emplace_back(callees(R.Body)))
      if (Callers[Callee].empty() || Callers[Callee].back() != Work.back())
        Callers[Callee].push_back(Work.back());
  }
  const std::vector<unsigned> Component = numberComponents(Calls);
  for (unsigned R : Work)
    Rules[R].IsRecursive = llvm::any_of(
        Calls[R], [&](unsigned To) { return Component[To] == Component[R]; });

  auto Fields = [](const Facts &F) {
    return std::tie(F.MatchesEmpty, F.HasEnd, F.HasLazy, F.WantsFlag,
                    F.BarsFlag);
  };
  // A rule's callees have lower numbers, unless they call it back.
  std::set<std::pair<unsigned, unsigned>> Stale;
  for (unsigned R : Work)
    Stale.emplace(Component[R], R);
  while (!Stale.empty()) {
    const unsigned R = Stale.extract(Stale.begin()).value().second;
    const Facts Now = factsOf(Rules[R].Body);
    if (Fields(Now) != Fields(std::exchange(Rules[R].Known, Now)))
      for (unsigned Caller : Callers[R])
        Stale.emplace(Component[Caller], Caller);
  }
}
