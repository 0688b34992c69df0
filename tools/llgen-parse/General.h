//===- General.h - Text through the general parser --------------*- C++ -*-===//

#ifndef LLGEN_TOOLS_LLGEN_PARSE_GENERAL_H
#define LLGEN_TOOLS_LLGEN_PARSE_GENERAL_H

#include "llgen/Driver/Driver.h"
#include "llgen/Tables/Compile.h"

namespace llgen {

/// A parser for \p C, which comes from compileGeneral() and must outlive it. It
/// stops at the first error, and warns of ambiguous input.
detail::DriverTarget generalTarget(const Compilation &C);

} // namespace llgen

#endif // LLGEN_TOOLS_LLGEN_PARSE_GENERAL_H
