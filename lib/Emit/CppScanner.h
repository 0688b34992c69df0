//===- CppScanner.h - Finding $ names in a grammar's C++ --------*- C++ -*-===//

#ifndef LLGEN_LIB_EMIT_CPPSCANNER_H
#define LLGEN_LIB_EMIT_CPPSCANNER_H

#include "llvm/ADT/StringRef.h"

#include <vector>

namespace llgen::cpp {

/// The words of \p Code that are outside its comments and literals. A word is
/// an identifier, a number, or `$` or `@` with the name, number or `$` after
/// it.
std::vector<llvm::StringRef> scanWords(llvm::StringRef Code);

bool isWordCharacter(char C);

} // namespace llgen::cpp

#endif // LLGEN_LIB_EMIT_CPPSCANNER_H
