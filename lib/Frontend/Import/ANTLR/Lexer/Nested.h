//===- Nested.h - Comments that nest ----------------------------*- C++ -*-===//

#ifndef LLGEN_LIB_FRONTEND_IMPORT_ANTLR_LEXER_NESTED_H
#define LLGEN_LIB_FRONTEND_IMPORT_ANTLR_LEXER_NESTED_H

#include "Commands.h"
#include "Pattern.h"

namespace llgen::import::antlr {

/// A lexer rule that is no fragment, on its way to becoming LexRules.
struct TokenRule {
  /// An index into Linked::LexerRules and PatternSet::Rules.
  unsigned Index;
  const Pattern *Body;
  Effect Does;
  /// If this is set, the rule is a %nested, and Body is its opener.
  std::string Closer = {};
};

/// Turns the rules that skip a nesting comment into %nested. A mode that served
/// only for that loses its rules.
void findNestedComments(PatternSet &Patterns, std::vector<TokenRule> &Rules);

} // namespace llgen::import::antlr

#endif // LLGEN_LIB_FRONTEND_IMPORT_ANTLR_LEXER_NESTED_H
