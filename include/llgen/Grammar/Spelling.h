//===- Spelling.h - Pieces of a grammar as text -----------------*- C++ -*-===//

#ifndef LLGEN_GRAMMAR_SPELLING_H
#define LLGEN_GRAMMAR_SPELLING_H

#include "llgen/Grammar/Grammar.h"

namespace llgen {

/// \p Text with LF in place of each CRLF and CR.
std::string withLineFeeds(llvm::StringRef Text);

/// C++ for a report: one line of UTF-8 that is safe to show, with single spaces
/// for its white space.
std::string codeOnOneLine(llvm::StringRef Code);

/// A pattern between slashes, with escapes for what a terminal would not show.
std::string quotePattern(llvm::StringRef Pattern);

/// Whether \p Group is more than a symbol with `?`, `*` or the like after it.
bool needsBrackets(const Element &Group);

/// `%any` or `%except(...)`, with its label if it has one.
std::string spellWildcard(const Grammar &G, const Element &Wildcard);

/// \p Name with `_` for each character that an identifier cannot have there.
std::string identifierLike(llvm::StringRef Name);

/// Spells \p Text as an identifier's tail: `<=` is `less_equal`.
std::string spellOut(llvm::StringRef Text);

/// \p RuleName as an identifier: `List!(Expr, ",")` is `List_Expr_comma`. Two
/// rules may get the same one.
std::string identifierOf(llvm::StringRef RuleName);

/// `?`, `*` or `+`, with another `?` if \p Group is lazy, or nothing.
std::string spellRepetition(const Element &Group);

/// The %without and the %with of \p Call, each with a space before it.
std::string spellBans(const Element &Call);

/// `%push(MODE)`, `%pop` or `%switch(MODE)`.
std::string spellModeStep(const Grammar &G, ModeStep Step);

} // namespace llgen

#endif // LLGEN_GRAMMAR_SPELLING_H
