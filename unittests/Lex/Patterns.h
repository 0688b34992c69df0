//===- Patterns.h - Automata for the tests of patterns ----------*- C++ -*-===//

#ifndef LLGEN_UNITTESTS_LEX_PATTERNS_H
#define LLGEN_UNITTESTS_LEX_PATTERNS_H

#include "llgen/Lex/Automaton.h"

namespace llgen::test {

/// Terminal I + 1 has pattern I.
inline Automaton build(const std::vector<std::string> &Patterns,
                       bool IsCaseless = false) {
  Grammar G;
  G.Terminals.add({});
  for (const std::string &Text : Patterns) {
    LexRule &Rule = G.LexRules.emplace_back();
    Rule.Pattern.Text = Text;
    Rule.IsCaseless = IsCaseless;
    Rule.Yields = G.Terminals.add({});
  }
  Reporter Report;
  return buildAutomaton(G, Report).value();
}

/// 1 + the rule, or 0, and the length.
using Match = std::pair<unsigned, size_t>;

inline Match longestMatch(const Automaton &A, const std::string &Text) {
  Match Longest;
  std::uint32_t State = A.ModeStart[0];
  for (size_t I = 0; I < Text.size(); ++I) {
    State = A.step(State, Text[I]);
    if (A.Accept[State])
      Longest = {A.Accept[State], I + 1};
  }
  return Longest;
}

} // namespace llgen::test

#endif // LLGEN_UNITTESTS_LEX_PATTERNS_H
