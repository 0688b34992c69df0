//===- CppText.h - Finding the structure of embedded C++ --------*- C++ -*-===//

#ifndef LLGEN_LIB_FRONTEND_CPPTEXT_H
#define LLGEN_LIB_FRONTEND_CPPTEXT_H

#include "llvm/ADT/StringRef.h"

#include <vector>

namespace llgen::syntax {

/// The length of the `{ ... }` that starts \p Text, or 0 if it is unclosed.
std::size_t bracedLength(llvm::StringRef Text);

/// The same for `< ... >`. Angle brackets nest, except within other brackets
/// and in the operators `->`, `<<`, `<=` and `>=`.
std::size_t angledLength(llvm::StringRef Text);

/// The trimmed pieces of \p Text between commas that no brackets enclose; none
/// if it is blank.
std::vector<llvm::StringRef> splitAtCommas(llvm::StringRef Text);

inline bool isNameCharacter(char C) {
  return C == '_' || (C >= '0' && C <= '9') || (C >= 'a' && C <= 'z') ||
         (C >= 'A' && C <= 'Z');
}

} // namespace llgen::syntax

#endif // LLGEN_LIB_FRONTEND_CPPTEXT_H
