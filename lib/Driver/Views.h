//===- Views.h - Ways to print a parse --------------------------*- C++ -*-===//

#ifndef LLGEN_LIB_DRIVER_VIEWS_H
#define LLGEN_LIB_DRIVER_VIEWS_H

#include "CommandLine.h"
#include "llgen/Driver/Driver.h"

namespace llgen::detail {

/// The text with the fixes made: as the bytes of a file or, \p ForTerminal,
/// with stand-ins for control characters.
void printFixed(std::ostream &OS, const Source &Src,
                const std::vector<Diagnostic> &Diagnostics, bool ForTerminal);

/// One line for each token that the lexer finds, before any repair. The
/// contextual ones are those of a parse from \p Entry.
void printTokens(std::ostream &OS, const DriverTarget &Target,
                 std::uint32_t Entry, Source &Src);

void printTree(std::ostream &OS, const Tree &Syntax, TreeFormat Format);

/// One line for each sentential form.
void printDerivation(std::ostream &OS, const Tree &Syntax,
                     DerivationOrder Order);

/// The steps of a textbook predictive parser, on the rules as written.
void printTrace(std::ostream &OS, const Tree &Syntax);

/// Each alternative that is not \p Taken, with an input that takes it.
void printCoverage(std::ostream &OS, const DriverTarget &Target,
                   std::uint32_t Entry, const std::vector<bool> &Taken);

} // namespace llgen::detail

#endif // LLGEN_LIB_DRIVER_VIEWS_H
