//===- LineRules.h - Tokens that lines stand for ----------------*- C++ -*-===//
//
// %layout and %implied make tokens of the gaps between the other tokens. These
// are called line tokens, and have no text.
//
//   if a:              if a :  newline
//       f(1,           indent  f ( 1 ,       The bracket hides the line end.
//     2)  # two        2 )  newline
//                                            A blank line gives nothing.
//   b                  dedent  b  newline    The end of input ends the line.
//
// The DFA knows nothing of them. The machine's lexer and the fast path both
// show each gap and each token to LineRules, which says what is due. Only the
// bytes of a gap matter, so a line end in a comment counts like any other. LF
// and CR are both line ends, and CRLF is harmless because empty lines give
// nothing.
//
// A lexer that starts again at the end of a token with text gives all the line
// tokens of the next gap again. At the start of such a token it gives none.
//
//===----------------------------------------------------------------------===//

#ifndef LLGEN_RUNTIME_DETAIL_LEXER_LINERULES_H
#define LLGEN_RUNTIME_DETAIL_LEXER_LINERULES_H

#include "llgen/Runtime/Detail/Lexer/LexTables.h"

#include <map>
#include <string>
#include <tuple>
#include <vector>

namespace llgen::detail {

/// The blanks at the start of a line.
struct Margin {
  static constexpr std::uint32_t TabWidth = 8;

  std::uint32_t Width = 0;
  /// The width if a tab were one column. Two margins must compare alike by both
  /// measures, or else their order would depend on the reader's editor.
  std::uint32_t NumBlanks = 0;

  /// Takes in the blanks at the start of \p Text. Returns whether that is all
  /// of it. A form feed starts the margin again.
  bool extend(std::string_view Text);
  /// Blanks that make this margin.
  std::string spelling() const;

  bool operator==(Margin Other) const {
    return Width == Other.Width && NumBlanks == Other.NumBlanks;
  }
  bool operator!=(Margin Other) const { return !(*this == Other); }
};

/// Why the margin of a line fits no level.
enum class MarginFlaw : std::uint8_t { None, NoSuchLevel, UnclearTabs };

/// How much of a line has been read. Without %layout it is always InMargin.
enum class LinePart : std::uint8_t {
  InMargin,   ///< Only blanks.
  PastMargin, ///< Also other skipped text, such as a comment.
  InTokens,   ///< A token, so that a `newline` is owed.
};

/// The part of a LexState that decides the line tokens. A field is 0 wherever
/// it cannot matter, so two readings of a text have equal states as soon as
/// they have the same levels and brackets open.
struct LineState {
  /// Names a stack of open levels. Stack 0 has just the empty margin.
  std::uint32_t Levels = 0;
  /// How many openers of %suspend have not been closed.
  std::uint32_t NumOpen = 0;
  /// The line's margin, until its first token.
  Margin Indent;
  /// What %implied puts at a line end here, or EndKind.
  TokenKind Implied = EndKind;
  LinePart Part = LinePart::InMargin;

  /// Whether a line end here would give a token.
  bool awaitsLineEnd() const {
    return Implied != EndKind || (Part == LinePart::InTokens && !NumOpen);
  }

  auto fields() const {
    return std::tie(Levels, NumOpen, Indent.Width, Indent.NumBlanks, Implied,
                    Part);
  }
  bool operator==(const LineState &Other) const {
    return fields() == Other.fields();
  }
  bool operator!=(const LineState &Other) const { return !(*this == Other); }
  bool operator<(const LineState &Other) const {
    return fields() < Other.fields();
  }
};

/// The line tokens that a gap has given, in their order. The dedents are only
/// counted, since there may be any number.
struct DueTokens {
  /// \name These stand at the end of the token before the gap.
  /// @{
  TokenKind Implied = EndKind;
  bool Newline = false;
  /// @}

  /// \name These stand at the start of the token after it.
  /// @{
  /// Gives an InvalidKind token. The margin then counts as a level, so that the
  /// other lines of its block are no errors.
  MarginFlaw Misfit = MarginFlaw::None;
  bool Indent = false;
  std::uint32_t NumDedents = 0;
  /// @}

  /// Whether the first token stands at the end of the token before the gap.
  bool endsLine() const { return Implied != EndKind || Newline; }
  bool empty() const {
    return !endsLine() && Misfit == MarginFlaw::None && !Indent && !NumDedents;
  }
  /// Removes the first token. There must be one.
  TokenKind take(const LineTables &T);
};

inline bool isLineEnd(char Byte) { return Byte == '\n' || Byte == '\r'; }

/// Moves a LineState over a text. A lexer calls skip() for the text of each
/// gap, whole or in any pieces, and then startToken() and passToken() for the
/// token after the gap, or finish() if there is none.
class LineRules {
public:
  explicit LineRules(const LineTables &Tables) : T(Tables) {}

  void skip(LineState &State, std::string_view Text, DueTokens &Due) const;
  /// Passes the text of a %join rule instead.
  static void join(LineState &State);
  /// What skip() does at each line end.
  void endLine(LineState &State, DueTokens &Due) const;

  /// Opens or closes levels, if the token is the first of its line.
  void startToken(LineState &State, DueTokens &Due) {
    if (State.Part != LinePart::InTokens && T.hasLayout())
      startLine(State, Due);
  }
  /// Invalid text changes nothing, so that deleting it changes nothing either.
  LLGEN_INLINE void passToken(LineState &State, TokenKind Kind) const {
    if (Kind == InvalidKind)
      return;
    LineEffect Effect = T.effectOf(Kind);
    // A closer with no opener leaves the count at 0.
    State.NumOpen += Effect.Opens;
    State.NumOpen -= Effect.Closes & (State.NumOpen != 0);
    State.Implied = Effect.Implies;
  }
  /// Ends the last line, even inside brackets, and closes all levels.
  void finish(LineState &State, DueTokens &Due) const;

  /// \name The stacks that LineState::Levels names.
  /// @{
  /// The margin of the innermost level.
  Margin margin(std::uint32_t Levels) const {
    return Levels ? Stacks[Levels - 1].Indent : Margin();
  }
  /// The stack without that level. \p Levels is not 0.
  std::uint32_t outer(std::uint32_t Levels) const {
    return Stacks[Levels - 1].Outer;
  }
  /// The stack with one more level.
  std::uint32_t inner(std::uint32_t Levels, Margin Indent);
  /// @}

private:
  void startLine(LineState &State, DueTokens &Due);

  struct Level {
    std::uint32_t Outer;
    Margin Indent;
  };

  const LineTables &T;
  /// The stacks met so far, from 1 on. Equal ones have equal numbers.
  std::vector<Level> Stacks;
  /// By the fields of a Level, the number of its stack.
  std::map<std::tuple<std::uint32_t, std::uint32_t, std::uint32_t>,
           std::uint32_t>
      Numbers;
};

} // namespace llgen::detail

#endif // LLGEN_RUNTIME_DETAIL_LEXER_LINERULES_H
