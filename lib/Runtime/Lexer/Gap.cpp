//===- Gap.cpp - Gaps that %join holds together ---------------------------===//

#include "llgen/Runtime/Detail/Lexer/Gap.h"
#include "llgen/Runtime/Detail/Lexer/TableLexer.h"

namespace llgen::detail {

/// A token does not record the skips before it, so the gap is lexed again. That
/// is done in the first mode that skips all of it.
bool joinsAllLines(const LexTables &T, std::string_view Text) {
  TokenSource Rules(T, nullptr);
  LexInput In(Text);
  for (std::uint32_t Mode = 0; Mode != T.ModeStart.size(); ++Mode) {
    TableLexer Scanner(Rules, In);
    Scanner.restart({0, LexState{Mode}, {}});
    bool IsSkipped = true, IsJoined = true;
    while (IsSkipped && Scanner.offset() != Text.size()) {
      const std::size_t Begin = Scanner.offset();
      const std::optional<Lexeme> Found = Scanner.nextMatch();
      IsSkipped = !Found || isLineToken(*Found);
      IsJoined &= Scanner.skippedRule().joins() ||
                  !hasLineEnd(Text.substr(Begin, Scanner.offset() - Begin));
    }
    if (IsSkipped && !Scanner.hasQueued())
      return IsJoined;
  }
  return false;
}

} // namespace llgen::detail
