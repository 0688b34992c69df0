//===- Threads.h - Sets of places in the sides of a fork --------*- C++ -*-===//

#ifndef LLGEN_LIB_TABLES_LOOKAHEAD_THREADS_H
#define LLGEN_LIB_TABLES_LOOKAHEAD_THREADS_H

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

inline bool hasRivals(const Threads &Live) {
  return !Live.empty() && Live.front().Side != Live.back().Side;
}

/// Makes each thread doubtful that has assumed what some other side has not,
/// and clears Thread::Assumed. What all sides assume cannot tell them apart.
void doubtAssumptions(Threads &Live);

/// Drops each thread that has the shape of an earlier one which is not doubtful
/// or is of the same side. Leaves the rest in a canonical order.
void dropRepeats(Threads &Live, Stacks &Pool);

/// Whether the sides expect different things before the innermost closer.
bool differInside(const Threads &Live, Stacks &Pool);
/// Moves the threads past that closer.
void leaveBracket(Threads &Live, Stacks &Pool);

} // namespace llgen::lookahead

#endif // LLGEN_LIB_TABLES_LOOKAHEAD_THREADS_H
