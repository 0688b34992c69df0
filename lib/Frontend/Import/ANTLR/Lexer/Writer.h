//===- Writer.h - Patterns in llgen's syntax --------------------*- C++ -*-===//

#ifndef LLGEN_LIB_FRONTEND_IMPORT_ANTLR_LEXER_WRITER_H
#define LLGEN_LIB_FRONTEND_IMPORT_ANTLR_LEXER_WRITER_H

#include "Pattern.h"

namespace llgen::import::antlr {

/// The text between the slashes. With \p HasFlag, it leaves out the letters
/// that the flag `i` supplies.
std::string writePattern(const PatternSet &Patterns, const Pattern *P,
                         bool HasFlag);

/// The text of the literal that matches just what \p P does, if there is one.
/// With \p IsCaseless, literals ignore the case of ASCII letters.
std::optional<std::string> writeLiteral(const Pattern *P, bool IsCaseless);

} // namespace llgen::import::antlr

#endif // LLGEN_LIB_FRONTEND_IMPORT_ANTLR_LEXER_WRITER_H
