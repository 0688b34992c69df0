//===- Builders.h - The passes that fill a TableSet -------------*- C++ -*-===//

#ifndef LLGEN_LIB_TABLES_BUILDERS_H
#define LLGEN_LIB_TABLES_BUILDERS_H

#include "llgen/Tables/Compile.h"

#include <set>

namespace llgen {

using Numbers = std::vector<std::uint32_t>;

/// By terminal, its one spelling, or nothing if a pattern matches it.
using Spellings = IndexedVector<TerminalId, std::optional<std::string>>;

Spellings fixedSpellings(const Grammar &G);

/// Whether a literal spelt \p Text is a keyword, and not punctuation.
bool hasLetter(llvm::StringRef Text);

/// The symbols and groups of an alternative.
using Sequence = std::vector<const Element *>;

Sequence partsOf(const Alternative &A);

/// The marks that do no more than part lists and end statements.
std::set<TerminalId> findSeparators(const Grammar &G, const Spellings &Fixed,
                                    const std::set<TerminalId> &Brackets);

/// The program, its markers, the predict table and its guards.
void buildParserTables(const Compilation &C, TableSet &Out);

/// What describes terminals, rules and labels.
void buildSymbolTables(const Compilation &C, TableSet &Out);

/// Brackets, the costs of edits, and %change.
void buildCostTables(const Grammar &G, TableSet &Out);

/// Where openers and closers stand. It reads the tables of the passes above.
void buildEnclosures(const BNF &B, TableSet &Out);

/// Which of those kinds of token alone can match.
void buildBlocks(const Grammar &G, TableSet &Out);

/// Which of those brackets always nest, if the fast path needs to know.
void buildBracketRoles(const Grammar &G, const BNF &B, TableSet &Out);

void buildLexerTables(const Grammar &G, const Automaton &DFA, TableSet &Out);

} // namespace llgen

#endif // LLGEN_LIB_TABLES_BUILDERS_H
