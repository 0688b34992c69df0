//===- TokenQueue.cpp - Lexing ahead of the parser ------------------------===//

#include "llgen/Runtime/Detail/FastPath/TokenQueue.h"
#include "llgen/Runtime/Detail/Lexer/Gap.h"

namespace llgen::detail {

/// In tokens. A batch should stay in the first-level cache.
static constexpr std::size_t BatchSize = 512;

TokenQueue::TokenQueue(const FastJob &Job, FastLexer &Input, BatchLexer Lexer)
    : In(Input), Lex(Input.withLineTokens(
                     Input.withContextualTokens(*Job.Lang.Table, Lexer))),
      Lookahead(Job.Lang.Table->Lookahead) {
  Tokens.reserve(BatchSize + BatchSlack + 3 * Lookahead);
  Tokens.push(In.start());
  Limit = Tokens.end();
}

bool TokenQueue::passesNewline(const FastToken *At) const {
  return passes(In.tables(), GapTest::Newline, At) && !In.isInDoubt(*At);
}

const FastToken *TokenQueue::refill() {
  FastToken *First = Tokens.begin(), *End = Tokens.end();
  if (Limit - 1 != First)
    End = std::copy<const FastToken *>(Limit - 1, End, First);
  End = Lex(In, End[-1].End, End, End + BatchSize + Lookahead);
  // No parser goes past the last token, but it may look there.
  if (End[-1].isLast())
    End = std::fill_n(End, Lookahead - 1, FastToken(End[-1]));
  Tokens.resize(static_cast<std::size_t>(End - First));
  Limit = End - (Lookahead - 1);
  return First + 1;
}

} // namespace llgen::detail
