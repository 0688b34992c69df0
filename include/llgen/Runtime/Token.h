//===- Token.h - Tokens -----------------------------------------*- C++ -*-===//

#ifndef LLGEN_RUNTIME_TOKEN_H
#define LLGEN_RUNTIME_TOKEN_H

#include "llgen/Runtime/Detail/Inlining.h"
#include "llgen/Runtime/Source.h"

#include <cstdint>
#include <string_view>

namespace llgen {

/// A terminal's number: a value of the generated token enum.
using TokenKind = std::uint16_t;

/// The end of input.
inline constexpr TokenKind EndKind = 0;
/// Text that is no token. No rule accepts it.
inline constexpr TokenKind InvalidKind = 0xFFFF;

/// A token as a lexer yields it.
struct Lexeme {
  std::uint32_t Offset = 0;
  std::uint32_t Length = 0;
  TokenKind Kind = EndKind;
  /// Why an InvalidKind lexeme is one: see detail::describeInvalid.
  std::uint16_t Reason = 0;
};
static_assert(sizeof(Lexeme) == 12);

/// What a user's own lexer implements. Lexemes come in order, do not overlap
/// and lie within the source; next() is not called again after EndKind.
class Lexer {
public:
  virtual ~Lexer() = default;
  virtual Lexeme next() = 0;
};

/// A token as actions, predicates and trees show it. Valid while its source is.
class Token {
public:
  Token() = default;
  Token(const Source &In, TokenKind K, Range R)
      : Src(&In), Extent(R), Kind(K) {}
  /// A token whose text stays in place.
  Token(std::string_view Text, TokenKind K, Range R)
      : MadeUp(Text), Extent(R), Kind(K) {}
  /// A token that repair made up, standing at \p Offset. Its text is gone once
  /// \p In, if given, has dropped that place.
  Token(std::string_view Text, TokenKind K, std::uint32_t Offset,
        const Source *In = nullptr)
      : Src(In), MadeUp(Text), Extent{Offset, Offset}, Kind(K), Inserted(true) {
  }

  TokenKind kind() const { return Kind; }
  /// Empty if the source has dropped it.
  std::string_view text() const { return Src ? textInSource() : MadeUp; }
  /// Empty for an inserted token.
  Range range() const { return Extent; }
  bool isInserted() const { return Inserted; }

private:
  LLGEN_NOINLINE std::string_view textInSource() const {
    if (Lease)
      return Src->holds(Lease) ? MadeUp : std::string_view();
    if (!Inserted)
      return Src->text(Extent);
    return Extent.Begin < Src->origin() ? std::string_view() : MadeUp;
  }

  /// Gives a token a copy of its text before the source drops that.
  friend class detail::ActionRunner;

  const Source *Src = nullptr;
  std::string_view MadeUp;
  Range Extent;
  TokenKind Kind = EndKind;
  bool Inserted = false;
  /// Not 0 if MadeUp is such a copy.
  std::uint32_t Lease = 0;
};

} // namespace llgen

#endif // LLGEN_RUNTIME_TOKEN_H
