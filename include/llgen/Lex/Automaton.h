//===- Automaton.h - Lexer rules to a minimal DFA ---------------*- C++ -*-===//

#ifndef LLGEN_LEX_AUTOMATON_H
#define LLGEN_LEX_AUTOMATON_H

#include "llgen/Grammar/Grammar.h"
#include "llgen/Grammar/Reporter.h"

#include <array>

namespace llgen {

/// A minimal DFA over byte classes, for all modes. State 0 is dead.
struct Automaton {
  unsigned NumClasses = 0;
  std::array<std::uint32_t, 256> ByteClass{};
  /// By state * NumClasses + class.
  std::vector<std::uint32_t> Next;
  /// By state: 1 + an index into Grammar::LexRules, or 0.
  std::vector<std::uint32_t> Accept;
  /// Whether a pattern has trailing context. If so, Accept also has the three
  /// rules, and Next the three classes, that LexTables.h gives to tests.
  bool HasTests = false;
  /// By mode.
  std::vector<std::uint32_t> ModeStart;
  /// Where the input's first scan begins if a pattern has `\A`, or else 0.
  std::uint32_t InputStart = 0;
  /// By terminal, a short readable text that lexes as it; empty if none does.
  IndexedVector<TerminalId, std::string> Sample;
  /// The same by lexer rule, for those with no hook that are neither %invalid
  /// nor %nested. It lacks the text that %more would put before it.
  std::vector<std::string> RuleSample;

  /// The fields of detail::RecursionTables that have these names.
  struct RecursiveRules {
    std::vector<std::uint32_t> Nodes;
    std::vector<std::vector<std::uint32_t>> Sets, Starts;
  };
  RecursiveRules Recursion;
  /// The fields of detail::CloserTables.
  std::vector<std::vector<std::uint32_t>> Closers;
  std::vector<std::string> CloserTexts;

  bool hasCloser(std::size_t Rule) const {
    return Rule < Closers.size() && !Closers[Rule].empty();
  }

  /// The same for detail::ContextualTables.
  struct ContextualTokens {
    std::vector<TerminalId> Terminals;
    std::vector<std::uint32_t> Starts, RuleContested, RuleRanks;
  };
  ContextualTokens Contextual;

  std::uint32_t step(std::uint32_t State, unsigned char Byte) const {
    return Next[State * NumClasses + ByteClass[Byte]];
  }
};

/// Returns nothing if a pattern has an error.
std::optional<Automaton> buildAutomaton(const Grammar &G, Reporter &Report);

} // namespace llgen

#endif // LLGEN_LEX_AUTOMATON_H
