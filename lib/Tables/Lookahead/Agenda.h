//===- Agenda.h - Which state to build next ---------------------*- C++ -*-===//
//
// The automata of a real language have far more states than are worth building,
// and a few of those cost a hundred times as much as the rest. So states are
// built in the order of their chance over their cost. The chance is estimated
// from the grammar alone. The cost is learnt by trying: an attempt that runs
// out of steps is put off, and later gets four times as many.
//
//===----------------------------------------------------------------------===//

#ifndef LLGEN_LIB_TABLES_LOOKAHEAD_AGENDA_H
#define LLGEN_LIB_TABLES_LOOKAHEAD_AGENDA_H

#include "Subsets.h"

#include <optional>
#include <queue>

namespace llgen::lookahead {

class Agenda {
public:
  /// \p Built may grow while this lives.
  Agenda(const detail::Tables &T, const Outline &Program, const Graph &Built);

  /// Notes that \p State has no edges yet.
  void add(unsigned State);
  /// Notes that a fork of \p Forking starts in \p State.
  void addStart(unsigned State, NonterminalId Forking);

  struct Task {
    unsigned State;
    /// The steps that this attempt at it may take.
    std::uint64_t Allowance;
  };
  /// Must be followed by finish() or postpone().
  std::optional<Task> next();
  /// Passes the chance of \p State on along its new edges.
  void finish(unsigned State);
  /// Has \p State tried again later, with more steps.
  void postpone(unsigned State);

private:
  struct Entry {
    /// An estimate of how often the parser comes here.
    double Chance = 0;
    /// It is 0 unless the state waits to be built.
    std::uint64_t Allowance = 0;

    double priority() const { return Chance / static_cast<double>(Allowance); }
  };

  void addChance(unsigned State, double Chance);

  const Outline &Program;
  const Graph &Built;
  /// By token, how common it is taken to be.
  std::vector<double> Weights;
  /// By state.
  std::vector<Entry> Entries;
  /// Pairs of a priority and minus a state, so that of two equals the older is
  /// first. A state is added again whenever its priority changes.
  std::priority_queue<std::pair<double, int>> Queue;
};

} // namespace llgen::lookahead

#endif // LLGEN_LIB_TABLES_LOOKAHEAD_AGENDA_H
