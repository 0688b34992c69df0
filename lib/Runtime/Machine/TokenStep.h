//===- TokenStep.h - Moves a graph of stacks over a token -------*- C++ -*-===//
//
// Each stack runs until it consumes the token or is refused, the earlier side
// of a fork first. Two stacks that come to the same place have the same future,
// so only the one with the better history goes on. That is nearly always the
// first to come. If it is not, the later one runs as well, and overtakes the
// other wherever that has got to.
//
//===----------------------------------------------------------------------===//

#ifndef LLGEN_LIB_RUNTIME_MACHINE_TOKENSTEP_H
#define LLGEN_LIB_RUNTIME_MACHINE_TOKENSTEP_H

#include "StackGraph.h"
#include "llgen/Runtime/Detail/Machine/Machine.h"

#include <functional>
#include <queue>

namespace llgen::detail {

class TokenStep {
public:
  /// Whether a run is part of a probe, and of which part. See Probes.cpp.
  enum class Probe : std::uint8_t { No, OnTheWay, AtToken };

  struct Job {
    TokenKind Next;
    /// Decides a test that is no fork.
    std::function<bool(const GuardedChoice &)> Holds;
    /// Whether to keep histories. Without them, any one of the stacks that meet
    /// goes on, which is enough to tell what is accepted.
    bool Ranks;
    /// Whether the histories also get the log's events.
    bool Traces;
    /// The frames below this number will outlast the run.
    std::uint32_t NumLasting;
    std::uint64_t MaxSteps;
    Probe Probing;
  };

  TokenStep(const Tables &Program, StackGraph &Stacks, Shortcuts &Known,
            std::size_t DepthLimit);

  /// Returns Paused if some stack consumes the token. Otherwise the heads stay
  /// as they were.
  Outcome run(const Job &Asked);
  /// The steps of the last run.
  std::uint64_t steps() const { return Steps; }

private:
  /// A stack on its way to the token.
  struct Branch : StackGraph::Head {
    /// If it is the later side of a fork, the cell at which its choice goes on.
    Cell Rest = {};
    /// A nonterminal whose way out it has taken at this token. If it comes to
    /// that one again, as at each outer `if` on an `else`, it need not enter:
    /// the stack that entered the first time accepts as much, and outranks it.
    /// This is what keeps the usual ambiguities linear.
    std::uint32_t Left = Shortcuts::NoNonterminal;

    bool operator<(const Branch &Other) const { return Top < Other.Top; }
  };

  /// A head, or the stack that made a call, with the frame that it pushed.
  struct Stack : StackGraph::Head {
    std::uint32_t Caller = 0;
  };

  /// What has happened at a place during this token. A place is a frame with an
  /// address, or with one of the pseudo-addresses below.
  struct Visit {
    std::uint64_t Place = 0;
    std::uint64_t Run = 0;
    History Best{};
    /// For the place after a match, an index into Matched.
    std::uint32_t Slot = 0;
  };
  /// The callee that a nonterminal has in one run.
  struct Callee {
    std::uint64_t Run = 0;
    std::uint32_t First = 0, Last = 0;
  };

  std::uint32_t returned() const { return T.Code.size(); }
  std::uint32_t jumpedTo(NonterminalId N) const {
    return returned() + 1 + index(N);
  }
  std::uint32_t matchedBefore(Address Pos) const { return ~index(Pos); }

  Visit &visit(std::uint32_t Where, std::uint32_t Top);
  bool arrive(std::uint32_t Where, const Branch &B);

  // Each of these returns whether the branch goes on.
  bool execute(Branch &B);
  bool match(Branch &B, TokenKind Wanted);
  bool call(Branch &B, NonterminalId N);
  bool enter(Branch &B, Cell From);
  bool enterOnProbe(Branch &B, Cell From);
  bool leave(Branch &B);
  bool refuse();

  bool takesEarlier(Branch &B, const GuardedChoice &Fork);
  std::uint32_t pushFrame(const Branch &Caller);
  Branch resume(std::uint32_t Caller, const Branch &Done);
  void resumeCallers(const Branch &Done);
  bool resumeOvertaker();
  void noteSpread(const Branch &B) {
    NumSpreads += B.Left != Shortcuts::NoNonterminal && B.Top >= FirstNew;
  }
  void trace(Branch &B, std::uint32_t Event);
  bool covers(const Stack &Better, const Stack &Worse);
  void keep(const Stack &Later);
  void dropCoveredCallers(std::uint32_t First);
  void dropCovered();
  void dropDeadFrames();

  const Tables &T;
  StackGraph &Graph;
  Buffer<Frame> &Frames;
  Buffer<StackGraph::Link> &Links;
  Histories &Pasts;
  Shortcuts &Passes;
  std::size_t MaxDepth;

  const Job *Task = nullptr;
  /// Counts the runs, so that Visits and Callees never need clearing.
  std::uint64_t ThisRun = 0;
  std::uint64_t Steps = 0;
  bool IsTooDeep = false;
  /// A stack with a Left shares no callee. This counts how often such a callee
  /// may have led to a new head. The heads could multiply at each token, so
  /// beyond the limit the stacks give up their Left, and share again.
  std::uint64_t NumSpreads = 0;
  static constexpr std::uint64_t MaxSpreads = 16;
  /// The first frame that this run has made.
  std::uint32_t FirstNew = 0;
  std::vector<Branch> Waiting;
  /// Stacks that return from a shared callee after a worse one has. They wait
  /// until nothing else does, and then the innermost goes first. If each went
  /// on at once, a frame could be overtaken once for each path down to it.
  std::priority_queue<Branch> Overtakers;
  std::vector<StackGraph::Head> Matched;
  /// A hash table with open addressing.
  std::vector<Visit> Visits;
  std::size_t NumVisits = 0;
  IndexedVector<NonterminalId, Callee> Callees;
  /// The first frames of this run's callees that have several callers.
  std::vector<std::uint32_t> SharedCallees;
  /// The heads, or the callers of one callee, that dropCovered() has kept.
  std::vector<Stack> Kept;
  /// The steps that it may still spend on stacks that turn out to differ.
  std::uint64_t MayWaste = 0;
  /// Scratch space for dropDeadFrames().
  std::vector<std::uint32_t> NewIds, Work;
};

} // namespace llgen::detail

#endif // LLGEN_LIB_RUNTIME_MACHINE_TOKENSTEP_H
