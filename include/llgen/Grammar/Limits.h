//===- Limits.h - How large a grammar may be --------------------*- C++ -*-===//

#ifndef LLGEN_GRAMMAR_LIMITS_H
#define LLGEN_GRAMMAR_LIMITS_H

#include "llgen/Grammar/Grammar.h"
#include "llgen/Grammar/Reporter.h"

namespace llgen::limits {

/// Tokens and rules together. A token's kind has 16 bits.
inline constexpr std::size_t MaxSymbols = 65535;
/// Distinct label names, and top-level alternatives. A tree's node has 12 and
/// 17 bits for them.
inline constexpr std::size_t MaxLabels = 4095;
inline constexpr std::size_t MaxAlternatives = 131071;
/// Of groups. Passes recurse on them, so readers check it as they go.
inline constexpr std::size_t MaxNesting = 256;

/// Reports each of these that \p G exceeds, at the first part that is too many.
/// Returns whether there is none.
bool checkCounts(const Grammar &G, Reporter &Report);

/// Reports the group that is one deeper than MaxNesting.
void reportNesting(Range Opener, Reporter &Report);

} // namespace llgen::limits

#endif // LLGEN_GRAMMAR_LIMITS_H
