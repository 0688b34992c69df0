//===- Resolve.h - From a file's syntax to its Grammar ----------*- C++ -*-===//
//
// The passes, in the order they run. Each goes on after an error, so that one
// run reports them all.
//
//===----------------------------------------------------------------------===//

#ifndef LLGEN_LIB_FRONTEND_RESOLVE_H
#define LLGEN_LIB_FRONTEND_RESOLVE_H

#include "Symbols.h"

namespace llgen::syntax {

/// What the passes share.
struct Resolution {
  Resolution(const Composition &Written, Reporter &Report)
      : Written(Written), Report(Report), Symbols(Written, G, Report) {}

  const Composition &Written;
  Reporter &Report;
  Grammar G;
  SymbolTable Symbols;
};

/// Declares tokens, and adds the lexer rules that directives give.
void resolveTokens(Resolution &R);

/// Fills in the rules and the precedence of tokens.
void resolveRules(Resolution &R);

/// Applies the directives that describe symbols or the whole grammar.
void resolveDirectives(Resolution &R);

/// Applies %layout, %implied and %contextual.
void resolveContext(Resolution &R);

/// Gives each %any and %except its alternatives, now that all tokens are known.
void expandWildcards(Resolution &R);

/// Adds the lexer rules that no directive gives.
void addDefaultLexRules(Resolution &R);

/// Warns of braces and actions that other notations read in another way.
void checkActions(Resolution &R);

/// Appends to one of a Grammar's lists of code, and returns the index.
inline unsigned addSnippet(std::vector<Snippet> &List, const Snippet &Code) {
  List.push_back(Code);
  return static_cast<unsigned>(List.size() - 1);
}

} // namespace llgen::syntax

#endif // LLGEN_LIB_FRONTEND_RESOLVE_H
