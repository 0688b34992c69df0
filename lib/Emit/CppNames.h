//===- CppNames.h - C++ names for the parts of a grammar --------*- C++ -*-===//

#ifndef LLGEN_LIB_EMIT_CPPNAMES_H
#define LLGEN_LIB_EMIT_CPPNAMES_H

#include "llgen/Grammar/Grammar.h"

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

} // namespace llgen::cpp

#endif // LLGEN_LIB_EMIT_CPPNAMES_H
