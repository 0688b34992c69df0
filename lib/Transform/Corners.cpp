//===- Corners.cpp - How written rules start and end ----------------------===//

#include "Corners.h"

using namespace llgen;
using namespace llgen::transform;
using llvm::BitVector;

BitVector Corners::first(const Branch &B) {
  BitVector First(G.Terminals.size());
  if (addFirst(B.Prefix, First))
    for (const Sequence &Rest : B.Rests)
      addFirst(Rest, First);
  return First;
}

BitVector Corners::first(const Sequence &D) {
  BitVector First(G.Terminals.size());
  addFirst(D, First);
  return First;
}

BitVector Corners::firstAfter(const Sequence &D, std::size_t Skipped) {
  BitVector First(G.Terminals.size());
  for (const Part &S : llvm::drop_begin(D.Parts, Skipped))
    if (!addFirst(S, First))
      return First;
  return First.reset();
}

BitVector Corners::first(const PeekSet &Set) {
  BitVector First(G.Terminals.size());
  for (TerminalId T : Set.Terminals)
    First.set(index(T));
  for (RuleId R : Set.Rules)
    First |= startOf(R).First;
  return First;
}

bool Corners::addFirst(const Part &S, BitVector &First) {
  if (S.IsLaterRounds && S.Written->Separator) {
    First.set(index(*S.Written->Separator));
    return true;
  }
  return !S.Written || addFirst(*S.Written, First) || S.IsLaterRounds;
}

bool Corners::addFirst(const Sequence &D, BitVector &First) {
  return llvm::all_of(D.Parts,
                      [&](const Part &S) { return addFirst(S, First); });
}

bool Corners::addFirst(const Element &E, BitVector &First) {
  if (E.What == Element::Kind::Terminal) {
    First.set(index(E.Term));
    return false;
  }
  if (E.What == Element::Kind::Rule) {
    const Start &S = startOf(E.Rule);
    First |= S.First;
    return S.Nullable;
  }
  if (E.What != Element::Kind::Group)
    return true;
  bool Nullable = addFirst(E.Alternatives, First);
  if (Nullable && E.Separator)
    First.set(index(*E.Separator));
  return Nullable || isOptional(E);
}

bool Corners::addFirst(const std::vector<Alternative> &Choice,
                       BitVector &First) {
  bool Nullable = false;
  for (const Alternative &A : Choice)
    Nullable |= llvm::all_of(
        A.Elements, [&](const Element &E) { return addFirst(E, First); });
  return Nullable;
}

const Corners::Start &Corners::startOf(RuleId R) {
  if (!Starts.empty())
    return Starts[R];

  // From here on, addFirst() sees the approximation so far. Rules tend to use
  // later ones, so going backwards takes few rounds.
  Starts.assign(G.Rules.size(), {BitVector(G.Terminals.size())});
  for (bool Changed = true; Changed;) {
    Changed = false;
    for (std::size_t I = G.Rules.size(); I-- > 0;) {
      auto Id = static_cast<RuleId>(I);
      Start New = Starts[Id];
      New.Nullable = addFirst(G.Rules[Id].Alternatives, New.First);
      Changed |=
          New.Nullable != Starts[Id].Nullable || New.First != Starts[Id].First;
      Starts[Id] = std::move(New);
    }
  }
  return Starts[R];
}

BitVector Corners::findRightCorners(RuleId R) const {
  BitVector Found(G.Rules.size());
  Found.set(index(R));
  std::vector<const std::vector<Alternative> *> Work = {
      &G.Rules[R].Alternatives};
  while (!Work.empty()) {
    const std::vector<Alternative> &Choice = *Work.back();
    Work.pop_back();
    for (const Alternative &A : Choice)
      for (const Element &E : llvm::reverse(A.Elements)) {
        if (E.What == Element::Kind::Group)
          Work.push_back(&E.Alternatives);
        if (E.What == Element::Kind::Rule && !Found.test(index(E.Rule))) {
          Found.set(index(E.Rule));
          Work.push_back(&G.Rules[E.Rule].Alternatives);
        }
        if (Part::of(E).reads() && !isOptional(E))
          break;
      }
  }
  return Found;
}

bool Corners::canEndWith(RuleId Outer, RuleId Inner) {
  auto [Entry, IsNew] = RightCorners.try_emplace(Outer);
  if (IsNew)
    Entry->second = findRightCorners(Outer);
  return Entry->second.test(index(Inner));
}
