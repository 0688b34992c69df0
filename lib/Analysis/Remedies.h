//===- Remedies.h - Advice on settling a conflict ---------------*- C++ -*-===//

#ifndef LLGEN_LIB_ANALYSIS_REMEDIES_H
#define LLGEN_LIB_ANALYSIS_REMEDIES_H

#include "Continuations.h"
#include "llgen/Analysis/Conflicts.h"

namespace llgen {

/// Says how to change the written grammar so that a clash goes away.
class Remedies {
public:
  Remedies(const Grammar &G, const BNF &B, const Sets &S)
      : G(G), B(B), S(S), Ahead(B, S) {}

  /// The advice, at the part that it is about.
  Note find(const Clash &C);

  /// How to get the other tree, where a fork between the sides is ambiguous.
  std::string forAmbiguity(const Clash &C) const;

private:
  /// A call of a left-recursive rule that one of its own operators can follow.
  struct Follower {
    Site At;
    /// Whether the production has to read something after the call.
    bool IsInMiddle;
  };

  const Nonterminal &choiceOf(const Clash &C) const {
    return B.Nonterminals[B.Productions[C.Loser].Left];
  }
  std::optional<Follower> findFollower(const Clash &C) const;
  Note forOperator(const Clash &C);
  std::optional<std::string> forList(const Clash &C) const;

  const Grammar &G;
  const BNF &B;
  const Sets &S;
  Continuations Ahead;
};

} // namespace llgen

#endif // LLGEN_LIB_ANALYSIS_REMEDIES_H
