//===- Choice.h - Choosing a production -------------------------*- C++ -*-===//
//
// Every interpreter of the program makes its choices here: the machine, the
// fast path's table parser, repair's search and llgen-diff. They differ only in
// what they know of the tokens ahead and of the user's predicates, which they
// pass in as functions. The direct emitter writes its code from the same cells.
//
//===----------------------------------------------------------------------===//

#ifndef LLGEN_RUNTIME_DETAIL_PROGRAM_CHOICE_H
#define LLGEN_RUNTIME_DETAIL_PROGRAM_CHOICE_H

#include "llgen/Runtime/Detail/Tables.h"

#include <optional>

namespace llgen::detail {

/// Follows \p From through its guards to a production, or to nothing if the
/// token is refused. \p Holds is given each GuardedChoice on the way, and says
/// whether to take its Then. A caller that cannot tell yet says yes, and comes
/// back later to follow the Else.
template <typename Judge>
LLGEN_INLINE std::optional<ProductionId> choose(const Tables &T, Cell From,
                                                Judge &&Holds) {
  while (LLGEN_UNLIKELY(From.Does == Cell::Test)) {
    GuardedChoice Choice = T.guardedChoice(From.guardedChoice());
    From = Holds(Choice) ? Choice.Then : Choice.Else;
  }
  if (!From)
    return std::nullopt;
  return From.production();
}

/// The same for a caller that settles a fork at once, whatever its number of
/// sides. \p Decide is given the fork, and returns the cell of one side.
template <typename Judge, typename Decider>
LLGEN_INLINE std::optional<ProductionId>
choose(const Tables &T, Cell From, Judge &&Holds, Decider &&Decide) {
  while (From.Does == Cell::Test) {
    GuardedChoice Choice = T.guardedChoice(From.guardedChoice());
    if (Choice.When.Is == GuardTest::Fork)
      From = Decide(From.guardedChoice());
    else
      From = Holds(Choice) ? Choice.Then : Choice.Else;
  }
  return choose(T, From, Holds);
}

/// The cell at which the choice for \p N starts when \p Next is the next token.
LLGEN_INLINE Cell firstCell(const Tables &T, NonterminalId N, TokenKind Next) {
  return Next == InvalidKind ? Cell() : T.predict(N, Next);
}

/// How far a %peek has got with the tokens that are known.
struct PeekProgress {
  enum Verdict : std::uint8_t { Fails, Holds, Open };
  Verdict Is;
  /// How many of its tokens have matched.
  std::uint32_t NumMatched;
};

/// Goes on with \p Peek after \p NumMatched tokens. \p KindAt is given a
/// distance from the choice, and returns that token's kind, or nothing if it is
/// not known yet. \p GapAt returns the gap before a token that is known. The
/// end of input repeats with no gap, so it is the last one asked for.
template <typename KindFn, typename GapFn>
PeekProgress matchPeek(const Tables &T, PeekId Peek, KindFn &&KindAt,
                       GapFn &&GapAt, std::uint32_t NumMatched = 0) {
  std::optional<TokenKind> Kind;
  for (; NumMatched != T.peekLength(Peek); ++NumMatched) {
    bool IsPastEnd = Kind == EndKind;
    if (!IsPastEnd && !(Kind = KindAt(NumMatched)))
      return {PeekProgress::Open, NumMatched};
    std::optional<GapTest> Test = T.peekPlace(Peek, NumMatched).Before;
    if (!T.peekAllows(Peek, NumMatched, *Kind) ||
        (Test && !passes(*Test, IsPastEnd ? Gap::Empty : GapAt(NumMatched))))
      return {PeekProgress::Fails, NumMatched};
  }
  return {PeekProgress::Holds, NumMatched};
}

/// The terminal that a token is, given the kind that it was lexed as. \p Holds
/// is given the number of a predicate, and runs it on that token.
template <typename Fn>
LLGEN_INLINE TokenKind classify(const Tables &T, TokenKind Lexed, Fn &&Holds) {
  for (std::uint32_t I = 0; I != T.numRefinements(); ++I)
    if (Refinement R = T.refinement(I); R.Base == Lexed && Holds(R.Predicate))
      return R.Computed;
  return Lexed;
}

} // namespace llgen::detail

#endif // LLGEN_RUNTIME_DETAIL_PROGRAM_CHOICE_H
