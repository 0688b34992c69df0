//===- Lower.h - Written rules to plain productions -------------*- C++ -*-===//

#ifndef LLGEN_TRANSFORM_LOWER_H
#define LLGEN_TRANSFORM_LOWER_H

#include "llgen/Grammar/BNF.h"

namespace llgen {

struct LowerOptions {
  /// Lower EBNF only: leave left recursion and common prefixes as written.
  bool Strict = false;
};

BNF lower(const Grammar &G, const LowerOptions &Options);

} // namespace llgen

#endif // LLGEN_TRANSFORM_LOWER_H
