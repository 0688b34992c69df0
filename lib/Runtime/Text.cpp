//===- Text.cpp - Characters, and how to show them ------------------------===//

#include "llgen/Runtime/Text.h"
#include "llgen/Runtime/CodePoint.h"

#include <algorithm>
#include <cstdio>
#include <iterator>

namespace llgen::detail {
namespace {

struct CodePointSpan {
  std::uint32_t First, Last;
};

/// Controls, and invisible characters that break or reorder a line.
constexpr CodePointSpan HiddenSpans[] = {
    {0x00, 0x1F},     {0x7F, 0x9F},     {0x061C, 0x061C}, {0x200B, 0x200B},
    {0x200E, 0x200F}, {0x2028, 0x202E}, {0x2060, 0x206F}, {0xFEFF, 0xFEFF}};

/// The common combining marks, joiners and variation selectors.
constexpr CodePointSpan ZeroWidthSpans[] = {
    {0x0300, 0x036F},  {0x0483, 0x0489}, {0x0591, 0x05BD}, {0x0610, 0x061A},
    {0x064B, 0x065F},  {0x0E31, 0x0E31}, {0x0E34, 0x0E3A}, {0x0E47, 0x0E4E},
    {0x1160, 0x11FF},  {0x1AB0, 0x1AFF}, {0x1DC0, 0x1DFF}, {0x200C, 0x200D},
    {0x20D0, 0x20FF},  {0x3099, 0x309A}, {0xFE00, 0xFE0F}, {0xFE20, 0xFE2F},
    {0xE0100, 0xE01EF}};

/// The East Asian and emoji blocks, which terminals give two columns.
constexpr CodePointSpan WideSpans[] = {
    {0x1100, 0x115F},   {0x2E80, 0x303E},   {0x3041, 0xA4CF},
    {0xAC00, 0xD7A3},   {0xF900, 0xFAFF},   {0xFE30, 0xFE6F},
    {0xFF01, 0xFF60},   {0xFFE0, 0xFFE6},   {0x1F300, 0x1F64F},
    {0x1F680, 0x1F6FF}, {0x1F900, 0x1F9FF}, {0x1FA70, 0x1FAFF},
    {0x20000, 0x3FFFD}};

template <std::size_t N>
bool isInSpans(std::uint32_t Value, const CodePointSpan (&Spans)[N]) {
  return std::any_of(std::begin(Spans), std::end(Spans), [&](CodePointSpan S) {
    return S.First <= Value && Value <= S.Last;
  });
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
  if (C.Length == 1)
    return 1;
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

} // namespace llgen::detail
