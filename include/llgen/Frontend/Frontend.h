//===- Frontend.h - Grammar text to Grammar ---------------------*- C++ -*-===//

#ifndef LLGEN_FRONTEND_FRONTEND_H
#define LLGEN_FRONTEND_FRONTEND_H

#include "llgen/Grammar/Grammar.h"
#include "llgen/Grammar/Reporter.h"
#include "llgen/Grammar/SourceSet.h"

namespace llgen {

/// Returns false after one error if \p Src is in a wide encoding that Source
/// does not transcode, where every character would be an error of its own.
bool checkEncoding(const Source &Src, Reporter &Report);

/// Looks for more errors in a grammar that has some. Its tokens and lexer rules
/// are sound, but its rules may not be.
using TokenCheck = llvm::function_ref<void(const Grammar &, Reporter &)>;

/// Reads the .llg file that is the first of \p Files, and adds those that it
/// imports. Reports all its errors, and returns nothing if it has any. In that
/// case no later pass runs, so \p CheckTokens stands in for them.
std::optional<Grammar> readGrammar(SourceSet &Files, Reporter &Report,
                                   TokenCheck CheckTokens = {});

/// The same, for a grammar that imports nothing. Without the set, there is no
/// way to show a Range that lies in an instance of a template.
std::optional<Grammar> readGrammar(Source &Src, Reporter &Report,
                                   TokenCheck CheckTokens = {});

} // namespace llgen

#endif // LLGEN_FRONTEND_FRONTEND_H
