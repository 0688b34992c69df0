//===- Shortest.h - Shortest strings and paths ------------------*- C++ -*-===//

#ifndef LLGEN_LIB_ANALYSIS_SHORTEST_H
#define LLGEN_LIB_ANALYSIS_SHORTEST_H

#include "llgen/Grammar/BNF.h"

namespace llgen {

/// A number of tokens. Shortest strings can be exponentially long, so sums
/// stop growing just below NoString.
using Length = std::uint32_t;
inline constexpr Length NoString = ~Length{0};

inline Length addLengths(Length A, Length B) {
  if (A == NoString || B == NoString)
    return NoString;
  return std::min<std::uint64_t>(std::uint64_t{A} + B, NoString - 1);
}

/// The shortest string that each nonterminal derives.
struct ShortestStrings {
  /// \p Fine adds to the length of each production that is best avoided.
  explicit ShortestStrings(
      const BNF &B,
      llvm::function_ref<Length(const Production &)> Fine = nullptr);

  Length lengthOf(const Item &I) const {
    return I.isNonterminal() ? Lengths[I.nonterminal()] : I.isTerminal();
  }

  /// NoString for a nonterminal that derives none.
  IndexedVector<NonterminalId, Length> Lengths;
  /// The production that starts the derivation.
  IndexedVector<NonterminalId, ProductionId> Via;
  /// The first token of the string, unless it is empty.
  IndexedVector<NonterminalId, std::optional<TerminalId>> Openings;
  /// By production, its fine.
  IndexedVector<ProductionId, Length> Fines;
};

/// A place in a production.
struct Site {
  ProductionId In{};
  unsigned Index = 0;
};

/// One step of a path through the grammar, by way of the item at a site.
struct PathEdge {
  /// Nothing for the first step.
  std::optional<NonterminalId> From;
  NonterminalId To{};
  Length Cost = NoString;
  /// Nothing for the step into a start rule.
  std::optional<Site> At;
};

/// By nonterminal, the last step of a shortest path to it, with the cost of the
/// whole path.
using Paths = IndexedVector<NonterminalId, PathEdge>;

Paths shortestPaths(const BNF &B, const std::vector<PathEdge> &Steps);

/// The steps into the start rules.
std::vector<PathEdge> startSteps(const Grammar &G);

/// By nonterminal, the shortest text around it in a sentence.
Paths shortestContexts(const Grammar &G, const BNF &B,
                       const ShortestStrings &Shortest);

} // namespace llgen

#endif // LLGEN_LIB_ANALYSIS_SHORTEST_H
