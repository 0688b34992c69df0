//===- Closure.h - Where the sides of a fork may be -------------*- C++ -*-===//

#ifndef LLGEN_LIB_TABLES_LOOKAHEAD_CLOSURE_H
#define LLGEN_LIB_TABLES_LOOKAHEAD_CLOSURE_H

#include "Stacks.h"

namespace llgen::lookahead {

/// One place where a side may be.
struct Thread {
  /// An index into Subset::Sides.
  unsigned Side;
  StackId Stack;
  /// Whether the input may not really lead here. Such a thread keeps its side
  /// alive, but is no reason to drop a later side's.
  bool IsDoubtful;
  /// While a state is made: the guard that it has just passed, or what it has
  /// just skipped. It is 0 for neither.
  unsigned Assumed = 0;
};
/// In the order of their sides.
using Threads = std::vector<Thread>;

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
      : C(C), T(C.Table.View), Program(Program), Pool(Pool), Steps(Steps) {}

  /// May leave out the moves on tokens that are not in \p Wanted, unless that
  /// is empty. Sets the Fallback of \p From if it needs one.
  std::vector<Move> run(Subset &From, llvm::ArrayRef<TokenKind> Wanted);

private:
  struct Item {
    Thread At;
    unsigned Barred;
  };
  struct Visit {
    unsigned Run = 0, Side = 0;
    bool IsDoubtful = false;
  };

  bool isNew(const Item &I);
  void step(Subset &From, Item I, std::vector<Move> &Moves);

  const Compilation &C;
  const detail::Tables &T;
  Outline &Program;
  Stacks &Pool;
  std::uint64_t &Steps;

  unsigned Run = 0;
  std::vector<Item> Work;
  /// Empty if every token is wanted.
  llvm::BitVector Firsts;
  /// By shape, and by that with what is barred and assumed.
  std::vector<Visit> Visits;
  llvm::DenseMap<std::tuple<unsigned, unsigned, unsigned>, Visit> OtherVisits;
};

} // namespace llgen::lookahead

#endif // LLGEN_LIB_TABLES_LOOKAHEAD_CLOSURE_H
