//===- Overlap.cpp - Whether a pattern competes for a text ----------------===//

#include "Overlap.h"

#include "llvm/ADT/SmallBitVector.h"

using namespace llgen;
using namespace llgen::import;
using namespace llgen::import::antlr;
using Kind = Pattern::Kind;

namespace {

/// A bit for each place in the text, its end included.
using Places = llvm::SmallBitVector;

struct Matcher {
  const PatternSet &Patterns;
  llvm::ArrayRef<const Pattern *> Text;
  bool GoesOn = false, GaveUp = false;
  std::size_t Steps = 0;

  /// The places where \p P can end if it starts at one of \p From.
  Places advance(const Pattern *P, Places From, std::size_t Depth);
  Places read(const Pattern &Set, const Places &From);
};

} // namespace

Places Matcher::read(const Pattern &Set, const Places &From) {
  Places To(From.size());
  for (unsigned At : From.set_bits()) {
    if (At == Text.size())
      GoesOn = true;
    else if (llvm::any_of(Text[At]->Items, [&](const Item &Case) {
               return Set.Listed.contains(Case.First) != Set.IsNegated;
             }))
      To.set(At + 1);
  }
  return To;
}

Places Matcher::advance(const Pattern *P, Places From, std::size_t Depth) {
  constexpr std::size_t MaxSteps = 100000;
  GaveUp |= ++Steps > MaxSteps || ++Depth > PatternSet::MaxHeight;
  if (GaveUp || From.none())
    return Places(From.size());
  switch (P->What) {
  case Kind::Set:
    return read(*P, From);
  case Kind::End:
    return From;
  case Kind::Call:
    return advance(Patterns.Rules[P->Callee].Body, From, Depth);
  case Kind::Sequence:
    for (auto Next = P->Operands.begin();
         Next != P->Operands.end() && From.any(); ++Next)
      From = advance(*Next, From, Depth);
    return From;
  default:
    break;
  }

  Places To(From.size());
  for (const Pattern *Operand : P->Operands)
    To |= advance(Operand, From, Depth);
  if (P->Times == Repeat::Star || P->Times == Repeat::Plus)
    for (Places New = To; New.any(); To |= New) {
      New = advance(P->Operands.front(), New, Depth);
      New.reset(To);
    }
  if (P->Times == Repeat::Optional || P->Times == Repeat::Star)
    To |= From;
  return To;
}

Overlap antlr::overlapOf(const PatternSet &Patterns, const Pattern *P,
                         const Pattern *Literal) {
  Matcher M{Patterns, Literal->Operands};
  if (Literal->What == Kind::Set)
    M.Text = Literal;
  Places Start(M.Text.size() + 1);
  Start.set(0);
  const bool Matches = M.advance(P, Start, 0).test(M.Text.size());
  return {Matches || M.GaveUp, M.GoesOn || M.GaveUp};
}
