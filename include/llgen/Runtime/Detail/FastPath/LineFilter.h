//===- LineFilter.h - Line tokens on the fast path --------------*- C++ -*-===//
//
// The scanners know nothing of %layout and %implied. A LineFilter stands
// between any of them and the parser: it takes a batch of tokens, looks at the
// gaps, and hands the tokens on with the line tokens among them. So a grammar
// without those directives pays nothing.
//
// A gap's bytes are enough, except that they do not show a %join. Such a rule
// is not plain, so every scanner reports its matches to
// FastLexer::finishMatch().
//
//===----------------------------------------------------------------------===//

#ifndef LLGEN_RUNTIME_DETAIL_FASTPATH_LINEFILTER_H
#define LLGEN_RUNTIME_DETAIL_FASTPATH_LINEFILTER_H

#include "llgen/Runtime/Detail/Buffer.h"
#include "llgen/Runtime/Detail/FastPath/FastLexer.h"

namespace llgen::detail {

class LineFilter {
public:
  LineFilter(FastLexer &Input, LineRules &Lines, const LineTables &Tables,
             BatchLexer Lexer);

  /// Does what a BatchLexer does. It keeps its own place in the input.
  FastToken *lex(FastToken *Out, FastToken *Enough);

  /// Takes note of the text of a %join rule.
  void addJoin(const RawByte *Begin, const RawByte *End);
  /// Forgets those that end after \p P, since the text is lexed again.
  void forgetJoinsAfter(const RawByte *P);

private:
  struct Join {
    const RawByte *Begin, *End;
  };

  void refill();
  void passGap();

  FastLexer &In;
  LineRules &Rules;
  const LineTables &T;
  BatchLexer Lex;
  /// A batch of tokens with text, after the last token of the batch before.
  Buffer<FastToken> Plain;
  /// The first of them that has not been handed on.
  const FastToken *Next;
  /// The joins in that batch, and the first that is not before Next's gap.
  Buffer<Join> Joins;
  std::size_t NextJoin = 0;
  LineState State;
  /// What the gap before Next has given that did not fit in the last batch.
  DueTokens Due;
};

} // namespace llgen::detail

#endif // LLGEN_RUNTIME_DETAIL_FASTPATH_LINEFILTER_H
