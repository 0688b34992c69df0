//===- UTF16.cpp - To and from UTF-16 -------------------------------------===//

#include "UTF16.h"
#include "llgen/Runtime/Detail/Text.h"

namespace llgen::detail {

/// Stands for the last byte of UTF-16 text of odd length. No UTF-8 holds it.
static constexpr char HalfUnit = '\xFF';

std::size_t decodeUTF16(std::string_view Bytes, bool BigEndian, bool Last,
                        std::string &Text) {
  auto Unit = [&](std::size_t I) -> std::uint32_t {
    return static_cast<unsigned char>(Bytes[I + !BigEndian]) * 256U +
           static_cast<unsigned char>(Bytes[I + BigEndian]);
  };
  std::size_t I = 0;
  for (; I + 1 < Bytes.size(); I += 2) {
    std::uint32_t Value = Unit(I);
    if ((Value & 0xFC00) == 0xD800) {
      bool HasNext = I + 3 < Bytes.size();
      if (!HasNext && !Last)
        break;
      if (HasNext && (Unit(I + 2) & 0xFC00) == 0xDC00) {
        I += 2;
        Value = 0x10000 + ((Value & 0x3FF) << 10 | (Unit(I) & 0x3FF));
      }
    }
    appendCodePoint(Text, Value);
  }
  if (Last && I < Bytes.size())
    Text += HalfUnit;
  return Last ? Bytes.size() : I;
}

/// Like firstCharacter(), but takes the surrogates that decodeUTF16() leaves.
static Character firstCharacterOrSurrogate(std::string_view Text) {
  if (Text.size() < 3 || Text[0] != '\xED')
    return firstCharacter(Text);
  auto Bits = [&](std::size_t I) {
    return static_cast<unsigned char>(Text[I]) & 0x3FU;
  };
  return {0xD000 | Bits(1) << 6 | Bits(2), 3, true};
}

std::string encodeUTF16(std::string_view Text, bool BigEndian, char OddByte) {
  std::string Bytes;
  auto AppendUnit = [&](std::uint32_t Unit) {
    Bytes += static_cast<char>(BigEndian ? Unit >> 8 : Unit);
    Bytes += static_cast<char>(BigEndian ? Unit : Unit >> 8);
  };
  bool IsOdd = false;
  while (!Text.empty()) {
    Character C = firstCharacterOrSurrogate(Text);
    if (Text[0] == HalfUnit) {
      IsOdd = true;
    } else if (C.Value < 0x10000) {
      AppendUnit(C.Value);
    } else {
      AppendUnit(0xD800 | (C.Value - 0x10000) >> 10);
      AppendUnit(0xDC00 | (C.Value & 0x3FF));
    }
    Text.remove_prefix(C.Length);
  }
  if (IsOdd)
    Bytes += OddByte;
  return Bytes;
}

} // namespace llgen::detail
