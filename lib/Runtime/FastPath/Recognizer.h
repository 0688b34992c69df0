//===- Recognizer.h - Trials of the sides of a fork -------------*- C++ -*-===//
//
// Runs all the sides of a fork together, a token at a time and on top of the
// parser's own stack, until one is left. It builds nothing. Calls of one
// nonterminal at one token share the callee, as in Scott and Johnstone's GLL
// (2010), so nested forks do not multiply the threads.
//
// A thread that comes where an earlier side's has been is dropped, since the
// two have the same future. That ends a trial whose sides are truly ambiguous.
//
// Whether `(function () { ... })().a` is assigned to shows only after its end,
// and the function may be the whole file. So a trial that is not over within a
// few tokens starts again, and passes over brackets whatever they hold. A side
// that dies even so is dead. Only if that settles nothing is every token read.
//
//===----------------------------------------------------------------------===//

#ifndef LLGEN_LIB_RUNTIME_FASTPATH_RECOGNIZER_H
#define LLGEN_LIB_RUNTIME_FASTPATH_RECOGNIZER_H

#include "llgen/Runtime/Detail/FastPath/Predictor.h"

namespace llgen::detail {

class Recognizer {
public:
  /// Each step is taken from \p Steps.
  Recognizer(const Tables &Table, const TokenArray &Array, std::int64_t &Steps);

  /// As Predictor::decide().
  Verdict decide(GuardedChoiceId Fork, const FastToken *At,
                 ForkFrame *StackEnd);
  /// The end of the tokens that the last trial looked at.
  const FastToken *reach() const { return Next; }

private:
  /// What a thread returns to: an index into Callees or, with OnStack set, a
  /// distance from the end of the parser's stack. The frame under that is next.
  using Caller = std::uint32_t;
  static constexpr Caller OnStack = 1U << 31;
  static constexpr std::uint32_t None = ~0U;

  struct Thread {
    Address Pos;
    Caller Back;
  };
  struct SideThread {
    Verdict Side;
    Thread At;
  };
  /// A nonterminal that one side calls at one token.
  struct Callee {
    /// The head of a list in Links.
    std::uint32_t Callers;
    /// The last Round in which it returned.
    std::uint64_t ReturnedIn;
  };
  struct Link {
    Thread To;
    std::uint32_t Next;
  };
  /// An index that holds only during one Round, or from one on.
  struct Stamped {
    std::uint64_t Round = 0;
    std::uint32_t Index = 0;
  };

  enum class Pace { FirstTokens, OverBrackets, AllTokens };

  /// Returns Verdict::Unknown if it takes a slower pace.
  Verdict attempt(GuardedChoiceId Fork, const FastToken *At, Pace How);
  void beginToken();
  void beginSide();
  void enter(Cell From, Caller Back);
  bool passes(GuardTest Test, bool &IsKnown) const;
  void spawn(Thread New);
  void run(Verdict Side);
  bool runToCloser(Verdict Side);
  std::optional<Caller> pushCall(Thread At);
  void leave(Caller Back);
  void keepIfMatches(Verdict Side, Thread At);

  const Tables &T;
  const TokenArray &Tokens;
  std::int64_t &Balance;

  ForkFrame *Top = nullptr;
  const FastToken *Next = nullptr;
  /// The terminals that the next token may be. A predicate is never run here,
  /// since the state that it reads is not known ahead.
  std::vector<TokenKind> Kinds;
  /// A Round is one side's work at one token.
  std::uint64_t Round = 0, FirstRoundOfToken = 0;
  /// Where this Round's threads start in Spawned.
  std::size_t FirstOfSide = 0;
  /// Whether a thread has been dropped for that of an earlier side.
  bool HasMerged = false;

  std::vector<Thread> Work;
  /// The threads before and after the next token, in the order of their sides.
  std::vector<SideThread> Live, Moved;
  std::vector<Callee> Callees;
  std::vector<Link> Links;
  IndexedVector<NonterminalId, Stamped> Called;
  /// By address, the head of a list in Spawned of this token's threads.
  IndexedVector<Address, Stamped> Visited;
  std::vector<Link> Spawned;
};

} // namespace llgen::detail

#endif // LLGEN_LIB_RUNTIME_FASTPATH_RECOGNIZER_H
