//===- LineCost.h - Which way of reading a line is likelier -----*- C++ -*-===//
//
// A lost quote can often be put back in several places, all of which parse:
//
//   log("size, n);      log("size", n);      log("size, n");
//
// Kinds of token say little about that, so this prices the characters. Text is
// likely code if the file uses its names and spaces it so. It is unlikely to be
// in a literal if it has marks, and above all a bracket with no partner.
//
//===----------------------------------------------------------------------===//

#ifndef LLGEN_LIB_REPAIR_TEXT_LINECOST_H
#define LLGEN_LIB_REPAIR_TEXT_LINECOST_H

#include "../Ranked/Surroundings.h"
#include "GapHabits.h"

#include <unordered_set>

namespace llgen::detail {

class LineCost {
public:
  /// Learns from the surroundings, except the tokens [\p Skip, \p SkipEnd).
  LineCost(Machine &M, const Surroundings &Text, const BracketRoles &Roles,
           std::uint32_t Skip, std::uint32_t SkipEnd);

  /// What text that is no token costs, besides its characters.
  static constexpr int InvalidCost = 12 * Nat;

  /// How unlikely \p Line is, in 1/32 nat, when it is lexed from \p Mode.
  /// If it \p IsCut, it may end in the middle of a token.
  int of(std::string_view Line, std::uint32_t Mode, bool IsCut);

private:
  int ofName(std::string_view Name, char Next) const;
  int ofProse(std::string_view Text) const;
  int ofQuoted(std::string_view Text) const;
  int ofSequel(TokenKind Older, TokenKind Last, const Lexeme &Next,
               std::string_view Line) const;
  int ofGap(TokenKind Left, TokenKind Right, std::string_view Between) const;

  const Tables &T;
  const Surroundings &Around;
  const BracketRoles &Brackets;
  TokenSource Rules;
  GapHabits Gaps;
  /// The hashes of the names and literals that the file uses.
  std::unordered_set<std::uint32_t> Known;
};

} // namespace llgen::detail

#endif // LLGEN_LIB_REPAIR_TEXT_LINECOST_H
