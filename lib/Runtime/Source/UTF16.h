//===- UTF16.h - To and from UTF-16 -----------------------------*- C++ -*-===//

#ifndef LLGEN_LIB_RUNTIME_SOURCE_UTF16_H
#define LLGEN_LIB_RUNTIME_SOURCE_UTF16_H

#include <string>
#include <string_view>

namespace llgen::detail {

/// Appends \p Bytes to \p Text as UTF-8, and returns how many it has used. It
/// leaves a character that may be cut short, unless they are the \p Last.
/// Unpaired surrogates and half a code unit come out as ill-formed UTF-8.
std::size_t decodeUTF16(std::string_view Bytes, bool BigEndian, bool Last,
                        std::string &Text);

/// The inverse of that, where \p OddByte is the half of a code unit, if any.
std::string encodeUTF16(std::string_view Text, bool BigEndian, char OddByte);

} // namespace llgen::detail

#endif // LLGEN_LIB_RUNTIME_SOURCE_UTF16_H
