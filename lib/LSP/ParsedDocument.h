//===- ParsedDocument.h - A document with its tree --------------*- C++ -*-===//

#ifndef LLGEN_LIB_LSP_PARSEDDOCUMENT_H
#define LLGEN_LIB_LSP_PARSEDDOCUMENT_H

#include "Document.h"
#include "llgen/Driver/FrontEnd.h"

namespace llgen::lsp {

/// Whether \p C can be part of a name in most languages. Every byte beyond
/// ASCII can.
bool isWordByte(char C);

/// Whether \p Kind is a literal that has a letter, as "if" and "%token" have.
bool isKeyword(const detail::Tables &T, TokenKind Kind);

/// Whether \p Text is a word, perhaps with a sigil or hyphens. A number and a
/// quoted string are not.
bool looksLikeName(StringRef Text);

/// Whether \p Leaf stands for some text. Inserted and layout tokens do not.
inline bool isWritten(Node Leaf) {
  return Leaf.range().Begin != Leaf.range().End;
}

/// The options of every parse in an editor. Actions are not run, since they
/// would act on each half-typed program.
ParseOptions editorOptions();

class ParsedDocument {
public:
  /// The tables of \p Parser must outlive this.
  ParsedDocument(Snapshot Text, const FrontEnd &Parser);

  const Document &document() const { return *Text; }
  const detail::Tables &tables() const { return Table; }
  const std::vector<Diagnostic> &diagnostics() const {
    return Result.Diagnostics;
  }
  /// Null if the parse has failed.
  Node root() const { return Result.Syntax.root(); }

  /// From the first written token of \p N to its last, or empty. Node::range()
  /// differs in that it reaches as far as an inserted or a layout token.
  Range extent(Node N) const;

  /// The trivia that is not blank, less the blanks around it.
  std::vector<TriviaPiece> comments() const;

private:
  Snapshot Text;
  const detail::Tables &Table;
  ParseResult Result;
  /// By node. It is filled on first use.
  mutable std::vector<Range> Extents;
};

} // namespace llgen::lsp

#endif // LLGEN_LIB_LSP_PARSEDDOCUMENT_H
