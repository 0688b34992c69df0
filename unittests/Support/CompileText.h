//===- CompileText.h - Inline grammars for tests ----------------*- C++ -*-===//

#ifndef LLGEN_UNITTESTS_SUPPORT_COMPILETEXT_H
#define LLGEN_UNITTESTS_SUPPORT_COMPILETEXT_H

#include "llgen/Tables/Compile.h"

namespace llgen {

using Sentence = std::vector<TerminalId>;

/// Compiles the text of a grammar file. Returns null if it has an error. The
/// diagnostics go to \p Report if there is one.
std::unique_ptr<Compilation> compileText(std::string Text,
                                         const CompileOptions &Options = {},
                                         Reporter *Report = nullptr);

/// Source text for \p Tokens, with a space after each.
std::string textOf(const Compilation &C, const Sentence &Tokens);

} // namespace llgen

#endif // LLGEN_UNITTESTS_SUPPORT_COMPILETEXT_H
