//===- Plan.h - How a direct parser calls and returns -----------*- C++ -*-===//

#ifndef LLGEN_LIB_EMIT_DIRECT_PLAN_H
#define LLGEN_LIB_EMIT_DIRECT_PLAN_H

#include "Program.h"

#include "llvm/ADT/DenseMap.h"

#include <optional>

namespace llgen::direct {

/// Nonterminals that tail calls join, and that therefore return in one way.
struct Routine {
  /// The steps that it returns to. The stack holds an index into these. If
  /// there is only one it holds nothing, unless a Predictor needs the frame.
  std::vector<unsigned> Returns;
  /// Whether it has lexed the token after its own when it returns.
  bool LooksAhead = false;
  /// Whether its callers push.
  bool Pops = false;
};

/// An index into Routine::Returns, and the Instruction::Rest if a Predictor
/// reads the stack.
using Push = std::pair<unsigned, std::uint32_t>;

class Plan {
public:
  Plan(const Program &Prog, unsigned NumNonterminals);

  unsigned routineOf(NonterminalId N) const { return RoutineOf[index(N)]; }
  const Routine &routine(NonterminalId N) const {
    return Routines[routineOf(N)];
  }
  /// What the call at \p Pos pushes. Calls with the same work left after them
  /// push the same index.
  std::optional<Push> pushAt(unsigned Pos) const;

  /// The most values that a stack entry has to tell apart.
  std::size_t maxReturns() const;
  /// A bound on the Machine's frames for each entry on the stack.
  unsigned framesPerEntry() const;

private:
  void findRoutines(unsigned NumNonterminals);
  void findReturns(unsigned Start, unsigned Owner);
  void findLookahead();

  const Program &Prog;
  std::vector<unsigned> RoutineOf;
  std::vector<Routine> Routines;
  /// By step that is a call but no tail call, an index into Routine::Returns.
  std::vector<unsigned> ReturnOf;
  /// Numbers each distinct pair of a step and the work after it.
  llvm::DenseMap<std::pair<std::uint64_t, unsigned>, unsigned> Suffixes;
  /// By routine and suffix, an index into Routine::Returns.
  llvm::DenseMap<std::pair<unsigned, unsigned>, unsigned> ReturnIndex;
};

} // namespace llgen::direct

#endif // LLGEN_LIB_EMIT_DIRECT_PLAN_H
