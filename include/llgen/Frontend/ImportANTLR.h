//===- ImportANTLR.h - Grammars of ANTLR 4 ----------------------*- C++ -*-===//

#ifndef LLGEN_FRONTEND_IMPORTANTLR_H
#define LLGEN_FRONTEND_IMPORTANTLR_H

#include "llgen/Grammar/Annotations.h"
#include "llgen/Grammar/Grammar.h"
#include "llgen/Grammar/Reporter.h"
#include "llgen/Grammar/SourceSet.h"

#include <functional>

namespace llgen {

struct ANTLROptions {
  /// The start rule. If this is empty, the importer chooses one.
  std::string Start;
  /// Adds the file at a path to the sources, or returns false if it cannot.
  /// It is asked for the grammars that the given ones name.
  std::function<bool(const std::string &Path)> Open;
};

/// Reads a combined grammar, or a parser and its lexer in any order, with what
/// they import. The result has ANTLR's language and trees, or else there is a
/// warning. \p Notes gets the comments. All ranges are those of \p Files.
std::optional<Grammar> importANTLR(SourceSet &Files,
                                   const ANTLROptions &Options,
                                   Reporter &Report, Annotations &Notes);

} // namespace llgen

#endif // LLGEN_FRONTEND_IMPORTANTLR_H
