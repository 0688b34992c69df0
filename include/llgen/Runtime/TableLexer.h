//===- TableLexer.h - The table-driven lexer --------------------*- C++ -*-===//

#ifndef LLGEN_RUNTIME_TABLELEXER_H
#define LLGEN_RUNTIME_TABLELEXER_H

#include "llgen/Runtime/LexTables.h"
#include "llgen/Runtime/Token.h"

#include <memory>
#include <string>

namespace llgen::detail {

/// A lexer for \p Src, which it reads only as far as each token needs.
std::unique_ptr<Lexer> makeTableLexer(const LexTables &T, Source &Src,
                                      LexHook Hook);

/// The message for an InvalidKind lexeme, such as "stray '@'".
std::string describeInvalid(const LexTables &T, const Source &Src,
                            const Lexeme &L);

/// Where that message points: the bad byte of a damaged string or comment, and
/// otherwise the lexeme.
Range locateInvalid(const Source &Src, const Lexeme &L);

} // namespace llgen::detail

#endif // LLGEN_RUNTIME_TABLELEXER_H
