//===- Lower.h - Written rules to plain productions -------------*- C++ -*-===//

#ifndef LLGEN_TRANSFORM_LOWER_H
#define LLGEN_TRANSFORM_LOWER_H

#include "llgen/Grammar/BNF.h"
#include "llgen/Grammar/Reporter.h"

namespace llgen {

struct LowerOptions {
  /// Lower EBNF only: leave left recursion and common prefixes as written.
  bool Strict = false;
};

/// Returns nothing after an error. Left recursion that it cannot remove is
/// none: that stays in the result, for checkCycles() to report.
std::optional<BNF> lower(const Grammar &G, const LowerOptions &Options,
                         Reporter &Report);

/// The same for a grammar that cannot have such an error, since it has no bans,
/// nothing lazy and no `%lookahead auto`.
BNF lower(const Grammar &G, const LowerOptions &Options);

/// Warns of each operator that \p B, lowered from \p G, does not group by the
/// level of precedence that it is written with.
void checkPrecedence(const Grammar &G, const BNF &B, Reporter &Report);

} // namespace llgen

#endif // LLGEN_TRANSFORM_LOWER_H
