//===- Frontend.h - Grammar text to Grammar ---------------------*- C++ -*-===//

#ifndef LLGEN_FRONTEND_FRONTEND_H
#define LLGEN_FRONTEND_FRONTEND_H

#include "llgen/Grammar/Grammar.h"
#include "llgen/Grammar/Reporter.h"

namespace llgen {

/// Reads a .llg file. Reports all its errors, and returns nothing if it has
/// any.
std::optional<Grammar> readGrammar(Source &Src, Reporter &Report);

} // namespace llgen

#endif // LLGEN_FRONTEND_FRONTEND_H
