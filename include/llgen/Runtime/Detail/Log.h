//===- Log.h - The flat record of a parse -----------------------*- C++ -*-===//
//
// The parser only appends to the log. The tree is built from it and actions are
// run from it, so a retry undoes both by truncating it.
//
//===----------------------------------------------------------------------===//

#ifndef LLGEN_RUNTIME_DETAIL_LOG_H
#define LLGEN_RUNTIME_DETAIL_LOG_H

#include "llgen/Runtime/Detail/Buffer.h"
#include "llgen/Runtime/Token.h"

#include <deque>
#include <memory>
#include <string>
#include <vector>

namespace llgen::detail {

/// Lexeme::Reason has all of EditedBits if repair has inserted the token, or
/// has changed the gap before it. The other bits then say more.
inline constexpr std::uint16_t EditedBits = 7, InsertedBit = 8,
                               AdjacentBit = 16, LineEndBit = 32;
/// The Length of an inserted token is an index into Log::Texts, and its Offset
/// is where the text goes.
inline constexpr std::uint16_t InsertedReason = EditedBits | InsertedBit;

inline bool isInserted(const Lexeme &L) {
  return (L.Reason & InsertedReason) == InsertedReason;
}
inline Range rangeOf(const Lexeme &L) {
  return {L.Offset, isInserted(L) ? L.Offset : L.Offset + L.Length};
}

struct Log {
  /// An event E below NumTerminals consumes the next of Tokens as terminal E;
  /// any other is marker E - NumTerminals. A whole parse ends with EndKind.
  std::vector<std::uint32_t> Events;
  /// The repaired sentence, and during a parse the tokens read ahead.
  Buffer<Lexeme> Tokens;
  /// The tokens that repair deleted; in source order once the parse ends.
  std::vector<Lexeme> Deleted;
  /// The texts of inserted tokens, which never move.
  std::deque<std::string> Texts;

  Token token(const Source &Src, const Lexeme &L, TokenKind Kind) const {
    if (isInserted(L))
      return {Texts[L.Length], Kind, L.Offset, &Src};
    return {Src, Kind, rangeOf(L)};
  }
};

} // namespace llgen::detail

#endif // LLGEN_RUNTIME_DETAIL_LOG_H
