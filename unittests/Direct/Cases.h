//===- Cases.h - Grammars to compare the two styles on ----------*- C++ -*-===//
//
// The generator and the test both call these, and get the same grammars.
//
//===----------------------------------------------------------------------===//

#ifndef LLGEN_UNITTESTS_DIRECT_CASES_H
#define LLGEN_UNITTESTS_DIRECT_CASES_H

#include "Support/RandomGrammar.h"
#include "llgen/Tables/Decisions.h"

namespace llgen {

struct LexerCase {
  std::string Text;
  /// Inputs are made of these.
  std::vector<std::string> Pieces;
};

/// Grammars with random rules. Every other one has %peek, %if, %now, soft
/// keywords and computed tokens strewn in, and may have conflicts.
std::vector<RandomGrammar> parserCases();

/// Enough for most automata of a small grammar.
inline constexpr std::uint64_t TestEffort = 300'000;

/// A grammar that has forks, and no automata yet. Every third \p Number gives
/// one with guards and C++ strewn in, and every other one has brackets. Bans,
/// precedence, guards and gap tests come in every combination.
RandomGrammar randomForkingGrammar(Random &Rng, unsigned Number);

/// Grammars with forks, whose automata took up to TestEffort. The written ones
/// come first.
std::vector<RandomGrammar> forkCases();

/// Indices into forkCases().
enum : unsigned { StatementsCase, GapsCase };

/// Grammars that take any sequence of their tokens. Those with random patterns
/// come last.
std::vector<LexerCase> lexerCases();

/// Indices into lexerCases().
enum : unsigned { LoopsCase, BackUpCase, LayoutCase };

} // namespace llgen

#endif // LLGEN_UNITTESTS_DIRECT_CASES_H
