//===- Recursion.h - Patterns that use themselves ---------------*- C++ -*-===//
//
// A rule that uses a recursive fragment stays out of the DFA. It becomes an NFA
// with calls, which the runtime's RecursiveMatcher runs.
//
//===----------------------------------------------------------------------===//

#ifndef LLGEN_LIB_LEX_RECURSION_H
#define LLGEN_LIB_LEX_RECURSION_H

#include "Regex.h"
#include "llgen/Lex/Automaton.h"

#include "llvm/ADT/ArrayRef.h"
#include "llvm/ADT/DenseMap.h"

namespace llgen::lex {

/// Walks the parts of expressions that can come before their first character.
class LeftEdges {
public:
  /// Unlike Regex::MatchesEmpty, this looks into calls.
  bool canBeEmpty(const Regex &R);

  /// A Call that the walk has reached from within its callee, if there is one.
  const Regex *Cyclic = nullptr;

private:
  /// Nothing stands for an expression that is being walked.
  llvm::DenseMap<const Regex *, std::optional<bool>> Known;
};

/// Puts the recursive ones of \p Patterns into Automaton::Recursion. Returns
/// false if they are too large.
bool buildRecursion(const Grammar &G, llvm::ArrayRef<Pattern> Patterns,
                    const RegexPool &Pool, Automaton &Out, Reporter &Report);

} // namespace llgen::lex

#endif // LLGEN_LIB_LEX_RECURSION_H
