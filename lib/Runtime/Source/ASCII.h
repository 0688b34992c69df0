//===- ASCII.h - Passing ASCII a word at a time -----------------*- C++ -*-===//

#ifndef LLGEN_LIB_RUNTIME_SOURCE_ASCII_H
#define LLGEN_LIB_RUNTIME_SOURCE_ASCII_H

#include <cstdint>
#include <cstring>
#include <string_view>

namespace llgen::detail {

/// The number of bytes at the start of \p Text that are ASCII, and not below \p
/// Least.
inline std::uint32_t countASCII(std::string_view Text, std::uint8_t Least = 0) {
  constexpr std::uint64_t Ones = 0x0101010101010101;
  std::uint32_t Count = 0;
  for (std::uint64_t Word; Count + sizeof(Word) <= Text.size();
       Count += sizeof(Word)) {
    std::memcpy(&Word, Text.data() + Count, sizeof(Word));
    if ((Word | (Word - Ones * Least)) & Ones * 0x80)
      break;
  }
  while (Count < Text.size() && static_cast<signed char>(Text[Count]) >= Least)
    ++Count;
  return Count;
}

} // namespace llgen::detail

#endif // LLGEN_LIB_RUNTIME_SOURCE_ASCII_H
