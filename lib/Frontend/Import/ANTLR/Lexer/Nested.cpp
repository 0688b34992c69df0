//===- Nested.cpp - Comments that nest ------------------------------------===//
//
// ANTLR has two ways to write `%nested "(*" "*)"`. One is a recursive rule:
//
//   COMMENT : '(*' ( COMMENT | . )*? '*)' -> skip ;
//
// The other is a mode:
//
//   OPEN  : '(*' -> more, pushMode(IN) ;
//   mode IN;
//   AGAIN : '(*' -> more, pushMode(IN) ;
//   CLOSE : '*)' -> skip, popMode ;
//   OTHER : .    -> more ;
//
//===----------------------------------------------------------------------===//

#include "Nested.h"
#include "Overlap.h"
#include "Writer.h"

#include <set>

using namespace llgen;
using namespace llgen::import;
using namespace llgen::import::antlr;
using Kind = Pattern::Kind;

/// The text of \p P if it is a literal in one case, or else an empty string.
static std::string textOf(const Pattern *P) {
  return writeLiteral(P, /*IsCaseless=*/false).value_or("");
}

/// Whether \p P is `( Self | . )*?`.
static bool isInside(const Pattern *P, unsigned Self) {
  if (P->Times != Repeat::Star || !P->IsLazy)
    return false;
  const Pattern *Round = P->Operands.front();
  return Round->What == Kind::Choice && Round->Operands.size() == 2 &&
         Round->Operands[0]->What == Kind::Call &&
         Round->Operands[0]->Callee == Self && Round->Operands[1]->isAny();
}

/// A %nested competes with other rules by its opener, and not by its whole
/// text, so no other may start as it does.
static bool hasRival(const PatternSet &Patterns,
                     const std::vector<TokenRule> &Rules, const TokenRule &Own,
                     const Pattern *Opener) {
  return llvm::any_of(Rules, [&](const TokenRule &Other) {
    if (&Other == &Own || Other.Does.Mode != Own.Does.Mode)
      return false;
    const Overlap Found = overlapOf(Patterns, Other.Body, Opener);
    return Found.Matches || Found.GoesOn;
  });
}

static void nestRecursive(PatternSet &Patterns,
                          const std::vector<TokenRule> &Rules, TokenRule &R) {
  const unsigned Self = R.Body->What == Kind::Call ? R.Body->Callee : R.Index;
  const Pattern *Body = Patterns.Rules[Self].Body;
  const std::vector<const Pattern *> &Parts = Body->Operands;
  const auto Inside =
      llvm::find_if(Parts, [&](const Pattern *P) { return isInside(P, Self); });
  if (Body->What != Kind::Sequence || Inside == Parts.end())
    return;
  const Pattern *Opener = Patterns.sequence({Parts.begin(), Inside});
  const std::string Closer =
      textOf(Patterns.sequence({Inside + 1, Parts.end()}));
  if (textOf(Opener).empty() || Closer.empty() || Closer == textOf(Opener) ||
      hasRival(Patterns, Rules, R, Opener))
    return;
  R.Body = Opener;
  R.Closer = Closer;
}

static bool onlyDoes(const TokenRule &R, ModeStep::Kind What) {
  return R.Does.Steps.size() == 1 && R.Does.Steps.front().What == What;
}

static void nestMode(unsigned Mode, std::vector<TokenRule> &Rules) {
  std::vector<TokenRule *> Own, Openers;
  for (TokenRule &R : Rules) {
    if (R.Does.Mode == Mode)
      Own.push_back(&R);
    if (llvm::any_of(R.Does.Steps, [&](ModeStep S) { return S.Mode == Mode; }))
      Openers.push_back(&R);
  }
  if (Own.size() != 3 || Openers.empty())
    return;
  if (!onlyDoes(*Own[1], ModeStep::Kind::Pop))
    std::swap(Own[0], Own[1]);
  const TokenRule &Close = *Own[1], &Other = *Own[2];
  const std::string Opener = textOf(Own[0]->Body), Closer = textOf(Close.Body);
  auto Opens = [&](const TokenRule *R) {
    return R->Does.What != Effect::Kind::Token &&
           onlyDoes(*R, ModeStep::Kind::Push) && textOf(R->Body) == Opener;
  };
  if (Opener.empty() || Closer.empty() || Opener == Closer ||
      !llvm::is_contained(Openers, Own[0]) || !llvm::all_of(Openers, Opens) ||
      !onlyDoes(Close, ModeStep::Kind::Pop) ||
      Close.Does.What != Effect::Kind::Skip || !Other.Body->isAny() ||
      Other.Does.What == Effect::Kind::Token || !Other.Does.Steps.empty())
    return;
  for (TokenRule *R : Openers) {
    R->Closer = Closer;
    R->Does.What = Effect::Kind::Skip;
    R->Does.Steps.clear();
  }
  llvm::erase_if(Rules,
                 [&](const TokenRule &R) { return R.Does.Mode == Mode; });
}

void antlr::findNestedComments(PatternSet &Patterns,
                               std::vector<TokenRule> &Rules) {
  std::set<unsigned> Reentered;
  for (TokenRule &R : Rules) {
    if (R.Does.What == Effect::Kind::Skip && R.Does.Steps.empty())
      nestRecursive(Patterns, Rules, R);
    if (R.Does.Mode && onlyDoes(R, ModeStep::Kind::Push) &&
        R.Does.Steps.front().Mode == R.Does.Mode)
      Reentered.insert(R.Does.Mode);
  }
  for (unsigned Mode : Reentered)
    nestMode(Mode, Rules);
}
