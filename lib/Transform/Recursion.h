//===- Recursion.h - Finding and splitting left recursion -------*- C++ -*-===//

#ifndef LLGEN_LIB_TRANSFORM_RECURSION_H
#define LLGEN_LIB_TRANSFORM_RECURSION_H

#include "Sequence.h"

#include "llvm/ADT/ArrayRef.h"

#include <map>

namespace llgen::transform {

/// The alternatives of rules that can start one another, or of one rule, sorted
/// by whether they start with one of those rules. Each list is in file order.
struct Recursion {
  /// The alternatives that start otherwise.
  std::vector<Sequence> Primaries;
  /// By left operand, `Reopen items Close` for each that starts with it.
  std::map<RuleId, std::vector<Sequence>> Rounds;
};

/// Each set of rules that can start one another, in ascending order. A rule
/// counts as the start of an alternative only if nothing is written before it.
std::vector<std::vector<RuleId>> findRecursiveRules(const Grammar &G);

/// Splits the alternatives of \p Members, which are in ascending order. If that
/// leaves no way to start, it leaves them as written, among the primaries.
Recursion splitRecursion(const Grammar &G, llvm::ArrayRef<RuleId> Members);

} // namespace llgen::transform

#endif // LLGEN_LIB_TRANSFORM_RECURSION_H
