//===- Closers.h - Patterns with a back-reference ---------------*- C++ -*-===//
//
// A pattern with `\1` is cut into an opener, which joins the lexer's DFA, and
// the rest, which gets a DFA of its own. The runtime's Closer.h has the idea.
//
//===----------------------------------------------------------------------===//

#ifndef LLGEN_LIB_LEX_CLOSERS_H
#define LLGEN_LIB_LEX_CLOSERS_H

#include "DFA.h"

namespace llgen::lex {

/// Fills in the Parts of \p P, which has `\1`, and leaves the opener as its
/// Body. Returns false if it has no such parts.
bool splitAtReference(Pattern &P, const LexRule &Rule, RegexPool &Pool,
                      Reporter &Report);

/// Fills in Automaton::Closers. Returns false if a Closer would not match some
/// pattern as PCRE does, or not in linear time.
bool buildClosers(const Grammar &G, llvm::ArrayRef<Pattern> Patterns,
                  RegexPool &Pool, const Alphabet &Letters, Automaton &Out,
                  Reporter &Report);

/// The shortest match of \p Rule that starts with \p Opener.
std::string completeOpener(const Automaton &A, unsigned Rule,
                           llvm::StringRef Opener);

/// Whether \p Text, of which the first \p OpenerLength bytes are an opener of
/// \p Rule, is one match.
bool isClosedAtEnd(const Automaton &A, unsigned Rule, llvm::StringRef Text,
                   size_t OpenerLength);

} // namespace llgen::lex

#endif // LLGEN_LIB_LEX_CLOSERS_H
