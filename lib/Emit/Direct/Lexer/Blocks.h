//===- Blocks.h - Tables for lexing a block at a time -----------*- C++ -*-===//

#ifndef LLGEN_LIB_EMIT_DIRECT_LEXER_BLOCKS_H
#define LLGEN_LIB_EMIT_DIRECT_LEXER_BLOCKS_H

#include "Keywords.h"

namespace llgen::direct {

/// Writes `Lexicon` for detail::BlockLexer, unless that cannot lex for \p T.
bool emitLexicon(const detail::LexTables &T, const KeywordSet &Names,
                 llvm::raw_ostream &OS);

} // namespace llgen::direct

#endif // LLGEN_LIB_EMIT_DIRECT_LEXER_BLOCKS_H
