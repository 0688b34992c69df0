//===- Outranked.h - The forks that precedence settles ----------*- C++ -*-===//
//
// After the `b` of `a + b * c`, the operand's loop can take the `*`, or end and
// leave it to the loop around it. Precedence has chosen the first, so the
// parser need not fork.
//
// But precedence only ranks one operator against another. In `List<a + b>` the
// `>` may be an operator, or follow the whole expression, and only the rest of
// the input can tell. So the way out of a loop loses just those tokens that can
// follow it for no other reason than that a loop of its own family takes them.
//
//===----------------------------------------------------------------------===//

#ifndef LLGEN_ANALYSIS_OUTRANKED_H
#define LLGEN_ANALYSIS_OUTRANKED_H

#include "llgen/Analysis/Sets.h"

namespace llgen {

/// Under `%lookahead auto`, fills in Production::Outranked. This may renumber
/// the productions, but \p S stays true of \p B.
void settleByPrecedence(BNF &B, const Sets &S);

} // namespace llgen

#endif // LLGEN_ANALYSIS_OUTRANKED_H
