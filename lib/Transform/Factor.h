//===- Factor.h - Left factoring --------------------------------*- C++ -*-===//

#ifndef LLGEN_LIB_TRANSFORM_FACTOR_H
#define LLGEN_LIB_TRANSFORM_FACTOR_H

#include "Sequence.h"

namespace llgen::transform {

/// One or more sequences that start alike.
struct Branch {
  /// What they share, or all of a sequence that stands alone.
  Sequence Prefix;
  /// What is left of each, with those that read nothing last.
  std::vector<Sequence> Rests;
};

/// Merges the sequences that start with the same symbols, in the place of the
/// first. The rests of a branch may have prefixes of their own to factor.
std::vector<Branch> factor(const Grammar &G, std::vector<Sequence> Sequences);

} // namespace llgen::transform

#endif // LLGEN_LIB_TRANSFORM_FACTOR_H
