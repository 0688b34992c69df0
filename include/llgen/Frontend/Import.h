//===- Import.h - Grammars in other notations -------------------*- C++ -*-===//
//
// Each reader warns of what it cannot carry over, and returns nothing if the
// file has an error.
//
//===----------------------------------------------------------------------===//

#ifndef LLGEN_FRONTEND_IMPORT_H
#define LLGEN_FRONTEND_IMPORT_H

#include "llgen/Grammar/Grammar.h"
#include "llgen/Grammar/Reporter.h"

namespace llgen {

/// Reads a yacc, Bison or ML-Yacc file. It is ML-Yacc's if a `%term` follows
/// its first `%%`. The result accepts what yacc's parser does and builds the
/// same trees, or else there is a warning. \p Remarks gets lines for a comment,
/// which explain how the rules were edited to that end.
std::optional<Grammar> importYacc(Source &Src, Reporter &Report,
                                  std::vector<std::string> &Remarks);

/// Reads `<name> ::= ...` rules, with `[ ]` for options and `{ }` for loops.
std::optional<Grammar> importBNF(Source &Src, Reporter &Report);

} // namespace llgen

#endif // LLGEN_FRONTEND_IMPORT_H
