//===- DirectPlan.h - How a direct-coded parser calls and returns -*- C++
//-*-===//

#ifndef LLGEN_LIB_EMIT_DIRECTPLAN_H
#define LLGEN_LIB_EMIT_DIRECTPLAN_H

#include "llgen/Runtime/Tables.h"

#include "llvm/ADT/BitVector.h"
#include "llvm/ADT/DenseMap.h"
#include "llvm/ADT/MapVector.h"

#include <vector>

namespace llgen::direct {

/// Nonterminals that tail calls join, and that therefore return in one way.
struct Routine {
  /// The positions in the program that it returns to. The stack holds an index
  /// into these, or nothing if there is only one.
  std::vector<unsigned> Returns;
  /// Whether it has lexed the token after its own when it returns.
  bool LooksAhead = false;
};

struct CallSite {
  /// An index into the callee's Routine::Returns. Calls with the same work left
  /// after them share one.
  unsigned Return = 0;
  /// Whether that work is written after this call.
  bool Continues = false;
};

/// The control flow of the program in some Tables, without its dead parts.
class Plan {
public:
  explicit Plan(const detail::Tables &T);

  bool isReached(unsigned Nonterminal) const { return Reached[Nonterminal]; }
  unsigned routineOf(unsigned Nonterminal) const {
    return RoutineOf[Nonterminal];
  }
  const Routine &routine(unsigned Nonterminal) const {
    return Routines[routineOf(Nonterminal)];
  }
  bool isTailCall(unsigned Pos) const {
    return T.op(Pos + 1).Code == detail::OpCode::Return;
  }
  /// The call at \p Pos, which is no tail call.
  CallSite callAt(unsigned Pos) const { return Calls.lookup(Pos); }
  /// The terminals on which \p Production may be chosen; none if it is dead.
  const std::vector<unsigned> &chosenOn(unsigned Production) const {
    return ChosenOn[Production];
  }
  /// By cell of the predict table, the terminals that have it.
  llvm::MapVector<unsigned, std::vector<unsigned>>
  row(unsigned Nonterminal) const;

  /// The most values that a stack entry has to tell apart.
  std::size_t maxReturns() const;
  /// A bound on the calls that are open for each entry on the stack.
  unsigned callsPerEntry() const;

private:
  /// Calls \p Visit with each live production's nonterminal and number.
  void forEachLive(llvm::function_ref<void(unsigned, unsigned)> Visit) const;
  unsigned endOf(unsigned Pos) const;
  void findLiveProductions();
  void noteChoice(unsigned Cell, llvm::ArrayRef<unsigned> Terminals);
  void findRoutines();
  void findReturns(unsigned Start, unsigned Owner);
  void findLookahead();

  const detail::Tables &T;
  llvm::BitVector Reached;
  std::vector<std::vector<unsigned>> ChosenOn;
  std::vector<unsigned> RoutineOf;
  std::vector<Routine> Routines;
  llvm::DenseMap<unsigned, CallSite> Calls;
  /// Numbers each distinct pair of an operation and the work after it.
  llvm::DenseMap<std::pair<unsigned, unsigned>, unsigned> Suffixes;
  /// By routine and suffix, an index into Routine::Returns.
  llvm::DenseMap<std::pair<unsigned, unsigned>, unsigned> ReturnIndex;
};

} // namespace llgen::direct

#endif // LLGEN_LIB_EMIT_DIRECTPLAN_H
