//===- ContextFilter.h - Contextual tokens on the fast path -----*- C++ -*-===//
//
// The fast path lexes ahead of its parser, so it cannot ask which reading that
// takes. Instead it proves that no stack takes the other. A scanner ends its
// batch where a contextual token could beat its match, and the filter tries in
// turn:
//
//   The innermost bracket   The rest of a template cannot close a `{`.
//   The last few tokens     See Lookbehind.h.
//   Trust                   A parser with one stack is given the contextual
//   token.
//                           If the parse succeeds, that was the right reading.
//
// Where none of these will do, the fast path gives up. So each reading is known
// before the parser starts, and prediction may look past it.
//
//===----------------------------------------------------------------------===//

#ifndef LLGEN_LIB_RUNTIME_FASTPATH_CONTEXTFILTER_H
#define LLGEN_LIB_RUNTIME_FASTPATH_CONTEXTFILTER_H

#include "Lookbehind.h"
#include "llgen/Runtime/Detail/Buffer.h"

#include <algorithm>

namespace llgen::detail {

class ContextFilter {
public:
  ContextFilter(FastLexer &Input, const Tables &Program, BatchLexer Lexer);

  /// Does what a BatchLexer does. It keeps its own place in the input.
  FastToken *lex(FastToken *Out, FastToken *Enough);

  /// Whether \p Tok is the right reading only if the parser takes it without
  /// passing %newline.
  bool isInDoubt(FastToken Tok) const {
    return std::binary_search(Doubted.begin(), Doubted.end(),
                              Tok.End - Tok.Length);
  }

private:
  using Match = std::pair<LexerRule, const RawByte *>;
  enum class Winner : std::uint8_t { Ordinary, Rival, Unknown };

  void passBrackets(const FastToken *From, const FastToken *To);
  bool fitsBrackets(TokenKind Kind) const;
  Winner compare(TokenKind Rival, LexerRule Ordinary, const RawByte *Begin);
  Match bestMatch(const RawByte *Begin);
  FastToken lexContest(const RawByte *Begin);

  FastLexer &In;
  const Tables &T;
  BatchLexer Lex;
  Lookbehind Behind;
  bool HasNewline = false;
  /// The last few thousand tokens.
  Buffer<FastToken> Seen;
  /// By terminal, what it adds to the depth of brackets. It is empty if no
  /// contextual token has a BracketRole::Within.
  std::vector<std::int8_t> Deltas;
  /// The brackets that are open, after one EndKind.
  Buffer<TokenKind> Open;
  /// Where the tokens that are in doubt start, in order.
  std::vector<const RawByte *> Doubted;
};

} // namespace llgen::detail

#endif // LLGEN_LIB_RUNTIME_FASTPATH_CONTEXTFILTER_H
