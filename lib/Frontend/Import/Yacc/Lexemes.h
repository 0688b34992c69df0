//===- Lexemes.h - Lexer hooks for foreign grammar files --------*- C++ -*-===//
//
// Each gives the length of the lexeme that starts its argument, or 0 if that is
// unclosed.
//
//===----------------------------------------------------------------------===//

#ifndef LLGEN_LIB_FRONTEND_IMPORT_YACC_LEXEMES_H
#define LLGEN_LIB_FRONTEND_IMPORT_YACC_LEXEMES_H

#include <string_view>

namespace llgen::import {

/// C, C++, D or Java in braces.
std::size_t codeLength(std::string_view Text);

/// The same between `%{` and `%}`.
std::size_t prologueLength(std::string_view Text);

/// A type in angle brackets.
std::size_t tagLength(std::string_view Text);

/// ML in parentheses or braces.
std::size_t mlLength(std::string_view Text);

} // namespace llgen::import

#endif // LLGEN_LIB_FRONTEND_IMPORT_YACC_LEXEMES_H
