//===- CodePoint.h - Decoding UTF-8 -----------------------------*- C++ -*-===//

#ifndef LLGEN_RUNTIME_DETAIL_CODEPOINT_H
#define LLGEN_RUNTIME_DETAIL_CODEPOINT_H

#include <cstddef>
#include <cstdint>
#include <string_view>

namespace llgen::detail {

struct CodePoint {
  std::uint32_t Value = 0;
  /// In bytes; 0 if they are not UTF-8.
  std::uint32_t Length = 0;
};

/// How many bytes a sequence that starts with \p Lead has; 0 if none does.
constexpr std::uint32_t sequenceLength(std::uint32_t Lead) {
  if (Lead < 0xC2)
    return Lead < 0x80 ? 1 : 0;
  if (Lead < 0xF0)
    return Lead < 0xE0 ? 2 : 3;
  return Lead < 0xF5 ? 4 : 0;
}

/// Whether UTF-8 has a sequence of \p Length bytes, 2 to 4, for \p Value.
constexpr bool isEncodable(std::uint32_t Value, std::uint32_t Length) {
  if (Length == 2)
    return Value >= 0x80;
  if (Length == 3)
    return Value >= 0x800 && (Value < 0xD800 || Value > 0xDFFF);
  return Value >= 0x10000 && Value <= 0x10FFFF;
}

/// Decodes the first code point of \p Text, which is not empty.
inline CodePoint firstCodePoint(std::string_view Text) {
  std::uint32_t Value = static_cast<unsigned char>(Text[0]);
  std::uint32_t Length = sequenceLength(Value);
  if (Length == 1)
    return {Value, 1};
  if (Length == 0 || Length > Text.size())
    return {};
  Value &= 0x7Fu >> Length;
  for (std::uint32_t I = 1; I < Length; ++I) {
    std::uint32_t Byte = static_cast<unsigned char>(Text[I]);
    if (Byte >> 6 != 2)
      return {};
    Value = Value << 6 | (Byte & 0x3F);
  }
  return isEncodable(Value, Length) ? CodePoint{Value, Length} : CodePoint{};
}

/// The offset of the first byte of \p Text that is not UTF-8, or npos.
inline std::size_t findMalformedUTF8(std::string_view Text) {
  for (std::size_t At = 0; At < Text.size();) {
    std::uint32_t Length = firstCodePoint(Text.substr(At)).Length;
    if (Length == 0)
      return At;
    At += Length;
  }
  return std::string_view::npos;
}

} // namespace llgen::detail

#endif // LLGEN_RUNTIME_DETAIL_CODEPOINT_H
