//===- Lookahead.h - The automata that decide forks -------------*- C++ -*-===//
//
// A fork has two or more sides: the Then of each GuardTest::Fork in a run of
// them, and last the Else of the final one. The fast path picks a side with an
// automaton over the tokens ahead, which lib/Tables/Lookahead builds. For
//
//   Expr ::= "(" Names ")" "->" Expr | "(" Expr ")" ;
//
// it reads `(`, skips past the matching `)`, and stops at the token after that.
//
//===----------------------------------------------------------------------===//

#ifndef LLGEN_RUNTIME_DETAIL_PROGRAM_LOOKAHEAD_H
#define LLGEN_RUNTIME_DETAIL_PROGRAM_LOOKAHEAD_H

#include "llgen/Runtime/Token.h"

#include <cstdint>

namespace llgen::detail {

/// What looking ahead says of a fork.
enum class Verdict : std::uint32_t {
  GiveUp,  ///< No side can go on, or the fast path has no steps left.
  Unknown, ///< The automaton cannot tell, so a trial must.
  Guarded, ///< The last side, where that is a guard and not a production.
  /// The first production of the fork's nonterminal. The others follow.
  FirstProduction,
};

struct LookState {
  enum Kind : std::uint8_t {
    Stop, ///< Arg is the Verdict.
    Read, ///< Reads a token, and goes where row Arg says.
    Skip, ///< Passes the closer of the innermost open bracket.
    Ask,  ///< Goes on by a return address on the parser's stack.
  };
  Kind Does = Stop;
  std::uint32_t Arg = 0;

  static LookState stop(Verdict V) {
    return {Stop, static_cast<std::uint32_t>(V)};
  }
  Verdict verdict() const { return Verdict{Arg}; }

  static LookState decode(std::uint32_t Word) {
    return {static_cast<Kind>(Word & 3), Word >> 2};
  }
  std::uint32_t encode() const { return Arg << 2 | Does; }
};

/// What a terminal does to the depth of brackets.
enum class Nesting : std::uint8_t { None, Opens, Closes };

/// What the written rules say of a terminal and brackets. Lookbehind reads it.
struct BracketRole {
  Nesting Does = Nesting::None;
  /// The opener that is the innermost one wherever it stands, or else EndKind.
  TokenKind Within = EndKind;

  static BracketRole decode(std::uint32_t Word) {
    return {static_cast<Nesting>(Word & 3), static_cast<TokenKind>(Word >> 2)};
  }
  std::uint32_t encode() const {
    return std::uint32_t{Within} << 2 | static_cast<std::uint32_t>(Does);
  }
};

} // namespace llgen::detail

#endif // LLGEN_RUNTIME_DETAIL_PROGRAM_LOOKAHEAD_H
