//===- Properties.h - Unicode's scripts, blocks and cases -------*- C++ -*-===//

#ifndef LLGEN_LIB_LEX_PROPERTIES_H
#define LLGEN_LIB_LEX_PROPERTIES_H

#include "CharSet.h"

namespace llgen::lex {

/// The characters that have a binary property such as `Emoji`, a value such as
/// `Script=Greek`, or a script or general category such as `Greek` or `Letter`.
/// Any of Unicode's aliases will do. Case, `_` and `-` do not count.
std::optional<CharSet> findProperty(llvm::StringRef Name);

/// Unicode's simple case mappings. A character that has none stays itself.
Char toUpperCase(Char C);
Char toLowerCase(Char C);

} // namespace llgen::lex

#endif // LLGEN_LIB_LEX_PROPERTIES_H
