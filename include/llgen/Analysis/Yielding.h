//===- Yielding.h - The forks that %newline settles -------------*- C++ -*-===//
//
// With `Statement ::= Sum ( ";" | %newline )`, a `+` after a sum may go on with
// it, or start the next statement. But a stack that passes %newline yields to
// any that takes the token without it, so the parser need not fork there.
//
//===----------------------------------------------------------------------===//

#ifndef LLGEN_ANALYSIS_YIELDING_H
#define LLGEN_ANALYSIS_YIELDING_H

#include "llgen/Analysis/Sets.h"

namespace llgen {

/// Adds to Production::Outranked the tokens on which it is sure to yield. That
/// changes no result, only the parser's speed.
void settleByYielding(const Grammar &G, BNF &B, const Sets &S);

} // namespace llgen

#endif // LLGEN_ANALYSIS_YIELDING_H
