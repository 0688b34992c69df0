//===- InvalidLexeme.cpp - Messages for text that is no token -------------===//

#include "InvalidLexeme.h"

#include "llgen/Runtime/Detail/CodePoint.h"
#include "llgen/Runtime/Detail/Lexer/TableLexer.h"

#include <algorithm>
#include <cstdio>

namespace llgen::detail {

static std::string formatHex(const char *Prefix, int Width,
                             std::uint32_t Value) {
  char Digits[16];
  std::snprintf(Digits, sizeof(Digits), "%0*X", Width, unsigned{Value});
  return std::string(Prefix) + Digits;
}

/// Whether a terminal shows \p C as a mark of its own. Excludes controls,
/// Unicode's blanks and its marks for the direction of text.
static bool isVisible(std::uint32_t C) {
  return C >= ' ' && (C < 0x7F || C > 0xA0) && C != 0xAD &&
         (C < 0x2000 || C > 0x200F) && (C < 0x2028 || C > 0x202F) &&
         (C < 0x205F || C > 0x206F) && C != 0xFEFF;
}

/// Quotes the start of \p Text, as far as it is short and visible.
static std::string quoteStart(std::string_view Text) {
  constexpr std::size_t MaxBytes = 32;
  std::size_t End = 0;
  while (End < std::min(Text.size(), MaxBytes)) {
    CodePoint C = firstCodePoint(Text.substr(End));
    if (C.Length == 0 || !isVisible(C.Value))
      break;
    End += C.Length;
  }
  return "'" + std::string(Text.substr(0, End)) +
         (End < Text.size() ? "...'" : "'");
}

static std::string describeByte(char Byte) {
  return formatHex("invalid UTF-8 byte 0x", 2,
                   static_cast<unsigned char>(Byte));
}

/// Names the first character of \p Text, after \p Adjective.
static std::string describeCharacter(const std::string &Adjective,
                                     std::string_view Text) {
  CodePoint C = firstCodePoint(Text);
  if (C.Length == 0)
    return describeByte(Text[0]);
  std::string Number = formatHex("U+", 4, C.Value);
  if (!isVisible(C.Value))
    return Adjective + " character " + Number;
  std::string Message = Adjective + " " + quoteStart(Text.substr(0, C.Length));
  return C.Length == 1 ? Message : Message + " (" + Number + ")";
}

static std::string_view trimBlanks(std::string_view Text) {
  constexpr std::string_view Blanks = " \t\r\n";
  Text.remove_prefix(std::min(Text.find_first_not_of(Blanks), Text.size()));
  return Text.substr(0, Text.find_last_not_of(Blanks) + 1);
}

static bool isQuoted(std::string_view Opener) {
  return Opener.find_first_of("\"'") != std::string_view::npos;
}

/// The end of a message that names the closer of \p Opener, if a rule with `\1`
/// matches that.
static std::string describeCloser(const LexTables &T, std::string_view Opener) {
  std::vector<DFAState> Starts{T.InputStart};
  for (const Packed &More : {T.ModeStart, T.Contextual.Starts})
    for (std::uint32_t I = 0; I != More.size(); ++I)
      Starts.push_back(More[I]);
  for (DFAState First : Starts) {
    if (LexerRule Rule = T.ruleAt(T.step(First, Opener)); Rule.hasCloser()) {
      std::string Text = Closer(T.Closers, Rule.number()).spell(Opener);
      if (std::string_view Shown = trimBlanks(Text); !Shown.empty())
        return "; expected " + quoteStart(Shown);
    }
  }
  return {};
}

Range locateInvalid(const Source &Src, const Lexeme &L) {
  Range Whole{L.Offset, L.Offset + L.Length};
  std::string_view Text = Src.text(Whole);
  std::size_t At = std::string_view::npos;
  if (flawOf(L) == Flaw::Encoding)
    At = findMalformedUTF8(Text);
  else if (flawOf(L) == Flaw::BadCharacter && detailOf(L) != 0)
    At = detailOf(L);
  if (At >= Text.size())
    return Whole;
  std::uint32_t Begin = L.Offset + static_cast<std::uint32_t>(At);
  return {Begin, Begin + std::max(firstCodePoint(Text.substr(At)).Length, 1u)};
}

MarginFlaw marginFlawOf(const Lexeme &L) {
  if (L.Kind != InvalidKind || flawOf(L) != Flaw::Rare)
    return MarginFlaw::None;
  switch (static_cast<RareFlaw>(detailOf(L))) {
  case RareFlaw::NoSuchLevel:
    return MarginFlaw::NoSuchLevel;
  case RareFlaw::UnclearTabs:
    return MarginFlaw::UnclearTabs;
  default:
    return MarginFlaw::None;
  }
}

std::string describeInvalid(const LexTables &T, const Source &Src,
                            const Lexeme &L) {
  if (MarginFlaw Why = marginFlawOf(L); Why != MarginFlaw::None)
    return Why == MarginFlaw::NoSuchLevel
               ? "the indentation matches no enclosing block"
               : "the indentation depends on the width of a tab";
  std::string_view Text = Src.text(locateInvalid(Src, L));
  std::uint32_t Detail = detailOf(L);
  if (Text.empty())
    return "invalid token";
  switch (flawOf(L)) {
  case Flaw::Stray:
    if (std::uint32_t Length = firstCodePoint(Text).Length;
        Length == 0 || Length == Text.size())
      return describeCharacter("stray", Text);
    break;
  case Flaw::Encoding:
    return describeByte(Text[0]);
  case Flaw::Declared:
    if (Detail != 0 && Detail <= T.Messages.size())
      return std::string(T.Messages[Detail - 1]);
    break;
  case Flaw::Unclosed:
    Text = Text.substr(0, std::max(Detail, 1u));
    if (std::string Closing = describeCloser(T, Text); !Closing.empty())
      return "unclosed " + quoteStart(trimBlanks(Text)) + Closing;
    return isQuoted(Text) ? "unclosed string" : "unclosed " + quoteStart(Text);
  case Flaw::UnclosedComment:
    return "unclosed comment";
  case Flaw::Rare:
    return "this token nests in too many ways to be read";
  case Flaw::BadCharacter:
    if (Detail != 0)
      return describeCharacter("unexpected", Text) +
             (isQuoted(Src.text({L.Offset, L.Offset + 1})) ? " in a string"
                                                           : " in a token");
    break;
  }
  return "invalid token " + quoteStart(Text);
}

} // namespace llgen::detail
