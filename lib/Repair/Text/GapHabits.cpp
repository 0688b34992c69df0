//===- GapHabits.cpp - How a file spaces its tokens -----------------------===//

#include "GapHabits.h"

namespace llgen::detail {

GapHabits::GapHabits(Machine &M, const BracketRoles &Roles, std::uint32_t From,
                     std::uint32_t To, std::uint32_t Skip,
                     std::uint32_t SkipEnd)
    : T(M.tables()), Brackets(Roles) {
  std::optional<Lexeme> Last;
  for (std::uint32_t I = From; I < To && M.isAvailable(I); ++I) {
    Lexeme Next = M.lexeme(I);
    if (Next.Kind == EndKind)
      break;
    if (M.isLine(I))
      continue;
    if (Next.Kind == InvalidKind || isInserted(Next) ||
        (I >= Skip && I < SkipEnd)) {
      Last.reset();
      continue;
    }
    if (std::optional<Lexeme> Left = std::exchange(Last, Next);
        Left && I != Skip) {
      Gap Between = gapBetween(T.Lex, M.source(), *Left, Next);
      TokenKind A = classOf(Left->Kind), B = classOf(Next.Kind);
      for (auto Key : {std::pair(A, B), {A, Anything}, {Anything, B}}) {
        Tally &Count = Tallies[Key];
        ++(Between == Gap::Empty   ? Count.Empty
           : Between == Gap::Blank ? Count.Blank
                                   : Count.LineEnd);
      }
    }
  }
}

GapHabits::Tally GapHabits::tally(TokenKind Left, TokenKind Right) const {
  auto Found = Tallies.find({Left, Right});
  return Found == Tallies.end() ? Tally() : Found->second;
}

/// Whether \p Kind is a mark that is usually written against the token before.
bool GapHabits::clingsLeft(TokenKind Kind) const {
  return T.isSeparator(Kind) || (Brackets.closes(Kind) && !T.isKeyword(Kind));
}
bool GapHabits::clingsRight(TokenKind Kind) const {
  return Brackets.opens(Kind) && !T.isKeyword(Kind);
}

static std::optional<bool> majority(unsigned For, unsigned Against) {
  return For == Against ? std::nullopt : std::optional(For > Against);
}

/// If the pair is not seen, the side that has more say in spacing decides: a
/// comma has more than an operator, and an operator more than a name.
std::optional<bool> GapHabits::hasBlank(TokenKind Left, TokenKind Right) const {
  auto Usual = [&](TokenKind A, TokenKind B) {
    Tally Count = tally(A, B);
    return majority(Count.Blank, Count.Empty);
  };
  if (std::optional<bool> Seen = Usual(classOf(Left), classOf(Right)))
    return Seen;
  if (clingsLeft(Right))
    return Usual(Anything, Right).value_or(false);
  if (clingsRight(Left))
    return Usual(Left, Anything).value_or(false);
  if (T.isKeyword(Left) || (T.isKeyword(Right) && !T.isLiteral(Left)))
    return true;
  bool IsAfterMark = T.isLiteral(Left) && !Brackets.closes(Left);
  if (T.isKeyword(Right))
    return !IsAfterMark || Usual(Left, Anything).value_or(true);
  // An operator has the same gap on its two sides.
  TokenKind Mark = IsAfterMark ? Left : Right;
  if (!T.isLiteral(Mark))
    return std::nullopt;
  std::optional<bool> Before = Usual(Anything, Mark),
                      After = Usual(Mark, Anything);
  if (IsAfterMark)
    return After || T.isSeparator(Mark) ? After : Before;
  return Before || Brackets.opens(Mark) ? Before : After;
}

std::optional<bool> GapHabits::hasLineEnd(TokenKind Left,
                                          TokenKind Right) const {
  Tally Count = tally(classOf(Left), classOf(Right));
  return majority(Count.LineEnd, Count.Empty + Count.Blank);
}

bool GapHabits::neverStartsLine(TokenKind Kind) const {
  Tally Count = tally(Anything, classOf(Kind));
  return !Count.LineEnd && Count.Empty + Count.Blank;
}

} // namespace llgen::detail
