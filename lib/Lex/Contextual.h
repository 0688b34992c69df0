//===- Contextual.h - Where contextual tokens compete -----------*- C++ -*-===//
//
// A contextual token stays out of the main DFA, and has start states of its own
// in the same table. So DFA::Starts is a row of equal groups: first that of the
// ordinary rules, and then one for each contextual token.
//
//===----------------------------------------------------------------------===//

#ifndef LLGEN_LIB_LEX_CONTEXTUAL_H
#define LLGEN_LIB_LEX_CONTEXTUAL_H

#include "DFA.h"

namespace llgen::lex {

/// In the order of their numbers.
std::vector<TerminalId> contextualTerminals(const Grammar &G);

/// The group of DFA::Starts from which \p Rule is matched.
unsigned startGroupOf(const Grammar &G, const LexRule &Rule);

/// Reports the contextual tokens that the lexer cannot match. Returns whether
/// there are none.
bool checkContextual(const Grammar &G, llvm::ArrayRef<Pattern> Patterns,
                     Reporter &Report);

/// Fills in Automaton::Contextual but for its starts, and warns of contextual
/// patterns that always lose. \p D reads characters.
void findContests(const Grammar &G, llvm::ArrayRef<Pattern> Patterns,
                  const DFA &D, Automaton &Out, Reporter &Report);

} // namespace llgen::lex

#endif // LLGEN_LIB_LEX_CONTEXTUAL_H
