//===- Conflicts.h - Choices that one token does not decide -----*- C++ -*-===//

#ifndef LLGEN_ANALYSIS_CONFLICTS_H
#define LLGEN_ANALYSIS_CONFLICTS_H

#include "llgen/Analysis/Candidates.h"
#include "llgen/Analysis/Derivation.h"
#include "llgen/Analysis/Forks.h"
#include "llgen/Grammar/Reporter.h"

#include "llvm/ADT/ArrayRef.h"

namespace llgen {
namespace detail {
struct Tables;
} // namespace detail

/// A shortest sentence that takes one side of a choice on a given token.
struct Example {
  std::vector<TerminalId> Tokens;
  /// How many of the tokens come before the choice.
  std::size_t Position = 0;
};

/// An example for each production, with its token next. One is missing if it is
/// too long to show, or the search has reached its limit.
std::vector<std::optional<Example>>
findExamples(const Grammar &G, const BNF &B, const Sets &S,
             llvm::ArrayRef<std::pair<ProductionId, TerminalId>> Wanted);

/// Two productions of one choice that are predicted by the same tokens.
struct Clash {
  enum class Kind {
    FirstFirst,  ///< Both start with the token.
    FirstFollow, ///< One starts with it; the other is empty and it follows.
    BothEmpty,   ///< Both are empty and it follows.
  };
  /// The kind on Tokens.front(), which is also the token of the examples.
  Kind What = Kind::FirstFirst;
  ProductionId Winner{}, Loser{};
  /// Sorted.
  std::vector<TerminalId> Tokens;
  /// Missing if the shortest sentence is too long to show, or the search has
  /// reached its limit.
  std::optional<Example> WinnerExample, LoserExample;
  /// The loser, or a production that would read the token after it, if the
  /// winner leaves it no input at all.
  std::optional<ProductionId> NeverMatches;
};

/// The clashes of one written rule or group, however many copies of it lowering
/// has made.
struct Conflict {
  /// One of the copies.
  NonterminalId Choice{};
  std::vector<Clash> Clashes;
};

/// Says whether to leave out the conflicts of a rule on a token.
using ConflictFilter = llvm::function_ref<bool(RuleId, TerminalId)>;

/// The conflicts of the reachable rules, in source order. An overlap that a
/// guard or precedence settles is none, and nor is a fork. The clashes have no
/// examples and no NeverMatches yet.
std::vector<Conflict> findConflicts(const BNF &B, const Sets &S,
                                    const PredictTable &Table,
                                    ConflictFilter Omits = nullptr);

/// The same, with those filled in.
std::vector<Conflict> explainConflicts(const Grammar &G, const BNF &B,
                                       const Sets &S, const PredictTable &Table,
                                       ConflictFilter Omits = nullptr);

/// The clashes whose loser can never match, in each conflict that stands for
/// several choices. `%expect` counts such a conflict once, so an author who
/// accepts one of its choices may not know of the others.
std::vector<Clash> findHiddenLosers(const Grammar &G, const BNF &B,
                                    const PredictTable &Table,
                                    llvm::ArrayRef<Conflict> Conflicts);

/// A sentence that can take either side of a choice.
struct Ambiguity {
  /// The two sides, and all the tokens that predict both.
  Clash Sides;
  /// The last is the end of input.
  std::vector<InputToken> Tokens;
  /// How many of the tokens come before the choice.
  std::size_t Position = 0;
  /// They agree up to the choice, where the first takes the winner.
  DerivationPair Readings;
  /// The written alternative, or way out, that each of them takes there.
  std::array<Range, 2> Taken = {};
  /// The rule in which the second is written, and the choice's place in it.
  RuleId In{};
  Range Where = {};

  TerminalId token() const { return Tokens[Position].Kind; }
};

/// The forks for which a bounded search finds such a sentence, in source order.
/// The first reading of each is the one that the parser of \p Packed gives.
/// \p Omits is asked about the rule of the choice, and about Ambiguity::In.
std::vector<Ambiguity> findAmbiguities(const Grammar &G, const BNF &B,
                                       const Sets &S, const PredictTable &Table,
                                       const detail::Tables &Packed,
                                       ConflictFilter Omits = nullptr);

/// The kind of \p C on the token \p On.
Clash::Kind classifyClash(const BNF &B, const Sets &S, const Clash &C,
                          TerminalId On);

/// "FIRST/FIRST", "FIRST/FOLLOW" or "FOLLOW/FOLLOW".
llvm::StringRef kindName(Clash::Kind What);

/// What the reports below are made from.
struct ChoiceFacts {
  const Grammar &G;
  const BNF &B;
  const Sets &S;
  const PredictTable &Table;
  /// Its lexer and terminals spell the examples.
  const detail::Tables &Packed;
  llvm::ArrayRef<UnforkedChoice> Unforked;
  bool IsStrict;
};

/// Warns of each conflict that no %expect names, unless `%expect N` has their
/// number, and of each token in an %expect that names none.
void reportConflicts(const ChoiceFacts &Facts, Reporter &Report);

/// Warns of each choice that findAmbiguities() has and no %expect names.
void reportAmbiguities(const ChoiceFacts &Facts, Reporter &Report);

} // namespace llgen

#endif // LLGEN_ANALYSIS_CONFLICTS_H
