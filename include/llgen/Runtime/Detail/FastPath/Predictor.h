//===- Predictor.h - Deciding forks on the fast path ------------*- C++ -*-===//
//
// The right side of a fork is the first that leads to a whole parse. A
// Predictor passes over a side only when it has proved that side dead, and may
// take the first live one on trust. So if the parse succeeds, every choice was
// right. If it fails, the Machine parses from the start.
//
// A fork's automaton decides most cases. The rest get a trial by a Recognizer.
// Both draw on one balance of steps, which keeps the parse linear.
//
//===----------------------------------------------------------------------===//

#ifndef LLGEN_RUNTIME_DETAIL_FASTPATH_PREDICTOR_H
#define LLGEN_RUNTIME_DETAIL_FASTPATH_PREDICTOR_H

#include "llgen/Runtime/Detail/FastPath/TokenArray.h"

#include <memory>

namespace llgen::detail {

/// An entry of the stack of a parser that forks.
struct ForkFrame {
  /// Marks a frame that has no symbol left. The other bits of its Rest say how
  /// many frames from it on are known to be like that.
  static constexpr std::uint32_t Finished = 1U << 31;

  /// The address of the caller's next symbol.
  std::uint32_t Rest;
  /// Where the parser goes on, in its own terms.
  std::uint32_t Return;

  /// The Rest for the Call at \p At.
  static std::uint32_t restAfter(const Tables &T, Address At) {
    Address Next = T.skipToSymbol(At + 1);
    return T.op(Next).isSymbol() ? index(Next) : Finished | 1;
  }

  /// The first frame under \p Frame that has a symbol left. The way is noted in
  /// the frames on it, so that a tall pile of finished ones is walked once.
  static ForkFrame *under(ForkFrame *Frame) {
    ForkFrame *Found = --Frame;
    while (Found->Rest & Finished)
      Found -= Found->Rest & ~Finished;
    while (Frame != Found) {
      auto Distance = static_cast<std::uint32_t>(Frame - Found);
      Frame -= std::exchange(Frame->Rest, Finished | Distance) & ~Finished;
    }
    return Found;
  }
};

class Recognizer;

class Predictor {
public:
  /// \p Array must outlive it.
  Predictor(const FastJob &Job, const TokenArray &Array);
  ~Predictor();

  /// Picks a side of \p Fork, where \p At is the next token and \p Top is the
  /// end of the parser's stack. The verdict is never Unknown.
  Verdict decide(GuardedChoiceId Fork, const FastToken *At, ForkFrame *Top);

  /// The same for generated code, which numbers a nonterminal's productions
  /// from 1.
  LLGEN_INLINE int pick(std::uint32_t Fork, const FastToken *At,
                        ForkFrame *Top) {
    return numberOf(decide(GuardedChoiceId{Fork}, At, Top));
  }
  static constexpr int numberOf(Verdict V) {
    return 1 + static_cast<int>(V) - static_cast<int>(Verdict::FirstProduction);
  }

  /// \name For profiles.
  /// @{
  /// The end of the tokens that the last decision looked at.
  const FastToken *reach() const { return Reach; }
  std::uint64_t numTrials() const { return NumTrials; }
  std::uint64_t steps() const {
    return static_cast<std::uint64_t>(Allowance - Balance);
  }
  bool isSpent() const { return Balance < 0; }
  /// @}

private:
  template <typename Entry>
  Verdict walk(LookState State, const FastToken *Next, ForkFrame *Top);
  LookState ask(std::uint32_t Number, ForkFrame *Top) const;
  Verdict runTrial(GuardedChoiceId Fork, const FastToken *At, ForkFrame *Top);

  const Tables &T;
  const TokenArray &Tokens;
  /// The steps that all of a parse's lookahead may take, and those left.
  std::int64_t Allowance, Balance;
  const FastToken *Reach = nullptr;
  std::uint64_t NumTrials = 0;
  /// Made for the first trial.
  std::unique_ptr<Recognizer> Trials;
};

} // namespace llgen::detail

#endif // LLGEN_RUNTIME_DETAIL_FASTPATH_PREDICTOR_H
