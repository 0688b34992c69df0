//===- Gap.h - Tests of the gap between two tokens --------------*- C++ -*-===//

#ifndef LLGEN_RUNTIME_DETAIL_LEXER_GAP_H
#define LLGEN_RUNTIME_DETAIL_LEXER_GAP_H

#include "llgen/Runtime/Token.h"

namespace llgen::detail {

/// Whether %adjacent holds between \p Last and \p Next.
inline bool areAdjacent(const Token &Last, const Token &Next) {
  return Last.range().End == Next.range().Begin;
}

} // namespace llgen::detail

#endif // LLGEN_RUNTIME_DETAIL_LEXER_GAP_H
