//===- Probe.h - A trainer's view of ranked repair --------------*- C++ -*-===//

#ifndef LLGEN_REPAIR_PROBE_H
#define LLGEN_REPAIR_PROBE_H

#include "llgen/Repair/Model.h"

namespace llgen::detail {

struct FeatureValue {
  Feature Key;
  int Value = 0;
};

/// A sure repair costs at least so much less than any other. A lead of more
/// than FullLead is not searched for.
inline constexpr int MinLead = 2 * Nat, FullLead = 5 * Nat;

/// The features that say how much to doubt a winner with \p Features, which
/// cost \p Score and are \p Lead ahead of the runner-up. It is sure if their
/// weighted sum is not positive. Returns nothing for one that is never sure.
std::optional<std::vector<FeatureValue>>
describeDoubt(const std::vector<FeatureValue> &Features, int Score, int Lead);

/// A hash of a sentence's token kinds: how repairs are compared.
inline std::uint64_t hashKind(std::uint64_t Hash, TokenKind Kind) {
  return (Hash + Kind + 1) * 0x9E3779B97F4A7C15 ^ Hash >> 29;
}

struct RankingProbe {
  struct Contender {
    std::vector<FeatureValue> Features;
    /// The part of the cost that no weight changes.
    int Penalty = 0;
    /// The whole input after this repair alone, by hashKind. Line tokens are
    /// left out, since only a lexer can tell them.
    std::uint64_t Outcome = 0;
    std::vector<FixIt> Fixes;
  };

  /// Stands in for the grammar's model.
  std::optional<PackedModel> Model;
  /// Whether to search widely at the first error and fill Contenders.
  bool Collect = false;
  std::vector<Contender> Contenders;
};

} // namespace llgen::detail

#endif // LLGEN_REPAIR_PROBE_H
