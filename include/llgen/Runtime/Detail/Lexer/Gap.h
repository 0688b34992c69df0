//===- Gap.h - The gap between two tokens -----------------------*- C++ -*-===//
//
// %adjacent, %sameline and %newline test the text that lies between the last
// token and the next. The start and the end of the input count as tokens.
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

/// The gaps that a token may have before it, with a bit for each Gap. The other
/// sets of those bits are values too.
enum class GapNeed : std::uint8_t {
  Impossible,
  None = 1,
  Blank = 2,
  SameLine = None | Blank,
  LineEnd = 4,
  Some = Blank | LineEnd,
  Any = None | Some
};

inline constexpr Gap AllGaps[] = {Gap::Empty, Gap::Blank, Gap::LineEnd};

constexpr GapNeed operator&(GapNeed A, GapNeed B) {
  return static_cast<GapNeed>(static_cast<int>(A) & static_cast<int>(B));
}
constexpr GapNeed operator|(GapNeed A, GapNeed B) {
  return static_cast<GapNeed>(static_cast<int>(A) | static_cast<int>(B));
}
constexpr GapNeed exactly(Gap Wanted) {
  return static_cast<GapNeed>(1 << static_cast<int>(Wanted));
}
constexpr bool allows(GapNeed Wanted, Gap Found) {
  return (Wanted & exactly(Found)) != GapNeed::Impossible;
}
constexpr GapNeed needOf(GapTest Test) {
  return Test == GapTest::Adjacent   ? GapNeed::None
         : Test == GapTest::SameLine ? GapNeed::SameLine
                                     : GapNeed::LineEnd;
}
/// The shortest gap that \p Wanted allows.
constexpr Gap leastGap(GapNeed Wanted) {
  return allows(Wanted, Gap::Empty)   ? Gap::Empty
         : allows(Wanted, Gap::Blank) ? Gap::Blank
                                      : Gap::LineEnd;
}

/// Whether \p Matches holds for one of the parser's gap tests.
template <typename Fn> bool hasGapTest(const Tables &T, Fn Matches) {
  for (std::uint32_t I = 0; I != T.numGuardedChoices(); ++I)
    if (GuardTest When = T.guardedChoice(GuardedChoiceId{I}).When;
        When.Is == GuardTest::Gap && Matches(When.gap()))
      return true;
  for (std::uint32_t I = 0; I != T.Peeks.Items.size(); ++I)
    if (std::optional<GapTest> Test =
            PeekPlace::decode(T.Peeks.Items[I]).Before;
        Test && Matches(*Test))
      return true;
  return false;
}
inline bool hasGapTests(const Tables &T) {
  return hasGapTest(T, [](GapTest) { return true; });
}
/// Whether a line end can mean more than a blank does.
inline bool heedsLines(const Tables &T) {
  return T.Lex.hasLineTokens() ||
         hasGapTest(T, [](GapTest Test) { return Test != GapTest::Adjacent; });
}

/// Whether the line token \p L stands at the end of a line, and not at the
/// start of one.
inline bool endsLine(const LexTables &T, const Lexeme &L) {
  return L.Kind != InvalidKind && L.Kind != T.Lines.Indent &&
         L.Kind != T.Lines.Dedent;
}

/// Besides CR and LF, Unicode's line separator and paragraph separator end a
/// line.
inline bool hasLineEnd(std::string_view Text) {
  for (std::size_t I = 0; I != Text.size(); ++I)
    if (Text[I] == '\n' || Text[I] == '\r' ||
        (Text[I] == '\xE2' && (Text.substr(I + 1, 2) == "\x80\xA8" ||
                               Text.substr(I + 1, 2) == "\x80\xA9")))
      return true;
  return false;
}

/// Whether every line end in the skipped \p Text lies in a match of a %join.
bool joinsAllLines(const LexTables &T, std::string_view Text);

/// The gap that the skipped \p Text makes.
inline Gap gapOf(const LexTables &T, std::string_view Text) {
  if (hasLineEnd(Text) && !(T.RuleJoins.size() && joinsAllLines(T, Text)))
    return Gap::LineEnd;
  return Text.empty() ? Gap::Empty : Gap::Blank;
}

/// \p L, marked with the gap that an edit has left before it. Invalid text
/// keeps its reason instead, since the parser refuses it in any case.
inline Lexeme withGap(Lexeme L, Gap Before) {
  if (L.Kind != InvalidKind)
    L.Reason = static_cast<std::uint16_t>(
        EditedBits | (isInserted(L) ? InsertedBit : 0) |
        (Before == Gap::Empty ? AdjacentBit : 0) |
        (Before == Gap::LineEnd ? LineEndBit : 0));
  return L;
}

/// Before the first token, \p Last is an empty lexeme at Source::start().
inline Gap gapBetween(const LexTables &T, const Source &Src, const Lexeme &Last,
                      const Lexeme &Next) {
  if ((Next.Reason & EditedBits) == EditedBits)
    return Next.Reason & AdjacentBit  ? Gap::Empty
           : Next.Reason & LineEndBit ? Gap::LineEnd
                                      : Gap::Blank;
  std::uint32_t Begin = rangeOf(Last).End;
  return Begin <= Next.Offset ? gapOf(T, Src.text({Begin, Next.Offset}))
                              : Gap::Blank;
}

/// The same on the fast path, where nothing is edited.
inline Gap gapBetween(const LexTables &T, FastToken Last, FastToken Next) {
  return gapOf(T,
               {reinterpret_cast<const char *>(Last.End),
                static_cast<std::size_t>(Next.End - Next.Length - Last.End)});
}

/// For matchPeek(), at a choice before the token \p At.
inline auto gapsFrom(const LexTables &T, const FastToken *At) {
  return [&T, At](std::uint32_t Ahead) {
    return gapBetween(T, (At + Ahead)[-1], At[Ahead]);
  };
}

/// Whether the gap before the token \p At passes \p Test.
LLGEN_INLINE bool passes(const LexTables &T, GapTest Test,
                         const FastToken *At) {
  if (Test == GapTest::Adjacent)
    return At[-1].End == At->End - At->Length;
  return passes(Test, gapBetween(T, At[-1], *At));
}

} // namespace llgen::detail

#endif // LLGEN_RUNTIME_DETAIL_LEXER_GAP_H
