//===- Lexemes.h - The lexer hook for .g4 files -----------------*- C++ -*-===//

#ifndef LLGEN_LIB_FRONTEND_IMPORT_ANTLR_LEXEMES_H
#define LLGEN_LIB_FRONTEND_IMPORT_ANTLR_LEXEMES_H

#include <string_view>

namespace llgen::import::antlr {

/// The length of the code in `{ }` or `[ ]` that starts \p Text, or 0 if it is
/// unclosed. The code may be in any of ANTLR's target languages.
std::size_t bracketedLength(std::string_view Text);

} // namespace llgen::import::antlr

#endif // LLGEN_LIB_FRONTEND_IMPORT_ANTLR_LEXEMES_H
