//===- Hover.h - What a name of a grammar means -----------------*- C++ -*-===//

#ifndef LLGEN_LIB_LSP_GRAMMAR_HOVER_H
#define LLGEN_LIB_LSP_GRAMMAR_HOVER_H

#include "Navigation.h"

namespace llgen::lsp {

/// Answers textDocument/hover with the name's definition, and for a rule with
/// the FIRST and FOLLOW that llgen-dump prints.
Answer hover(const Request &Asked, Project &Grammars, const Client &Editor);

} // namespace llgen::lsp

#endif // LLGEN_LIB_LSP_GRAMMAR_HOVER_H
