//===- Repair.h - Parsing with repair ---------------------------*- C++ -*-===//

#ifndef LLGEN_REPAIR_REPAIR_H
#define LLGEN_REPAIR_REPAIR_H

#include "llgen/Runtime/Parse.h"

namespace llgen::detail {

/// Parses \p Src from entry point \p Entry, repairing it as \p Options ask.
ParseResult parse(const Language &Lang, std::uint32_t Entry, Source &Src,
                  Semantics &Sem, const ParseOptions &Options);

} // namespace llgen::detail

#endif // LLGEN_REPAIR_REPAIR_H
