//===- Ranges.h - Folding and selection ranges ------------------*- C++ -*-===//

#ifndef LLGEN_LIB_LSP_RANGES_H
#define LLGEN_LIB_LSP_RANGES_H

#include "ParsedDocument.h"

namespace llgen::lsp {

/// Answers textDocument/foldingRange. A node folds from its first keyword,
/// opening bracket or indentation. Without one, it folds if it ends in a mark
/// such as `;`. Comments fold in runs.
json::Value listFoldingRanges(const ParsedDocument &Parsed);

/// Answers textDocument/selectionRange: the token, and each node around it.
Answer listSelectionRanges(const ParsedDocument &Parsed,
                           const json::Value &Params);

} // namespace llgen::lsp

#endif // LLGEN_LIB_LSP_RANGES_H
