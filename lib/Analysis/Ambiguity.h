//===- Ambiguity.h - Sentences with two readings ----------------*- C++ -*-===//

#ifndef LLGEN_LIB_ANALYSIS_AMBIGUITY_H
#define LLGEN_LIB_ANALYSIS_AMBIGUITY_H

#include "Examples.h"
#include "llgen/Analysis/Derivation.h"
#include "llgen/Analysis/StackPool.h"

namespace llgen {

struct Ambiguity {
  std::vector<TerminalId> Tokens;
  /// They agree up to the choice, where the first takes the winner.
  DerivationPair Readings;
};

/// Looks for ambiguous sentences. All its searches share one budget, so a
/// grammar with any number of conflicts costs little.
class AmbiguityFinder {
public:
  AmbiguityFinder(const Grammar &G, const BNF &B, const Sets &S)
      : B(B), S(S), Examples(G, B), Shortest(B), Stacks(B) {}

  /// Finding nothing proves nothing.
  std::optional<Ambiguity> find(const Clash &C);

private:
  using StackPair = std::array<StackPool::Id, 2>;

  /// Both parsers after the same tokens, and the expansion that led here.
  struct State {
    StackPair Stack;
    Length Read;
    std::size_t Parent;
    unsigned Side;
    ProductionId By;
  };

  std::optional<Ambiguity> findAfter(const Clash &C, ProductionId Leader);
  std::optional<std::size_t> unify(std::vector<State> &States);
  bool readCommonTokens(State &At) const;
  bool canStartAlike(StackPair Both) const;
  bool deriveShortest(Item Symbol, Derivation &Out) const;
  std::vector<TerminalId> tokensOf(const Derivation &Steps);

  const BNF &B;
  const Sets &S;
  ExampleFinder Examples;
  ShortestStrings Shortest;
  StackPool Stacks;
  std::size_t Budget = 200000;
};

} // namespace llgen

#endif // LLGEN_LIB_ANALYSIS_AMBIGUITY_H
