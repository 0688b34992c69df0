//===- Operators.h - Left recursion and precedence --------------*- C++ -*-===//

#ifndef LLGEN_LIB_TRANSFORM_OPERATORS_H
#define LLGEN_LIB_TRANSFORM_OPERATORS_H

#include "Corners.h"

namespace llgen::transform {

/// A rule's alternatives, by whether they start with the rule itself.
struct SplitRule {
  std::vector<Sequence> Primaries;
  /// `Reopen items Close`, without the left operand. Empty unless the rule is
  /// left-recursive and also has a way to start.
  std::vector<Sequence> Operators;
};

SplitRule splitLeftRecursion(const Grammar &G, RuleId R);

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

} // namespace llgen::transform

#endif // LLGEN_LIB_TRANSFORM_OPERATORS_H
