//===- TokenWriter.h - Tokens as text ---------------------------*- C++ -*-===//
//
// The inverse of the lexer, for fixes, llgen-stress, llgen-diff and the
// examples of conflicts. Joining tokens with spaces is not enough: `-` and `-`
// need one, a string's mode skips none, and /end\s+if/ reads on over it. So the
// writer follows the lexer's state and its open scans, and tries each thing
// that the lexer skips until one keeps the tokens apart.
//
// A line token (LineRules.h) has no text, so writing one only asks for it. The
// next token that has text gets a gap that gives just the line tokens that were
// asked for. So `newline indent x` becomes "\n    x", and where none was asked
// for, no line is broken that would give one.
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

/// Which terminals %layout and %implied give.
class LineRoles {
public:
  explicit LineRoles(const Tables &T);

  bool isOfLines(TokenKind Kind) const { return roleOf(Kind) & OfLines; }
  /// Whether nothing else gives it, so that it has no text.
  bool isOnlyOfLines(TokenKind Kind) const { return roleOf(Kind) == OfLines; }

private:
  enum : std::uint8_t { OfLines = 1, Lexed = 2 };
  std::uint8_t roleOf(TokenKind Kind) const {
    return Kind < Roles.size() ? Roles[Kind] : 0;
  }

  std::vector<std::uint8_t> Roles;
};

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

  /// How new lines are written.
  struct LineStyle {
    std::string LineEnd = "\n";
    /// What a new level adds to the margin.
    std::string Unit = "    ";
    /// The margin of a line where it gives no tokens.
    std::string Margin;
  };

  /// The gap since the last token that has text.
  struct OpenGap {
    /// The line tokens that it must give, and those that its text has given.
    DueTokens Asked, Given;
    /// What the first `indent` or `dedent` needs. The text comes before that.
    GapNeed Need = GapNeed::Any;
    /// The levels that the dedents leave, if any were asked for.
    std::uint32_t Levels = 0;
    Gap SoFar = Gap::Empty;

    /// What the text must be if the next token needs \p Before.
    GapNeed needFor(GapNeed Before) const;
  };

  /// What the text so far means for the next token.
  struct Context {
    LexState State;
    OpenScans Scans;
    /// The last byte, or nothing at the start of the text.
    std::optional<char> Last;
    OpenGap Open = {};
  };
  /// All that decides what can be written after a token, in a context that has
  /// no last byte.
  using Key = std::tuple<LexState, OpenScans, TokenKind, bool, bool,
                         std::uint32_t, GapNeed, std::uint32_t>;
  static Key keyOf(const Context &At);
  static Context contextOf(const Key &Saved);

  TokenWriter(const Tables &Table, TokenSource &Lexing, Spacing Spaces);

  Context Here;
  LineStyle Style;
  /// The text that write() and separate() have added.
  std::string Out;

  /// Appends a token, after whatever must part it from the text before. Its
  /// text is \p Text or, if that is empty, the first of the terminal's
  /// spellings that can stand here. Returns false if the lexer will not read
  /// the token back, after such a gap; it is appended all the same. With no
  /// \p Text, a token of %implied is a line token wherever it can be. The
  /// text, and the gap before it, must not start a contextual token of \p
  /// Taken.
  bool write(TokenKind Kind, std::string_view Text = {},
             GapNeed Before = GapNeed::Any, ContextualSet Taken = 0);
  /// Where the last token that was written starts in Out.
  std::size_t lastToken() const { return LastToken; }

  /// Appends text as it is, after a separator if it seems to need one.
  void append(std::string_view Text, GapNeed Before = GapNeed::Any);
  /// Appends a blank if one must part the text so far from \p Next, which is
  /// not written.
  void separate(std::string_view Next, GapNeed Before = GapNeed::Any);
  /// Appends \p Text if the lexer skips it, it gives no token, and it leaves a
  /// gap that \p Before allows.
  void pad(std::string_view Text, GapNeed Before = GapNeed::Any);
  /// Takes note of text that is there already. It starts with a match.
  /// Trailing contexts are tested on \p After, which is not passed.
  /// If it ends in a contextual token, \p Last must be that token's kind.
  void pass(std::string_view Text, std::string_view After = {},
            TokenKind Last = InvalidKind);
  /// Appends a blank if the last token needs one after it, to end the text.
  /// Returns whether the text can end so.
  bool finish(GapNeed Before = GapNeed::Any);

  /// \name Lines. See WriteGaps.cpp.
  /// @{
  const LineRoles &roles() const { return Roles; }
  /// Asks for a line token. Returns false if no gap can give it here.
  bool ask(TokenKind Kind, GapNeed Before = GapNeed::Any);
  /// Whether a line end here would give a token that was not asked for.
  bool forbidsLineEnd() const;
  /// The margin of a line that starts here.
  std::string margin() const { return margin(Style.Unit); }
  /// What comes after a gap.
  enum class Sequel : std::uint8_t {
    Token,
    /// A token whose margin is left as it is, whatever line tokens that gives.
    TokenInPlace,
    End
  };
  /// Appends the skipped text \p Old, changed as little as it takes to give the
  /// line tokens that were asked for and the gap \p Before. Comments stay.
  void reuseGap(std::string Old, GapNeed Before, Sequel Next);
  /// @}

  /// Forgets as much of Here as cannot change what may be written next, if a
  /// gap is allowed before that.
  void simplify();

private:
  bool standsAlone(char Byte) const;
  bool needsSeparator(char Next) const;
  bool skips(char Byte) const;
  bool match(Context &At, std::string_view Piece,
             std::optional<TokenKind> Kind) const;
  LexerRule matchPart(Context &At, DFAState State, std::string_view &Rest,
                      std::optional<TokenKind> Kind) const;
  LexerRule matchFirstPart(Context &At, DFAState State, std::string_view &Rest,
                           std::optional<TokenKind> Kind) const;
  bool matchSkips(Context &At, std::string_view Rest) const;
  bool matchContextual(Context &At, std::string_view Piece,
                       TokenKind Kind) const;
  template <typename Fn>
  bool separateSoThat(char Next, GapNeed Wanted, bool AllowsComments, Fn Fits);
  bool writeAs(TokenKind Lexed, std::string_view Text, GapNeed Before);
  bool writeSample(TokenKind Lexed, GapNeed Before);
  bool writeToken(TokenKind Kind, std::string_view Text, GapNeed Before);
  bool writeText(TokenKind Kind, std::string_view Text, GapNeed Before);

  // WriteGaps.cpp
  std::uint32_t levels() const;
  bool spellImplied();
  std::string margin(std::string_view Unit) const;
  std::vector<std::string> lineBreaks() const;
  bool startToken(Context &At) const;
  bool endsAsAsked(const Context &At) const;

  const Tables &T;
  TokenSource &Rules;
  Spacing How;
  /// Whether it writes line tokens, which a user's own lexer does not give.
  bool HasLines;
  bool HeedsLines;
  LineRoles Roles;
  std::size_t LastToken = 0;
  /// The contextual tokens that write() has to keep from matching.
  ContextualSet Rivals = 0;
  /// The context after the separator that is being tried.
  Context Tried;
  std::string Joined;
  LexInput Passed;
  TableLexer Scanner;
};

/// The blanks at the start of \p Line.
inline std::string_view marginOf(std::string_view Line) {
  return Line.substr(0, Line.find_first_not_of(" \t\f"));
}
/// Where the last line of \p Text starts.
inline std::size_t lastLineOf(std::string_view Text) {
  return Text.find_last_of("\r\n") + 1;
}
inline bool isAllBlank(std::string_view Text) {
  return Text.find_first_not_of(" \t\f\r\n") == std::string_view::npos;
}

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
