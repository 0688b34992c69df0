//===- Profile.h - What lookahead costs on an input -------------*- C++ -*-===//

#ifndef LLGEN_RUNTIME_DETAIL_FASTPATH_PROFILE_H
#define LLGEN_RUNTIME_DETAIL_FASTPATH_PROFILE_H

#include "llgen/Runtime/Detail/Language.h"

#include <map>
#include <optional>

namespace llgen::detail {

/// The choices of one nonterminal that the predict table did not settle alone.
struct ChoiceCounts {
  enum Method { Guard, Trust, Automaton, Trial, NumMethods };
  /// How many choices each method made.
  std::uint64_t Made[NumMethods] = {};
  /// How many tokens ahead they looked, in all and at the most.
  std::uint64_t Distance = 0, MaxDistance = 0;

  std::uint64_t total() const {
    return Made[Guard] + Made[Trust] + Made[Automaton] + Made[Trial];
  }
};

struct FastPathProfile {
  enum class Failure {
    Refused, ///< The input has an error, or a trusted side was the wrong one.
    OutOfSteps,
    TooDeep,
    Encoding, ///< The grammar says %utf8, and the input is not.
  };

  std::map<NonterminalId, ChoiceCounts> Choices;
  std::uint64_t NumTokens = 0;
  /// Those that automata and trials took.
  std::uint64_t Steps = 0;
  /// Why the fast path gave up, if it did, and at which offset.
  std::optional<Failure> GaveUp;
  std::uint32_t Offset = 0;
};

/// Checks the input with the table parser, and counts as it goes.
FastPathProfile profileFastPath(const FastJob &Job);

} // namespace llgen::detail

#endif // LLGEN_RUNTIME_DETAIL_FASTPATH_PROFILE_H
