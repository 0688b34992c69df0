//===- Characters.h - Sorts of bytes, whatever the locale -------*- C++ -*-===//

#ifndef LLGEN_LIB_REPAIR_CHARACTERS_H
#define LLGEN_LIB_REPAIR_CHARACTERS_H

#include <algorithm>
#include <string_view>

namespace llgen::detail {

inline char foldCase(char C) {
  return C >= 'A' && C <= 'Z' ? static_cast<char>(C + 32) : C;
}
inline bool isLetter(char C) {
  return foldCase(C) >= 'a' && foldCase(C) <= 'z';
}
inline bool isDigit(char C) { return C >= '0' && C <= '9'; }
inline bool isAlphanumeric(char C) { return isLetter(C) || isDigit(C); }
inline bool isBlank(char C) { return C == ' ' || C == '\t'; }
/// Whether \p C is ASCII punctuation that a word does not have in it.
inline bool isMark(char C) {
  return C > ' ' && C < 0x7F && C != '_' && !isAlphanumeric(C);
}
/// Whether \p C is a byte of a UTF-8 sequence, but not the first.
inline bool isContinuation(char C) { return (C & 0xC0) == 0x80; }

inline bool hasAlphanumeric(std::string_view Text) {
  return std::any_of(Text.begin(), Text.end(), isAlphanumeric);
}
inline bool hasPrefix(std::string_view Text, std::string_view Prefix) {
  return Text.substr(0, Prefix.size()) == Prefix;
}

} // namespace llgen::detail

#endif // LLGEN_LIB_REPAIR_CHARACTERS_H
