//===- TokenWriter.h - Tokens as text ---------------------------*- C++ -*-===//
//
// The inverse of the lexer, for fixes, llgen-stress, llgen-diff and the
// examples of conflicts. Joining tokens with spaces is not enough: `-` and `-`
// need one, a string's mode skips none, and /end\s+if/ reads on over it. So the
// writer follows the lexer's state and its open scans, and tries each thing
// that the lexer skips until one keeps the tokens apart.
//
//===----------------------------------------------------------------------===//

#ifndef LLGEN_RUNTIME_DETAIL_LEXER_TOKENWRITER_H
#define LLGEN_RUNTIME_DETAIL_LEXER_TOKENWRITER_H

#include "llgen/Runtime/Detail/Lexer/Gap.h"
#include "llgen/Runtime/Detail/Lexer/TableLexer.h"
#include "llgen/Runtime/Detail/Tables.h"

namespace llgen::detail {

inline bool isWordByte(char C) {
  return ((C | 0x20) >= 'a' && (C | 0x20) <= 'z') || (C >= '0' && C <= '9') ||
         C == '_' || C & 0x80;
}

class TokenWriter {
public:
  enum class Spacing : std::uint8_t {
    /// Parts two words, and two tokens where the lexer would read on.
    Tight,
    /// Parts all tokens, in the modes that skip a blank.
    Loose,
    /// For a user's own lexer: parts all but brackets and separators.
    Guessed
  };

  /// What the text so far means for the next token.
  struct Context {
    LexState State;
    OpenScans Scans;
    /// The last byte, or nothing at the start of the text.
    std::optional<char> Last;
  };

  TokenWriter(const Tables &Table, TokenSource &Lexing, Spacing Style);

  Context Here;
  /// The text that write() and separate() have added.
  std::string Out;

  /// Appends a token, after whatever must part it from the text before. Its
  /// text is \p Text or, if that is empty, the first of the terminal's
  /// spellings that can stand here. Returns false if the lexer will not read
  /// the token back, after such a gap; it is appended all the same.
  bool write(TokenKind Kind, std::string_view Text = {},
             GapNeed Before = GapNeed::Any);
  /// Where the last token that was written starts in Out.
  std::size_t lastToken() const { return LastToken; }

  /// Appends text as it is, after a separator if it seems to need one.
  void append(std::string_view Text, GapNeed Before = GapNeed::Any);
  /// Appends a blank if one must part the text so far from \p Next, which is
  /// not written.
  void separate(std::string_view Next, GapNeed Before = GapNeed::Any);
  /// Takes note of text that is there already. It starts with a match.
  /// Trailing contexts are tested on \p After, which is not passed.
  /// If it ends in a contextual token, \p Last must be that token's kind.
  void pass(std::string_view Text, std::string_view After = {},
            TokenKind Last = InvalidKind);
  /// Appends a blank if the last token needs one after it, to end the text.
  /// Returns whether the text can end so.
  bool finish(GapNeed Before = GapNeed::Any);

  /// Forgets as much of Here as cannot change what may be written next, if a
  /// gap is allowed before that.
  void simplify();

private:
  bool needsSeparator(char Next) const;
  bool skips(char Byte) const;
  bool match(Context &At, std::string_view Piece,
             std::optional<TokenKind> Kind) const;
  LexerRule matchPart(Context &At, DFAState State, std::string_view &Rest,
                      std::optional<TokenKind> Kind) const;
  bool matchContextual(Context &At, std::string_view Piece,
                       TokenKind Kind) const;
  template <typename Fn>
  bool separateSoThat(char Next, GapNeed Wanted, bool AllowsComments, Fn Fits);
  bool writeAs(TokenKind Lexed, std::string_view Text, GapNeed Before);
  bool writeSample(TokenKind Lexed, GapNeed Before);

  const Tables &T;
  TokenSource &Rules;
  Spacing How;
  std::size_t LastToken = 0;
  /// The context after the separator that is being tried.
  Context Tried;
  std::string Joined;
  LexInput Passed;
  TableLexer Scanner;
};

/// By terminal, whether the grammar says how to write it. It does not for
/// `error`, for a user's own tokens, or for a hook's that have no %value.
std::vector<bool> terminalsWithText(const Tables &T);

/// The text of a sentence, with blanks between its tokens. \p Places, if given,
/// gets the range of each token. \p Gaps may ask for the gap before each token,
/// and then for that before the end.
std::string writeSentence(const Tables &T, const std::vector<TokenKind> &Kinds,
                          std::vector<Range> *Places = nullptr,
                          const std::vector<GapNeed> &Gaps = {});

} // namespace llgen::detail

#endif // LLGEN_RUNTIME_DETAIL_LEXER_TOKENWRITER_H
