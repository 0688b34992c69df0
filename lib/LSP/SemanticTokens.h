//===- SemanticTokens.h - Colours from a grammar alone ----------*- C++ -*-===//
//
// A literal is a keyword or an operator by its spelling. Any other token takes
// the type that its label or its terminal is named after, if there is one. If
// not, its text tells whether it is a number, a name or a string.
//
//===----------------------------------------------------------------------===//

#ifndef LLGEN_LIB_LSP_SEMANTICTOKENS_H
#define LLGEN_LIB_LSP_SEMANTICTOKENS_H

#include "ParsedDocument.h"

namespace llgen::lsp {

/// The value of the capability semanticTokensProvider.
json::Value semanticTokenOptions();

/// The protocol's SemanticTokens for the tokens and comments that meet \p
/// Shown.
json::Value listSemanticTokens(const ParsedDocument &Parsed, Range Shown);

} // namespace llgen::lsp

#endif // LLGEN_LIB_LSP_SEMANTICTOKENS_H
