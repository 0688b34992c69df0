//===- CppTokens.h - The tokens of a grammar's C++ --------------*- C++ -*-===//
//
// Just enough of C++'s lexical rules to tell what is outside comments, strings,
// raw strings and character literals.
//
//===----------------------------------------------------------------------===//

#ifndef LLGEN_GRAMMAR_CPPTOKENS_H
#define LLGEN_GRAMMAR_CPPTOKENS_H

#include "llvm/ADT/StringRef.h"

#include <vector>

namespace llgen {

bool isWordCharacter(char C);

/// The token, comment or blank that starts \p Text, which is not empty.
llvm::StringRef firstCppToken(llvm::StringRef Text);

/// The words of \p Code that are outside its comments and literals. A word is
/// an identifier, a number, or `$` or `@` with the name, number or `$` after
/// it.
std::vector<llvm::StringRef> scanWords(llvm::StringRef Code);

} // namespace llgen

#endif // LLGEN_GRAMMAR_CPPTOKENS_H
