//===- Closure.h - Where the sides of a fork may be -------------*- C++ -*-===//

#ifndef LLGEN_LIB_TABLES_LOOKAHEAD_CLOSURE_H
#define LLGEN_LIB_TABLES_LOOKAHEAD_CLOSURE_H

#include "Newlines.h"
#include "Threads.h"

#include <optional>

namespace llgen::lookahead {

/// How many of the parser's frames an automaton may read.
inline constexpr unsigned MaxAsks = 4;

/// What a state of an automaton stands for.
struct Subset {
  std::vector<Verdict> Sides;
  Threads Live;
  /// The frames of the parser's stack that have been read, from the top.
  std::vector<Address> Context;
  NonterminalId Forking{};
  /// The verdict if no side is left.
  Verdict Fallback = Verdict::GiveUp;
  /// Whether the automaton has entered a bracket and not left it.
  bool IsInside = false;
  unsigned TokensOutside = 0;
  /// Set only before the first token.
  const ForkSite *Start = nullptr;

  /// The nonterminal that returns to the first frame that has not been read.
  NonterminalId root(const Outline &Program) const {
    return Context.empty() ? Forking : Program.point(Context.back()).Owner;
  }
};

/// A thread as it is after a Match of Terminal.
struct Move {
  Thread After;
  TokenKind Terminal;
  unsigned Barred;
};

/// Takes the threads of a Subset up to the next token.
class Closure {
public:
  Closure(const Compilation &C, Outline &Program, Stacks &Pool,
          std::uint64_t &Steps)
      : C(C), T(C.Table.View), Program(Program), Lines(C, Program), Pool(Pool),
        Steps(Steps) {}

  static constexpr unsigned NoSide = ~0U, Contested = ~1U;
  /// By token as lexed, the only side that may take it, or else one of those.
  /// This goes by FIRST sets, and so is far cheaper than run().
  std::vector<unsigned> sidesByToken(const Subset &From);
  /// The same for a token before which the parser passes %newline.
  unsigned sideAtNewline(const Subset &From);
  bool hasNewlines() const { return Lines.exist(); }

  /// May leave out the moves on tokens that are not in \p Wanted. Sets the
  /// Fallback of \p From if it needs one. Returns nothing if the count of steps
  /// passes \p Deadline.
  std::optional<std::vector<Move>>
  run(Subset &From, llvm::ArrayRef<TokenKind> Wanted, std::uint64_t Deadline);

private:
  struct Item {
    Thread At;
    unsigned Barred;
  };
  struct Visit {
    unsigned Run = 0, Side = 0;
    bool IsDoubtful = false;
  };

  void addFirsts(const Subset &From, StackId S, llvm::BitVector &Firsts,
                 llvm::BitVector &Guessed);
  bool reachesNewline(const Subset &From, StackId S);
  bool isNew(const Item &I);
  Item &goTo(Item I, StackId To);
  void stepOut(const Subset &From, Item I, std::vector<Move> &Moves);
  void stepIn(Subset &From, Item I, NonterminalId N);
  void step(Subset &From, Item I, std::vector<Move> &Moves);

  const Compilation &C;
  const detail::Tables &T;
  Outline &Program;
  const Newlines Lines;
  Stacks &Pool;
  std::uint64_t &Steps;

  unsigned Run = 0;
  std::vector<Item> Work;
  /// The terminals that a wanted token may match.
  llvm::BitVector Sought;
  /// By shape, and by that with what is barred and assumed.
  std::vector<Visit> Visits;
  llvm::DenseMap<std::tuple<unsigned, unsigned, unsigned>, Visit> OtherVisits;
};

} // namespace llgen::lookahead

#endif // LLGEN_LIB_TABLES_LOOKAHEAD_CLOSURE_H
