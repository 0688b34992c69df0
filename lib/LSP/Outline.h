//===- Outline.h - What a document declares ---------------------*- C++ -*-===//

#ifndef LLGEN_LIB_LSP_OUTLINE_H
#define LLGEN_LIB_LSP_OUTLINE_H

#include "Client.h"
#include "ParsedDocument.h"

namespace llgen::lsp {

/// The values are the protocol's.
enum class SymbolKind {
  Namespace = 3,
  Class = 5,
  Method = 6,
  Field = 8,
  Enum = 10,
  Interface = 11,
  Function = 12,
  Variable = 13,
  Constant = 14,
  EnumMember = 22,
  Struct = 23,
};

struct Declaration {
  /// Name lies within Extent, and is not empty.
  Range Name, Extent;
  SymbolKind Kind;
  /// What is shown beside the name.
  StringRef Detail;
  /// The type of the name's semantic token.
  StringRef TokenType = {};
};

/// One for each child with the label `name`, outer ones first. Its kind is
/// guessed from the keywords before the name, or else from the rule's name.
std::vector<Declaration> findDeclarations(const ParsedDocument &Parsed);

/// Answers textDocument/documentSymbol. Declarations nest as their extents do.
json::Value listSymbols(std::vector<Declaration> Declared, const Document &In,
                        const Client &Editor);

} // namespace llgen::lsp

#endif // LLGEN_LIB_LSP_OUTLINE_H
