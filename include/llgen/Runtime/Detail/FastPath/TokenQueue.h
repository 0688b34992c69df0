//===- TokenQueue.h - Lexing ahead of the parser ----------------*- C++ -*-===//

#ifndef LLGEN_RUNTIME_DETAIL_FASTPATH_TOKENQUEUE_H
#define LLGEN_RUNTIME_DETAIL_FASTPATH_TOKENQUEUE_H

#include "llgen/Runtime/Detail/Buffer.h"
#include "llgen/Runtime/Detail/FastPath/FastLexer.h"

namespace llgen::detail {

template <FastToken (*Lex)(FastLexer &, const RawByte *)>
FastToken *lexOneByOne(FastLexer &In, const RawByte *P, FastToken *Out,
                       FastToken *Enough) {
  for (;;) {
    FastToken Tok = *Out++ = Lex(In, P);
    if (Tok.isLast() || Out == Enough)
      return Out;
    P = Tok.End;
  }
}

/// The tokens of a parser that is not fused with its lexer. They are lexed in
/// batches, so that the parser's branches never wait for the lexer. The parser
/// holds a pointer, and may look one token back and Tables::Lookahead ahead.
class TokenQueue {
public:
  TokenQueue(const FastJob &Job, FastLexer &Input, BatchLexer Lexer);

  /// The place before the first token.
  const FastToken *start() const { return Limit - 1; }

  LLGEN_INLINE const FastToken *advance(const FastToken *Tok) {
    return LLGEN_UNLIKELY(++Tok == Limit) ? refill() : Tok;
  }

  /// Whether the fast path passes a %newline before \p At. With no forks there
  /// is no other stack to yield to, but there may be another reading.
  bool passesNewline(const FastToken *At) const;

private:
  const FastToken *refill();

  FastLexer &In;
  BatchLexer Lex;
  std::size_t Lookahead;
  Buffer<FastToken> Tokens;
  /// The first token that does not have Lookahead tokens from it on.
  const FastToken *Limit;
};

} // namespace llgen::detail

#endif // LLGEN_RUNTIME_DETAIL_FASTPATH_TOKENQUEUE_H
