//===- Candidates.h - The productions that a choice leaves ------*- C++ -*-===//

#ifndef LLGEN_ANALYSIS_CANDIDATES_H
#define LLGEN_ANALYSIS_CANDIDATES_H

#include "llgen/Grammar/BNF.h"

#include "llvm/ADT/ArrayRef.h"

namespace llgen {

/// A token as a choice sees it.
struct InputToken {
  TerminalId Kind{};
  detail::Gap Before = detail::Gap::Blank;

  bool operator<(const InputToken &Other) const {
    return std::tie(Kind, Before) < std::tie(Other.Kind, Other.Before);
  }
};

struct Candidates {
  /// In order of priority. Only a fork leaves more than one.
  llvm::SmallVector<ProductionId, 2> Productions;
  /// Whether a %peek looks past the known tokens. Productions then means
  /// nothing.
  bool NeedsMoreTokens = false;
  /// Whether there is an %if on the way. It cannot run here, and is taken to
  /// hold only if no other production is left.
  bool AsksPredicate = false;
  /// Whether there is an %adjacent on the way.
  bool AsksGap = false;
};

/// What the parser of \p T does to expand \p N before the tokens \p Ahead.
Candidates findCandidates(const detail::Tables &T, NonterminalId N,
                          llvm::ArrayRef<InputToken> Ahead);

} // namespace llgen

#endif // LLGEN_ANALYSIS_CANDIDATES_H
