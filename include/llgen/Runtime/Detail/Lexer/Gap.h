//===- Gap.h - The gap between two tokens -----------------------*- C++ -*-===//
//
// %adjacent holds where no text lies between the last token and the next. The
// start and the end of the input count as tokens.
//
// In the source, the offsets tell. After a repair they do not: deleting the `x`
// of `>x>` brings two tokens together, and an inserted token has no offsets of
// its own. So a token that follows an edit is marked with the gap that it has
// in the text of the fix. Machine/Gaps.cpp chooses those gaps.
//
//===----------------------------------------------------------------------===//

#ifndef LLGEN_RUNTIME_DETAIL_LEXER_GAP_H
#define LLGEN_RUNTIME_DETAIL_LEXER_GAP_H

#include "llgen/Runtime/Detail/FastPath/FastLexer.h"
#include "llgen/Runtime/Detail/Log.h"
#include "llgen/Runtime/Detail/Tables.h"

namespace llgen::detail {

/// The gap that a token needs before it.
enum class GapNeed : std::uint8_t { Any, None, Some };

/// Whether the parser tests any gap.
inline bool hasGapTests(const Tables &T) {
  for (std::uint32_t I = 0; I != T.numGuardedChoices(); ++I)
    if (T.guardedChoice(GuardedChoiceId{I}).When.Is == GuardTest::Gap)
      return true;
  return false;
}

/// \p L, marked with the gap that an edit has left before it. Invalid text
/// keeps its reason instead, since the parser refuses it in any case.
inline Lexeme withGap(Lexeme L, bool IsEmpty) {
  if (L.Kind != InvalidKind)
    L.Reason = static_cast<std::uint16_t>(EditedBits |
                                          (isInserted(L) ? InsertedBit : 0) |
                                          (IsEmpty ? AdjacentBit : 0));
  return L;
}

/// Whether %adjacent holds between \p Last and \p Next. Before the first token,
/// \p Last is an empty lexeme at Source::start().
inline bool areAdjacent(const Lexeme &Last, const Lexeme &Next) {
  if ((Next.Reason & EditedBits) == EditedBits)
    return Next.Reason & AdjacentBit;
  return rangeOf(Last).End == Next.Offset;
}

/// The same on the fast path, where nothing is edited.
LLGEN_INLINE bool areAdjacent(FastToken Last, FastToken Next) {
  return Last.End == Next.End - Next.Length;
}

inline bool areAdjacent(const Token &Last, const Token &Next) {
  return Last.range().End == Next.range().Begin;
}

} // namespace llgen::detail

#endif // LLGEN_RUNTIME_DETAIL_LEXER_GAP_H
