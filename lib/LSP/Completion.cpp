//===- Completion.cpp - What may be typed at the cursor -------------------===//

#include "Completion.h"

#include "llgen/Runtime/Detail/Machine/Machine.h"

#include "llvm/ADT/StringExtras.h"

namespace llgen::lsp {

/// Where the word before \p Cursor starts. A keyword such as `%token` or
/// `end-if` is one word.
static std::uint32_t startOfWord(StringRef Text, std::uint32_t Cursor,
                                 const detail::Tables &T) {
  std::uint32_t Start = Cursor;
  while (Start && isWordByte(Text[Start - 1]))
    --Start;
  for (TokenKind Kind : T.terminals()) {
    if (!isKeyword(T, Kind))
      continue;
    const StringRef Keyword =
        StringRef(T.TerminalText[Kind]).take_until(llvm::isSpace);
    for (std::uint32_t Size = std::min<std::size_t>(Keyword.size(), Cursor);
         Size > Cursor - Start; --Size) {
      const std::uint32_t At = Cursor - Size;
      if (Text.substr(At, Size).equals_insensitive(Keyword.take_front(Size)) &&
          (!At || !isWordByte(Text[At - 1]) || !isWordByte(Text[At])))
        Start = At;
    }
  }
  return Start;
}

/// If every byte starts a token, the lexer has one for stray bytes, and the
/// parser most likely refuses that.
static char strayByte(const detail::LexTables &Lex) {
  constexpr unsigned Delete = 0x7F;
  for (unsigned I = 0; I != 256; ++I) {
    const auto Byte = static_cast<char>(Delete ^ I);
    if (Lex.step(Lex.ModeStart[0], Byte) == detail::DeadState &&
        !llvm::isSpace(Byte))
      return Byte;
  }
  return Delete;
}

Completion::Completion(const Document &In, const FrontEnd &Parser,
                       std::uint32_t Cursor)
    : In(In), T(*Parser.Lang.Table) {
  Cursor = std::max(Cursor, In.source().start());
  Word = {std::max(startOfWord(In.text(), Cursor, T), In.source().start()),
          Cursor};
  std::string Text = In.text().str();
  Text.insert(Word.Begin, 1, strayByte(T.Lex));
  Source Marked(In.path(), std::move(Text));

  ParseOptions Options = editorOptions();
  Options.StopsAtError = [&](detail::Machine &M) {
    const Lexeme Refused = M.lexeme(M.errorIndex());
    if (Refused.Offset == Word.Begin && !M.isLine(M.errorIndex()))
      Expected = M.expected();
    return Refused.Offset + Refused.Length > Word.Begin;
  };
  Parser.Parse(Marked, Options);
}

bool Completion::expects(TokenKind Kind) const {
  return Kind != InvalidKind &&
         (std::binary_search(Expected.begin(), Expected.end(), Kind) ||
          std::binary_search(Expected.begin(), Expected.end(), T.base(Kind)));
}

void Completion::add(StringRef Text, CompletionKind Kind) {
  if (Text.trim().empty() || !Listed.insert(Text).second)
    return;
  // Clients sort by text, so all the ranks need as many digits.
  constexpr std::size_t SameWidth = 1000000;
  Items.push_back(
      json::Object{{"label", jsonText(Text)},
                   {"kind", static_cast<int>(Kind)},
                   {"sortText", std::to_string(SameWidth + Items.size())},
                   {"textEdit", In.edit(Word, Text)}});
}

void Completion::addLiteral(TokenKind Kind) {
  add(T.TerminalText[Kind],
      isKeyword(T, Kind) ? CompletionKind::Keyword : CompletionKind::Operator);
}

void Completion::addLiterals() {
  for (bool Keywords : {true, false})
    for (TokenKind Kind : Expected)
      if (T.isLiteral(Kind) && isKeyword(T, Kind) == Keywords)
        addLiteral(Kind);
}

void Completion::addSoftKeywords() {
  for (TokenKind Kind : T.terminals())
    if (T.isLiteral(Kind) && expects(Kind))
      addLiteral(Kind);
}

json::Value Completion::finish() {
  return json::Object{{"isIncomplete", false}, {"items", std::move(Items)}};
}

} // namespace llgen::lsp
