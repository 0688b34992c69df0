//===- Decisions.h - How the fast path decides forks ------------*- C++ -*-===//

#ifndef LLGEN_TABLES_DECISIONS_H
#define LLGEN_TABLES_DECISIONS_H

#include "llgen/Tables/Compile.h"

namespace llgen {

/// Adds to the tables an automaton for each fork, as far as its budget allows.
/// That grows with the grammar, and is at most \p MaxEffort steps of some 30
/// nanoseconds. Tables with no automata parse the same, but their fast path
/// needs a trial at every fork. This costs nothing if the grammar has no forks.
void buildDecisions(Compilation &C, std::uint64_t MaxEffort = UINT64_MAX);

/// A fork of one nonterminal, with the tokens on which it is decided alike.
struct Decision {
  enum class Method {
    Trust,     ///< One side is taken with no look past the first token.
    Fixed,     ///< At most Lookahead tokens decide.
    Automaton, ///< An automaton that may look any distance ahead decides.
    Trial,     ///< The parser always tries the sides.
  };

  NonterminalId Nonterminal{};
  std::vector<TerminalId> Tokens;
  /// The productions that it chooses among, in order.
  std::vector<ProductionId> Sides;
  Method How = Method::Trial;
  /// For Fixed, how many tokens that is, with the first.
  unsigned Lookahead = 0;
  /// For Fixed and Automaton, the states that come after the first token.
  unsigned NumStates = 0;
  /// Whether some of those states skip a bracketed group, look at the rules
  /// that are open, or leave the choice to a trial.
  bool SkipsGroups = false, ReadsStack = false, MayNeedTrial = false;
};

/// In the order of the nonterminals. Call buildDecisions() first.
std::vector<Decision> describeDecisions(const Compilation &C);

} // namespace llgen

#endif // LLGEN_TABLES_DECISIONS_H
