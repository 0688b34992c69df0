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
/// its first `%%`.
std::optional<Grammar> importYacc(Source &Src, Reporter &Report);

/// Reads `<name> ::= ...` rules, with `[ ]` for options and `{ }` for loops.
std::optional<Grammar> importBNF(Source &Src, Reporter &Report);

} // namespace llgen

#endif // LLGEN_FRONTEND_IMPORT_H
