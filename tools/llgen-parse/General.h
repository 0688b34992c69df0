//===- General.h - Text through the general parser --------------*- C++ -*-===//

#ifndef LLGEN_TOOLS_LLGEN_PARSE_GENERAL_H
#define LLGEN_TOOLS_LLGEN_PARSE_GENERAL_H

#include "llgen/Runtime/Parse.h"
#include "llgen/Tables/Compile.h"

namespace llgen {

/// Parses \p Src by a grammar from compileGeneral(), and stops at the first
/// error. Ambiguous input gets a warning, and the tree numbered \p Reading,
/// which is 0 or 1.
ParseResult parseGeneralText(const Compilation &C, std::uint32_t Entry,
                             Source &Src, const ParseOptions &Options,
                             unsigned Reading);

} // namespace llgen

#endif // LLGEN_TOOLS_LLGEN_PARSE_GENERAL_H
