//===- General.h - Any grammar, for the general parser ----------*- C++ -*-===//

#ifndef LLGEN_TABLES_GENERAL_H
#define LLGEN_TABLES_GENERAL_H

#include "llgen/Tables/Compile.h"

namespace llgen {

/// Like compile(), but lowers strictly and takes conflicts, left recursion and
/// cycles. The tables serve the lexer and trees; the table driver may loop on
/// them.
std::unique_ptr<Compilation> compileGeneral(Source &Src, Reporter &Report);

} // namespace llgen

#endif // LLGEN_TABLES_GENERAL_H
