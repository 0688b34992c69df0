//===- Forks.h - The choices that %lookahead auto leaves open ---*- C++ -*-===//

#ifndef LLGEN_ANALYSIS_FORKS_H
#define LLGEN_ANALYSIS_FORKS_H

#include "llgen/Analysis/PredictTable.h"

namespace llgen {

/// Whether the parser, on \p Next, tries the later productions of its cell even
/// where it can take \p P.
bool forksAt(const BNF &B, ProductionId P, TerminalId Next);

/// Whether `%lookahead auto` promises to try \p P where the rules allow it with
/// \p Next next. A guard, precedence, an %eof or a %now can excuse the parser.
/// A gap test is taken to hold.
bool mustTry(const BNF &B, const PredictTable &Table, ProductionId P,
             TerminalId Next);

/// The tokens on which a choice forks among the same productions.
struct Fork {
  NonterminalId Choice{};
  /// The whole cell, which may also have guarded productions.
  PredictTable::Cell Productions;
  /// Sorted.
  std::vector<TerminalId> Tokens;
};

/// The forks of the reachable nonterminals, in their order.
std::vector<Fork> findForks(const BNF &B, const Sets &S,
                            const PredictTable &Table);

/// Why a choice does not fork on a token.
struct UnforkedChoice {
  NonterminalId Choice{};
  TerminalId Token{};
  /// An index into Grammar::NowBlocks, for one that a side can reach while the
  /// choice is open. Nothing if the search for one has run out of steps.
  std::optional<unsigned> Now;
};

/// There is one %state, so the sides of a fork cannot each change it. Adds to
/// Nonterminal::Unforked the tokens on which a side may reach a %now while
/// another is still alive. Returns them sorted by choice and token.
std::vector<UnforkedChoice> unforkBeforeNow(const Grammar &G, BNF &B,
                                            const Sets &S);

} // namespace llgen

#endif // LLGEN_ANALYSIS_FORKS_H
