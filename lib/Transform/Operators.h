//===- Operators.h - Which operators an operand takes -----------*- C++ -*-===//

#ifndef LLGEN_LIB_TRANSFORM_OPERATORS_H
#define LLGEN_LIB_TRANSFORM_OPERATORS_H

#include "Corners.h"

namespace llgen::transform {

/// What yacc does at the end of a rule when it could also shift the next token.
enum class Decision { Shift, Reduce, Refuse, Undecided };

Decision decide(const std::optional<Precedence> &Rule,
                const std::optional<Precedence> &Token);

/// A round of an operator loop, without the call that repeats it.
struct Operator {
  Production Round;
  llvm::BitVector Tokens;
  /// Its %prec, which stands in for a token that has no precedence.
  std::optional<Precedence> Fallback;
};

/// The rounds of \p Operators that an operand may take when it ends a rule of
/// precedence \p Context. Adds the tokens that %nonassoc bars to \p Refused.
std::vector<Production> selectOperators(const Grammar &G, Corners &Edges,
                                        const std::vector<Operator> &Operators,
                                        const Precedence &Context,
                                        std::vector<TerminalId> &Refused);

/// What an operand does at each operator, under `%lookahead auto`.
struct Selection {
  /// The rounds that it takes.
  std::vector<Sequence> Rounds;
  /// The tokens that start one which it takes only for want of a precedence.
  llvm::BitVector Undecided;
  /// As in Nonterminal.
  std::vector<TerminalId> Ranked, Refused;
  /// A %not for each operator that the operand must not end before, and the
  /// tokens that start those.
  Guard Bars;
  std::vector<TerminalId> Tested;
};

/// The counterpart of selectOperators(). \p Rounds have been through bind().
Selection selectRounds(const Grammar &G, Corners &Edges,
                       const std::vector<Sequence> &Rounds,
                       const Precedence &Context);

} // namespace llgen::transform

#endif // LLGEN_LIB_TRANSFORM_OPERATORS_H
