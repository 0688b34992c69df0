//===- Scorer.h - How likely a repair is to be what was meant ---*- C++ -*-===//

#ifndef LLGEN_LIB_REPAIR_RANKED_SCORER_H
#define LLGEN_LIB_REPAIR_RANKED_SCORER_H

#include "Candidate.h"
#include "llgen/Repair/Probe.h"

namespace llgen::detail {

class Scorer {
public:
  Scorer(Machine &Stuck, const Surroundings &Text, const BracketRoles &Pairs,
         const Outline &Shape);

  /// Lower is likelier. It takes no account of whether \p C parses.
  int cost(const Candidate &C);
  /// The features of the candidate last given to cost().
  const std::vector<FeatureValue> &features() const { return Features; }
  int weight(const Feature &Key) const;
  int weigh(const std::vector<FeatureValue> &Terms) const;
  /// The part of the cost of \p Changes that comes from the outline.
  int outlineCost(const Edits &Changes);

private:
  /// How unusual a run of tokens is, by each measure.
  struct Oddness {
    int Likelihood = 0, Kinds = 0, Names = 0, LineEnds = 0;
    int Margins = 0, Blanks = 0, Phrases = 0;
  };

  template <typename... Args>
  void add(int Value, FeatureType Type, Args... Arguments);
  template <typename... Args> void note(FeatureType Type, Args... Arguments) {
    add(Nat, Type, Arguments...);
  }

  void describePosition(const Candidate &C);
  void describeFinish(const Edit &E);
  void describeGroup(const Edit &E);
  void describeRewrite(const Candidate &C);
  Edit withoutLineEnd(Edit E) const;
  bool isAuthorsText(std::uint32_t Index) const;
  void describeText(const Edit &E);
  void describeEdit(const Edit &E);
  void describeInsertion(const Edit &E, std::size_t I);
  void describeDeletion(std::uint32_t Index);
  void describeReplacement(std::uint32_t Index, TokenKind To);
  void describeResult(const Candidate &C);
  void describeGroups(const Edits &Changes);
  std::pair<int, int> costOfGroups();
  void describeOutline(const Edits &Changes);

  void spell(const Edits &Changes, std::int64_t From, std::int64_t To);
  void placeLineBreak(std::size_t First, Whitespace &Pending);
  Oddness oddnessAt(const std::vector<Place> &Run, std::size_t I) const;
  void placeBlanks(std::size_t First);
  bool isUnfamiliar(TokenKind Kind) const;
  TokenKind openerAt(std::uint32_t Index);
  std::uint16_t wordAt(std::int64_t Index) const;
  bool areAlike(TokenKind From, TokenKind To) const;
  unsigned distanceClass(std::uint32_t Index) const;

  Machine &M;
  const Tables &T;
  const Surroundings &Around;
  const BracketRoles &Brackets;
  const Outline &Lines;
  const BlockRoles &Blocks;
  const LineRoles &Roles;
  std::uint32_t Error;
  Packed Weights, Grams;
  std::vector<FeatureValue> Features;
  std::vector<bool> IsValueWord = findValueWords(T);
  /// The edited tokens with their context, as spell() leaves them.
  std::vector<Place> Spelt;
  Folder Folds;
  /// What costOfGroups() has given for ranges of unedited tokens, and what
  /// openerAt() has given.
  std::map<std::pair<std::int64_t, std::int64_t>, std::pair<int, int>>
      UneditedGroups;
  std::map<std::uint32_t, TokenKind> Openers;
  /// By token from Around.begin() on, filled on demand.
  std::vector<std::optional<Oddness>> Unedited;
};

} // namespace llgen::detail

#endif // LLGEN_LIB_REPAIR_RANKED_SCORER_H
