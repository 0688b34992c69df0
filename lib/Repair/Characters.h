//===- Characters.h - Sorts of bytes, whatever the locale -------*- C++ -*-===//

#ifndef LLGEN_LIB_REPAIR_CHARACTERS_H
#define LLGEN_LIB_REPAIR_CHARACTERS_H

namespace llgen::detail {

inline char foldCase(char C) {
  return C >= 'A' && C <= 'Z' ? static_cast<char>(C + 32) : C;
}
inline bool isLetter(char C) {
  return foldCase(C) >= 'a' && foldCase(C) <= 'z';
}

} // namespace llgen::detail

#endif // LLGEN_LIB_REPAIR_CHARACTERS_H
