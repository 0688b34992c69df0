//===- Escapes.h - Escapes of other notations -------------------*- C++ -*-===//

#ifndef LLGEN_GRAMMAR_ESCAPES_H
#define LLGEN_GRAMMAR_ESCAPES_H

#include "llgen/Grammar/Reporter.h"

#include <optional>

namespace llgen {

/// An escape as C, flex and PCRE read it. llgen reads only its start, and takes
/// the other digits for themselves.
struct NumericEscape {
  llvm::StringRef Text;
  unsigned Value;
};

/// Reads `\0` and one or two more octal digits from the start of \p Text.
std::optional<NumericEscape> readOctalEscape(llvm::StringRef Text);

/// Warns of \p Escape, which starts at \p Offset of the grammar file, and gives
/// the spelling that literals and patterns have for its value.
void reportMisreadEscape(NumericEscape Escape, std::uint32_t Offset,
                         Reporter &Report);

} // namespace llgen

#endif // LLGEN_GRAMMAR_ESCAPES_H
