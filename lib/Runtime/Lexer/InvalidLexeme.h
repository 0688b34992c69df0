//===- InvalidLexeme.h - Why text is no token -------------------*- C++ -*-===//

#ifndef LLGEN_LIB_RUNTIME_LEXER_INVALIDLEXEME_H
#define LLGEN_LIB_RUNTIME_LEXER_INVALIDLEXEME_H

#include "llgen/Runtime/Token.h"

namespace llgen::detail {

/// The low bits of Lexeme::Reason. The rest hold a detail, or 0 if it is too
/// large for them.
enum class Flaw : std::uint8_t {
  Stray,           ///< Starts no token. What a user's lexer yields by default.
  Encoding,        ///< Holds a byte that is not UTF-8.
  Declared,        ///< Matches %invalid; the detail is 1 + its message.
  Unclosed,        ///< The detail is the length of its opener.
  UnclosedComment, ///< The same, for a %nested comment.
  BadCharacter,    ///< A closed string; the detail is the character's offset.
  Rare,            ///< The detail is a RareFlaw.
  // The one value that is left is EditedBits.
};

enum class RareFlaw : std::uint8_t {
  TooCostly, ///< The rest of the input, which a recursive rule gave up on.
  // These have no text, and stand before the first token of a line.
  NoSuchLevel,
  UnclearTabs,
};

inline constexpr unsigned FlawBits = 3;

inline Lexeme makeInvalid(std::size_t Begin, std::size_t End, Flaw Why,
                          std::size_t Detail = 0) {
  if (Detail >> (16 - FlawBits))
    Detail = 0;
  return {static_cast<std::uint32_t>(Begin),
          static_cast<std::uint32_t>(End - Begin), InvalidKind,
          static_cast<std::uint16_t>(Detail << FlawBits |
                                     static_cast<std::size_t>(Why))};
}

inline Flaw flawOf(const Lexeme &L) {
  return static_cast<Flaw>(L.Reason & ((1u << FlawBits) - 1));
}
inline std::uint32_t detailOf(const Lexeme &L) {
  return std::uint32_t{L.Reason} >> FlawBits;
}

} // namespace llgen::detail

#endif // LLGEN_LIB_RUNTIME_LEXER_INVALIDLEXEME_H
