//===- Overlap.h - Whether a pattern competes for a text --------*- C++ -*-===//

#ifndef LLGEN_LIB_FRONTEND_IMPORT_ANTLR_LEXER_OVERLAP_H
#define LLGEN_LIB_FRONTEND_IMPORT_ANTLR_LEXER_OVERLAP_H

#include "Pattern.h"

namespace llgen::import::antlr {

/// How a pattern may compete with a literal. Where the answer is costly, or
/// depends on laziness, it is true.
struct Overlap {
  /// Whether the pattern may match the literal's text, and a longer text that
  /// starts with it.
  bool Matches = false, GoesOn = false;
};

/// \p Literal is a set, or a sequence of sets.
Overlap overlapOf(const PatternSet &Patterns, const Pattern *P,
                  const Pattern *Literal);

} // namespace llgen::import::antlr

#endif // LLGEN_LIB_FRONTEND_IMPORT_ANTLR_LEXER_OVERLAP_H
