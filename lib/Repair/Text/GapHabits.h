//===- GapHabits.h - How a file spaces its tokens ---------------*- C++ -*-===//

#ifndef LLGEN_LIB_REPAIR_TEXT_GAPHABITS_H
#define LLGEN_LIB_REPAIR_TEXT_GAPHABITS_H

#include "../Brackets.h"

#include <map>

namespace llgen::detail {

/// Counts the gaps in a stretch of tokens, by the kinds on their two sides.
class GapHabits {
public:
  /// Reads the tokens [\p From, \p To), except those in [\p Skip, \p SkipEnd).
  /// The gap before token \p Skip does not count either.
  GapHabits(Machine &M, const BracketRoles &Roles, std::uint32_t From,
            std::uint32_t To, std::uint32_t Skip, std::uint32_t SkipEnd);

  /// Whether a blank usually parts these two on a line, if anything shows it.
  std::optional<bool> hasBlank(TokenKind Left, TokenKind Right) const;
  /// Whether a line usually ends between them, if anything shows it.
  std::optional<bool> hasLineEnd(TokenKind Left, TokenKind Right) const;
  /// Whether \p Kind is used, and yet starts no line.
  bool neverStartsLine(TokenKind Kind) const;

private:
  struct Tally {
    unsigned Empty = 0, Blank = 0, LineEnd = 0;
  };
  /// Stands for every name and literal, and for any token at all.
  static constexpr TokenKind Operand = EndKind, Anything = InvalidKind;

  TokenKind classOf(TokenKind Kind) const {
    return T.isLiteral(Kind) ? Kind : Operand;
  }
  Tally tally(TokenKind Left, TokenKind Right) const;
  bool clingsLeft(TokenKind Kind) const;
  bool clingsRight(TokenKind Kind) const;

  const Tables &T;
  const BracketRoles &Brackets;
  std::map<std::pair<TokenKind, TokenKind>, Tally> Tallies;
};

} // namespace llgen::detail

#endif // LLGEN_LIB_REPAIR_TEXT_GAPHABITS_H
