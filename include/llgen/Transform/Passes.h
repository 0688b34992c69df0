//===- Passes.h - Rewriting a grammar into another grammar ------*- C++ -*-===//
//
// Each pass keeps the token strings that the start rules derive, and warns of
// whatever else it loses. A pass that fails reports an error and returns false,
// leaving the grammar unfit for use.
//
//===----------------------------------------------------------------------===//

#ifndef LLGEN_TRANSFORM_PASSES_H
#define LLGEN_TRANSFORM_PASSES_H

#include "llgen/Grammar/Grammar.h"
#include "llgen/Grammar/Reporter.h"

namespace llgen {

/// The code of the error for a result that would be too large.
inline constexpr const char *RewriteLimitCode = "rewrite-limit";

/// Replaces groups, options and loops with rules.
bool convertToBNF(Grammar &G, Reporter &Report);

/// Leaves no rule that can start with itself, whether directly, through other
/// rules, or after something that can be empty.
bool removeLeftRecursion(Grammar &G, Reporter &Report);

/// Gives alternatives that start alike one copy of their common prefix.
bool leftFactor(Grammar &G, Reporter &Report);

/// Removes the rules that derive no string, and the alternatives that need
/// them.
bool removeUnproductive(Grammar &G, Reporter &Report);

/// Removes the rules and tokens that are part of no sentence.
bool removeUseless(Grammar &G, Reporter &Report);

} // namespace llgen

#endif // LLGEN_TRANSFORM_PASSES_H
