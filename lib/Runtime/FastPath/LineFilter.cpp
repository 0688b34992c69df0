//===- LineFilter.cpp - Line tokens on the fast path ----------------------===//

#include "llgen/Runtime/Detail/FastPath/LineFilter.h"

namespace llgen::detail {

/// In tokens. A batch should stay in the first-level cache.
static constexpr std::size_t PlainBatchSize = 256;

static const RawByte *beginOf(const FastToken &Tok) {
  return Tok.End - Tok.Length;
}

/// Whether the gap before \p Tok is empty or one space, as most are.
static bool hasDullGap(const FastToken *Tok) {
  return beginOf(*Tok) - Tok[-1].End <= (*Tok[-1].End == ' ');
}

LineFilter::LineFilter(FastLexer &Input, LineRules &Lines,
                       const LineTables &Tables, BatchLexer Lexer)
    : In(Input), Rules(Lines), T(Tables), Lex(Lexer) {
  Plain.reserve(1 + PlainBatchSize + BatchSlack);
  Plain.push(In.start());
  Next = Plain.end();
}

void LineFilter::addJoin(const RawByte *Begin, const RawByte *End) {
  forgetJoinsAfter(Begin);
  Joins.push({Begin, End});
}

void LineFilter::forgetJoinsAfter(const RawByte *P) {
  while (!Joins.empty() && Joins.back().End > P)
    Joins.pop();
}

void LineFilter::refill() {
  Joins.resize(NextJoin = 0);
  FastToken *First = Plain.begin() + 1;
  First[-1] = Plain.back();
  FastToken *End = Lex(In, First[-1].End, First, First + PlainBatchSize);
  Plain.resize(static_cast<std::size_t>(End - Plain.begin()));
  Next = First;
}

/// Shows LineRules the gap before Next, and that a token starts there.
void LineFilter::passGap() {
  const RawByte *P = Next[-1].End, *End = beginOf(*Next);
  auto SkipTo = [&](const RawByte *To) {
    Rules.skip(
        State,
        {reinterpret_cast<const char *>(P), static_cast<std::size_t>(To - P)},
        Due);
  };
  for (; NextJoin != Joins.size() && Joins[NextJoin].End <= End; ++NextJoin) {
    // A join of one space lies in a gap that was passed over.
    if (Joins[NextJoin].Begin < P)
      continue;
    SkipTo(Joins[NextJoin].Begin);
    LineRules::join(State);
    P = Joins[NextJoin].End;
  }
  SkipTo(End);
  if (Next->Kind == EndKind)
    Rules.finish(State, Due);
  else
    Rules.startToken(State, Due);
}

FastToken *LineFilter::lex(FastToken *Out, FastToken *Enough) {
  while (Out < Enough) {
    if (Next == Plain.end())
      refill();
    if (Due.empty())
      passGap();
    // There is slack for the token after these, but not for any number of them.
    while (!Due.empty()) {
      if (Out == Enough)
        return Out;
      const RawByte *At = Due.endsLine() ? Next[-1].End : beginOf(*Next);
      if ((*Out++ = FastToken::of(At, At, Due.take(T))).isLast())
        return Out;
    }
    do {
      if ((*Out++ = *Next++).isLast())
        return Out;
      Rules.passToken(State, Next[-1].Kind);
    } while (Out < Enough && Next != Plain.end() && hasDullGap(Next) &&
             Next->Kind != EndKind);
  }
  return Out;
}

} // namespace llgen::detail
