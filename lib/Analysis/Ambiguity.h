//===- Ambiguity.h - Sentences with two readings ----------------*- C++ -*-===//

#ifndef LLGEN_LIB_ANALYSIS_AMBIGUITY_H
#define LLGEN_LIB_ANALYSIS_AMBIGUITY_H

#include "PairSearch.h"
#include "Wording.h"
#include "llgen/Analysis/Conflicts.h"

namespace llgen {

/// Looks for ambiguous sentences. All its searches share one budget, so a
/// grammar with any number of conflicts costs little.
class AmbiguityFinder {
public:
  /// For one search, and for all together.
  static constexpr std::size_t MaxSteps = 4000, MaxTotalSteps = 400000;

  /// Under `%lookahead auto`, it finds only sentences on which the parser of
  /// \p Packed gives the first reading and could give the second. Otherwise it
  /// goes by the rules alone.
  AmbiguityFinder(const Grammar &G, const BNF &B, const Sets &S,
                  const PredictTable &Table, const detail::Tables &Packed);

  /// Searches for up to \p Steps steps. Finding nothing proves nothing.
  std::optional<Ambiguity> find(const Clash &C, std::size_t Steps = MaxSteps);
  /// Whether more steps would not have helped the last search.
  bool wasComplete() const { return Search.isComplete(); }
  bool isExhausted() const { return Budget == 0; }

private:
  /// A point of a parse: its stack, and how many tokens it has read.
  struct Point {
    StackPool::Id Stack = StackPool::Empty;
    std::uint32_t Position = 0;
  };

  bool deriveShortest(llvm::ArrayRef<Item> Items, Derivation &Out) const;
  std::optional<Ambiguity> complete(const Clash &C,
                                    const PairSearch::State &Merged,
                                    std::size_t &NumShared) const;
  bool readTokens(Ambiguity &Found, std::size_t NumShared);
  bool match(Point &At, llvm::ArrayRef<InputToken> Tokens) const;
  bool isAllowed(const Derivation &Reading, llvm::ArrayRef<InputToken> Tokens);
  Derivation parse(NonterminalId Start, llvm::ArrayRef<InputToken> Tokens,
                   std::size_t &Steps);
  bool confirm(Ambiguity &Found, std::size_t NumShared, std::size_t &Steps);
  void locate(Ambiguity &Found, std::size_t NumShared) const;

  const Grammar &G;
  const BNF &B;
  const detail::Tables &Packed;
  const RuleFinder Rules;
  PairSearch Search;
  /// By nonterminal, the shortest way to it from a start rule.
  const Paths Contexts;
  /// For running a sentence. The search has its own.
  StackPool Stacks;
  std::size_t Budget = MaxTotalSteps;
};

} // namespace llgen

#endif // LLGEN_LIB_ANALYSIS_AMBIGUITY_H
