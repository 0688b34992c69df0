//===- Lexer.h - Lexer rules to llgen's -------------------------*- C++ -*-===//

#ifndef LLGEN_LIB_FRONTEND_IMPORT_ANTLR_LEXER_LEXER_H
#define LLGEN_LIB_FRONTEND_IMPORT_ANTLR_LEXER_LEXER_H

#include "../Vocabulary.h"

namespace llgen::import::antlr {

/// Adds the modes, the fragments and the lexer rules to the grammar, which must
/// have its parser rules. Every token gets a rule, if only one that never
/// matches, so that the built-in lexer can run.
void importLexer(const Linked &From, const Vocabulary &Words, Assembler &Out,
                 Reporter &Report, Annotations &Notes);

} // namespace llgen::import::antlr

#endif // LLGEN_LIB_FRONTEND_IMPORT_ANTLR_LEXER_LEXER_H
