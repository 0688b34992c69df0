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

BNF lower(const Grammar &G, const LowerOptions &Options);

/// Warns of each operator that \p B, lowered from \p G, does not group by the
/// level of precedence that it is written with.
void checkPrecedence(const Grammar &G, const BNF &B, Reporter &Report);

} // namespace llgen

#endif // LLGEN_TRANSFORM_LOWER_H
