//===- ErrorChoices.h - Choices on the error token --------------*- C++ -*-===//
//
// yacc shifts `error` first, and lets the token after it choose the rule. So it
// has no conflict between the two alternatives that start with "(" here:
//
//   exp  ::= "(" exps ")" | "(" error ")" | ... ;
//   exps ::= error ";" exp | ... ;
//
// A top-down parser has to choose before `error`. It gets the same result from
// a guard, here `%peek(error ";")` on the way into `exps`. Only a repair puts
// `error` in the input, so valid input never tests such a guard.
//
//===----------------------------------------------------------------------===//

#ifndef LLGEN_ANALYSIS_ERRORCHOICES_H
#define LLGEN_ANALYSIS_ERRORCHOICES_H

#include "llgen/Analysis/Sets.h"

namespace llgen {

/// Adds a guard to each choice on `error` that the token after it decides. This
/// renumbers the productions, but \p S stays true of \p B.
void settleErrorChoices(const Grammar &G, BNF &B, const Sets &S);

} // namespace llgen

#endif // LLGEN_ANALYSIS_ERRORCHOICES_H
