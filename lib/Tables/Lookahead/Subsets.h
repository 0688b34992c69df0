//===- Subsets.h - Building the automata of forks ---------------*- C++ -*-===//

#ifndef LLGEN_LIB_TABLES_LOOKAHEAD_SUBSETS_H
#define LLGEN_LIB_TABLES_LOOKAHEAD_SUBSETS_H

#include "Outline.h"

namespace llgen::lookahead {

using detail::LookState;

/// The automata of all of a grammar's forks, not yet minimised.
struct Graph {
  struct State {
    LookState::Kind Does = LookState::Stop;
    /// The Verdict of a Stop, or how many frames down an Ask looks.
    std::uint32_t Arg = 0;
    /// For an Ask, the return addresses that it may find.
    std::vector<Address> Frames = {};
    /// By token for a Read, by frame for an Ask, and one for a Skip.
    std::vector<unsigned> Next = {};
  };

  /// State 0 gives up.
  std::vector<State> States;
  /// By index into the forks.
  std::vector<unsigned> Starts;
  /// As Tables::LookWidth.
  unsigned RowWidth = 0;
};

/// Builds the most useful states first, until it has taken \p Effort steps. A
/// state that is left unbuilt says Verdict::Unknown.
Graph buildGraph(const Compilation &C, Outline &Program,
                 llvm::ArrayRef<ForkSite> Forks, std::uint64_t Effort);

} // namespace llgen::lookahead

#endif // LLGEN_LIB_TABLES_LOOKAHEAD_SUBSETS_H
