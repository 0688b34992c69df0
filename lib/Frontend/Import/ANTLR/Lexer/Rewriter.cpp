//===- Rewriter.cpp - Patterns in forms that llgen takes ------------------===//

#include "Rewriter.h"

using namespace llgen;
using namespace llgen::import::antlr;
using Kind = Pattern::Kind;
using Parts = std::vector<const Pattern *>;

bool Rewriter::spend(std::size_t Count) {
  // The steps of all rules count together.
  constexpr std::size_t MaxSteps = 2000000;
  Steps += Count;
  Patterns.IsTooLarge |= Steps > MaxSteps || Depth == PatternSet::MaxHeight;
  return !Patterns.IsTooLarge;
}

const Pattern *Rewriter::apply(Function F, const Pattern *P) {
  if (!spend(P->Size))
    return Patterns.never();
  ++Depth;
  const Pattern *Result = (this->*F)(P);
  --Depth;
  return Result;
}

Parts Rewriter::applyAll(Function F, const Pattern *Parent) {
  Parts Results;
  for (const Pattern *Operand : Parent->Operands)
    Results.push_back(apply(F, Operand));
  return Results;
}

/// A recursive rule cannot be written out, so it gets a copy.
const Pattern *Rewriter::callWithoutEnd(unsigned Callee) {
  const NamedPattern &Rule = Patterns.Rules[Callee];
  if (!Rule.IsRecursive)
    return apply(&Rewriter::withoutEnd, Rule.Body);
  auto [Entry, IsNew] = Copies.try_emplace(Callee, Patterns.Rules.size());
  if (IsNew) {
    NamedPattern &Copy = Patterns.Rules.emplace_back(Rule);
    Copy.Name += "_closed";
    Copy.Known.HasEnd = false;
    Copy.Body = apply(&Rewriter::withoutEnd, Rule.Body);
  }
  return Patterns.call(Entry->second);
}

const Pattern *Rewriter::withoutEnd(const Pattern *P) {
  if (!Patterns.factsOf(P).HasEnd)
    return P;
  if (P->What == Kind::End)
    return Patterns.never();
  if (P->What == Kind::Call)
    return callWithoutEnd(P->Callee);
  const Parts Operands = applyAll(&Rewriter::withoutEnd, P);
  if (P->What == Kind::Repeat)
    return Patterns.repeat(Operands.front(), P->Times, P->IsLazy);
  return P->What == Kind::Choice ? Patterns.choice(Operands)
                                 : Patterns.sequence(Operands);
}

/// The EOF of a recursive call is left out: `'/*' (C | .)*? ('*/' | EOF)`
/// reaches the end of input by its own EOF just as well.
const Pattern *Rewriter::onlyEnd(const Pattern *P) {
  if (!Patterns.factsOf(P).HasEnd)
    return Patterns.never();
  if (P->What == Kind::End)
    return P;
  if (P->What == Kind::Call)
    return Patterns.Rules[P->Callee].IsRecursive
               ? Patterns.never()
               : apply(&Rewriter::onlyEnd, Patterns.Rules[P->Callee].Body);
  const Parts Ending = applyAll(&Rewriter::onlyEnd, P);
  if (P->What == Kind::Choice || P->Times == Repeat::Optional)
    return Patterns.choice(Ending);
  const Parts Whole = applyAll(&Rewriter::withoutEnd, P);
  if (P->What == Kind::Repeat)
    return Patterns.sequence(
        {Patterns.repeat(Whole.front(), Repeat::Star, P->IsLazy),
         Ending.front()});

  // A part can take the EOF if all that follows it can be empty.
  Parts Choices;
  for (std::size_t I = Whole.size(); I-- > 0 && spend(I);) {
    Parts Before(Whole.begin(), Whole.begin() + I);
    Before.push_back(Ending[I]);
    Choices.push_back(Patterns.sequence(Before));
    if (!Patterns.factsOf(P->Operands[I]).MatchesEmpty)
      break;
  }
  return Patterns.choice(Choices);
}

const Pattern *Rewriter::withEndLast(const Pattern *P) {
  if (P->Operands.empty() || !Patterns.factsOf(P).HasEnd)
    return P;
  if (P->What == Kind::Choice)
    return Patterns.choice(applyAll(&Rewriter::withEndLast, P));

  const Pattern *Last = apply(&Rewriter::withEndLast, P->Operands.back());
  if (P->What == Kind::Repeat) {
    if (P->Times == Repeat::Optional)
      return Patterns.repeat(Last, Repeat::Optional, P->IsLazy);
    const Pattern *Round = apply(&Rewriter::withoutEnd, P->Operands.back());
    return Patterns.sequence(
        {Patterns.repeat(Round, Repeat::Star, P->IsLazy),
         P->Times == Repeat::Plus
             ? Last
             : Patterns.repeat(Last, Repeat::Optional, P->IsLazy)});
  }
  const Pattern *Before =
      Patterns.sequence(Parts(P->Operands.begin(), P->Operands.end() - 1));
  return Patterns.choice(
      {Patterns.sequence({apply(&Rewriter::withoutEnd, Before), Last}),
       Patterns.factsOf(Last).MatchesEmpty ? apply(&Rewriter::onlyEnd, Before)
                                           : Patterns.never()});
}

const Pattern *Rewriter::nonEmpty(const Pattern *P) {
  if (!Patterns.factsOf(P).MatchesEmpty)
    return P;
  // Nothing need follow P, so a lazy quantifier that may stop at once does.
  if (P->What == Kind::End || (P->IsLazy && P->Times != Repeat::Plus))
    return Patterns.never();
  if (P->What == Kind::Call)
    return apply(&Rewriter::nonEmpty, Patterns.Rules[P->Callee].Body);
  Parts Firsts = applyAll(&Rewriter::nonEmpty, P);
  if (P->What == Kind::Repeat && P->Times != Repeat::Optional)
    return Patterns.repeat(Firsts.front(), Repeat::Plus, P->IsLazy);

  // In a sequence, any part may be the first to read a character.
  if (P->What == Kind::Sequence)
    for (std::size_t I = 0; I != Firsts.size(); ++I) {
      Parts Rest(P->Operands.begin() + I, P->Operands.end());
      Rest.front() = Firsts[I];
      Firsts[I] = Patterns.sequence(Rest);
      if (!spend(Rest.size()))
        break;
    }
  return Patterns.choice(Firsts);
}
