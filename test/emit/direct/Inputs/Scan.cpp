//===- Scan.cpp - Vector code against plain loops -------------------------===//

#include "llgen/Runtime/Detail/FastPath/Scan.h"
#include "llgen/Runtime/Detail/FastPath/UTF8Check.h"

#include <cstdio>
#include <vector>

using namespace llgen::detail;

/// Ends a run of each length, at each alignment, with each byte. The buffer
/// ends where a source's padding does.
template <typename Set> static unsigned countWrong(bool (*Has)(unsigned)) {
  std::vector<RawByte> Members;
  for (unsigned B = 0; B != 256; ++B)
    if (Has(B))
      Members.push_back(static_cast<RawByte>(B));

  unsigned Wrong = 0;
  for (unsigned Offset = 0; Offset != 32; ++Offset) {
    for (unsigned Length = 0; Length != 67; ++Length) {
      std::vector<RawByte> Text(Offset + Length + 1 + llgen::Source::Padding);
      RawByte *Run = Text.data() + Offset;
      for (unsigned I = 0; I != Length; ++I)
        Run[I] = Members[(Offset * 8 + I) % Members.size()];
      for (unsigned Last = 0; Last != 256; ++Last) {
        Run[Length] = static_cast<RawByte>(Last);
        Wrong += Set::skip(Run) != Run + Length + Has(Last);
      }
    }
  }
  return Wrong;
}

/// Puts every four bytes from the edges of UTF-8's ranges at the start of a
/// text, across each edge of a block, and at its end.
static unsigned countMisjudged() {
  constexpr RawByte Edges[] = {0x00, 0x7F, 0x80, 0x8F, 0x90, 0x9F, 0xA0,
                               0xBF, 0xC1, 0xC2, 0xDF, 0xE0, 0xE1, 0xED,
                               0xEF, 0xF0, 0xF1, 0xF4, 0xF5};
  constexpr unsigned N = sizeof(Edges);
  unsigned Wrong = 0;
  for (unsigned Offset : {0U, 14U, 30U, 60U, 61U, 62U, 63U, 124U}) {
    std::vector<RawByte> Text(Offset + 4 + llgen::Source::Padding);
    std::string_view Tail(reinterpret_cast<char *>(&Text[Offset]), 4);
    for (unsigned Digits = 0; Digits != N * N * N * N; ++Digits) {
      for (unsigned I = 0, Rest = Digits; I != 4; ++I, Rest /= N)
        Text[Offset + I] = Edges[Rest % N];
      Wrong += isUTF8(Text.data(), &Text[Offset + 4]) !=
               (findMalformedUTF8(Tail) == std::string_view::npos);
    }
  }
  return Wrong;
}

int main() {
  unsigned Wrong =
      countMisjudged() + countWrong<AnyOf<Span<'0', '9'>>>([](unsigned B) {
        return B >= '0' && B <= '9';
      }) +
      countWrong<AnyOf<Span<'\t', '\n'>, Span<' '>>>(
          [](unsigned B) { return B == '\t' || B == '\n' || B == ' '; }) +
      countWrong<AnyOf<Span<0x70, 0x90>, Span<0xFF>>>(
          [](unsigned B) { return (B >= 0x70 && B <= 0x90) || B == 0xFF; }) +
      countWrong<AnyOf<Span<0x01, 0xFF>>>([](unsigned B) { return B != 0; }) +
      countWrong<NoneOf<Span<0x00>>>([](unsigned B) { return B != 0; }) +
      countWrong<NoneOf<Span<'"'>, Span<0x80, 0x1F>>>(
          [](unsigned B) { return B >= 0x20 && B < 0x80 && B != '"'; });
  std::printf("%u wrong\n", Wrong);
  return Wrong != 0;
}
