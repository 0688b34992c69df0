//===- Names.h - C++ names for the parts of a grammar -----------*- C++ -*-===//

#ifndef LLGEN_LIB_EMIT_CPP_NAMES_H
#define LLGEN_LIB_EMIT_CPP_NAMES_H

#include "llgen/Grammar/Spelling.h"

namespace llgen::cpp {

/// The public names of a generated parser. Each has a prefix or is checked, so
/// that none is a keyword or a macro, and those of one list are distinct.
struct Names {
  explicit Names(const Grammar &G);

  std::string Namespace;
  std::vector<std::string> Tokens, Rules, Labels;
  /// By entry point, the function that parses from it.
  std::vector<std::string> Entries;
};

/// Whether \p Name is a keyword, may be a macro, or has llgen's prefix. None of
/// those can name a class or a function.
bool isKeywordOrMacro(llvm::StringRef Name);

/// Whether \p Name is, or has the form of, a keyword, a macro or a global name
/// of the C library or of llgen. None of those can name a namespace.
bool isReserved(llvm::StringRef Name);

} // namespace llgen::cpp

#endif // LLGEN_LIB_EMIT_CPP_NAMES_H
