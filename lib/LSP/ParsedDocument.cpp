//===- ParsedDocument.cpp - A document with its tree ----------------------===//

#include "ParsedDocument.h"

#include "llvm/ADT/StringExtras.h"

namespace llgen::lsp {

bool isWordByte(char C) {
  return llvm::isAlnum(C) || C == '_' || !llvm::isASCII(C);
}

bool isKeyword(const detail::Tables &T, TokenKind Kind) {
  return T.isLiteral(Kind) && llvm::any_of(T.TerminalText[Kind], [](char C) {
           return isWordByte(C) && !llvm::isDigit(C);
         });
}

bool looksLikeName(StringRef Text) {
  Text = Text.ltrim("$@%#&:'\\").rtrim("?!");
  return !Text.empty() && isWordByte(Text[0]) && !llvm::isDigit(Text[0]) &&
         llvm::all_of(Text, [](char C) {
           return isWordByte(C) || C == '-' || C == '$' || C == '.';
         });
}

ParseOptions editorOptions() {
  ParseOptions Options;
  Options.RunActions = false;
  // Recovery at an `error` token would give no fix.
  Options.UseErrorRules = false;
  return Options;
}

ParsedDocument::ParsedDocument(Snapshot Text, const FrontEnd &Parser)
    : Text(std::move(Text)), Table(*Parser.Lang.Table),
      Result(Parser.run(document().source(), editorOptions())) {}

static void widen(Range &Whole, Range Part) {
  if (Part.Begin != Part.End)
    Whole = {Whole.Begin == Whole.End ? Part.Begin : Whole.Begin, Part.End};
}

Range ParsedDocument::extent(Node N) const {
  if (!N.isRule())
    return N.range();
  if (Extents.empty()) {
    Extents.resize(Result.Syntax.size());
    root().walk([](Node Any) { return Any.isRule(); },
                [&](Node Rule) {
                  for (Node Child : Rule.children())
                    widen(Extents[Rule.index()], extent(Child));
                });
  }
  return Extents[N.index()];
}

std::vector<TriviaPiece> ParsedDocument::comments() const {
  std::vector<TriviaPiece> Comments;
  for (Node Leaf : root().leaves()) {
    for (TriviaPiece Piece : Leaf.trivia()) {
      const StringRef Core = StringRef(Piece.Text).trim();
      if (Core.empty() || Piece.Where.Begin < Text->source().start())
        continue;
      Piece.Where.Begin += Core.data() - Piece.Text.data();
      Piece.Where.End = Piece.Where.Begin + Core.size();
      Piece.Text = Core;
      Comments.push_back(Piece);
    }
  }
  return Comments;
}

} // namespace llgen::lsp
