//===- Rules.h - Parser rules to llgen's ------------------------*- C++ -*-===//

#ifndef LLGEN_LIB_FRONTEND_IMPORT_ANTLR_RULES_H
#define LLGEN_LIB_FRONTEND_IMPORT_ANTLR_RULES_H

#include "Vocabulary.h"

namespace llgen::import::antlr {

/// Adds the parser rules of \p From to the grammar. A wildcard gets only the
/// model of its alternatives, since not all tokens are known yet. An
/// alternative with `<assoc=right>` gets a Prec, which addPrecedence()
/// replaces.
void importRules(const Linked &From, Vocabulary &Words, Assembler &Out,
                 Reporter &Report, Annotations &Notes);

/// Sets the start rule: that called \p Name, or if it is empty the likeliest.
/// \p Grammar is where the error goes if there is no such rule.
void chooseStart(llvm::StringRef Name, Range Grammar, Assembler &Out,
                 Reporter &Report);

/// Gives each left-recursive rule the precedence that the order of its
/// alternatives has in ANTLR.
void addPrecedence(Assembler &Out);

} // namespace llgen::import::antlr

#endif // LLGEN_LIB_FRONTEND_IMPORT_ANTLR_RULES_H
