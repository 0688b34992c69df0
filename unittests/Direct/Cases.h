//===- Cases.h - Grammars to compare the two styles on ----------*- C++ -*-===//
//
// The generator and the test both call these, and get the same grammars.
//
//===----------------------------------------------------------------------===//

#ifndef LLGEN_UNITTESTS_DIRECT_CASES_H
#define LLGEN_UNITTESTS_DIRECT_CASES_H

#include "Support/RandomGrammar.h"

namespace llgen {

struct LexerCase {
  std::string Text;
  /// Inputs are made of these.
  std::vector<std::string> Pieces;
};

/// Grammars with random rules. Every other one has %peek, %if, %now, soft
/// keywords and computed tokens strewn in, and may have conflicts.
std::vector<RandomGrammar> parserCases();

/// Grammars that take any sequence of their tokens. Those with random patterns
/// come last.
std::vector<LexerCase> lexerCases();

/// Indices into lexerCases().
enum : unsigned { LoopsCase, BackUpCase };

} // namespace llgen

#endif // LLGEN_UNITTESTS_DIRECT_CASES_H
