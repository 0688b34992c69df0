//===- Text.cpp - Characters, and how to show them ------------------------===//

#include "llgen/Runtime/Detail/Text.h"
#include "CharacterWidths.h"
#include "llgen/Runtime/Detail/CodePoint.h"

#include <algorithm>
#include <cstdio>

namespace llgen::detail {
namespace {

/// Controls, and invisible characters that break or reorder a line.
constexpr CodePointSpan HiddenSpans[] = {
    {0x00, 0x1F},     {0x7F, 0x9F},     {0x061C, 0x061C}, {0x200B, 0x200B},
    {0x200E, 0x200F}, {0x2028, 0x202E}, {0x2060, 0x206F}, {0xFEFF, 0xFEFF}};

template <std::size_t N>
bool isInSpans(std::uint32_t Value, const CodePointSpan (&Spans)[N]) {
  const CodePointSpan *Span = std::partition_point(
      Spans, Spans + N, [&](CodePointSpan S) { return S.Last < Value; });
  return Span != Spans + N && Span->First <= Value;
}

std::string hexDigits(std::uint32_t Value, int Digits) {
  char Buffer[16];
  std::snprintf(Buffer, sizeof(Buffer), "%0*X", Digits, Value);
  return Buffer;
}

} // namespace

Character firstCharacter(std::string_view Text) {
  if (CodePoint C = firstCodePoint(Text); C.Length != 0)
    return {C.Value, C.Length, true};
  return {static_cast<unsigned char>(Text[0]), 1, false};
}

void appendCodePoint(std::string &Out, std::uint32_t CodePoint) {
  constexpr std::uint32_t Leads[] = {0, 0xC0, 0xE0, 0xF0};
  unsigned More =
      0U + (CodePoint >= 0x80) + (CodePoint >= 0x800) + (CodePoint >= 0x10000);
  Out += static_cast<char>(Leads[More] | CodePoint >> 6 * More);
  while (More--)
    Out += static_cast<char>(0x80 | (CodePoint >> 6 * More & 0x3F));
}

unsigned appendVisible(std::string &Out, Character C) {
  if (!C.IsValid || isInSpans(C.Value, HiddenSpans)) {
    std::string StandIn = C.IsValid ? "<U+" + hexDigits(C.Value, 4) + ">"
                                    : "<" + hexDigits(C.Value, 2) + ">";
    Out += StandIn;
    return static_cast<unsigned>(StandIn.size());
  }
  appendCodePoint(Out, C.Value);
  if (isInSpans(C.Value, ZeroWidthSpans))
    return 0;
  return isInSpans(C.Value, WideSpans) ? 2 : 1;
}

std::string visibleText(std::string_view Text) {
  std::string Out;
  while (!Text.empty()) {
    Character C = firstCharacter(Text);
    appendVisible(Out, C);
    Text.remove_prefix(C.Length);
  }
  return Out;
}

std::string quoteJSON(std::string_view Text) {
  constexpr std::string_view Special = "\"\\\n\r\t";
  constexpr std::string_view Escapes = "\"\\nrt";
  std::string Out = "\"";
  while (!Text.empty()) {
    if (Text[0] >= ' ' && Text[0] <= '~' && Text[0] != '"' && Text[0] != '\\') {
      Out += Text[0];
      Text.remove_prefix(1);
      continue;
    }
    Character C = firstCharacter(Text);
    if (std::size_t I = Special.find(Text[0]); I != std::string_view::npos)
      Out += {'\\', Escapes[I]};
    else if (!C.IsValid)
      Out += "\\uFFFD";
    else if (isInSpans(C.Value, HiddenSpans))
      Out += "\\u" + hexDigits(C.Value, 4);
    else
      Out += Text.substr(0, C.Length);
    Text.remove_prefix(C.Length);
  }
  return Out + '"';
}

/// Graphviz reads both backslash escapes and HTML entities in a label.
std::string quoteDOT(std::string_view Text) {
  constexpr std::size_t MaxBytes = 1000;
  std::string Shown;
  while (!Text.empty() && Shown.size() < MaxBytes) {
    Character C = firstCharacter(Text);
    appendVisible(Shown, C);
    Text.remove_prefix(C.Length);
  }
  if (!Text.empty())
    Shown += "...";
  std::string Out = "\"";
  for (char C : Shown) {
    if (C == '"' || C == '\\')
      Out += '\\';
    Out += C;
    if (C == '&')
      Out += "amp;";
  }
  return Out + '"';
}

} // namespace llgen::detail
