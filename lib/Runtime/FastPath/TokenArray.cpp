//===- TokenArray.cpp - All the tokens of an input ------------------------===//

#include "llgen/Runtime/Detail/FastPath/TokenArray.h"
#include "Lookbehind.h"

namespace llgen::detail {

TokenArray::TokenArray(const FastJob &Job, FastLexer &In, BatchLexer Lex)
    : Lexer(In) {
  constexpr std::size_t MinBatch = 512, BytesPerToken = 8;
  const Tables &T = *Job.Lang.Table;
  if (T.HasForks)
    Behind = std::make_shared<Lookbehind>(
        T, Lookbehind::allowanceFor(Job.Src.text().size()));
  const std::size_t Slack = BatchSlack + T.Lookahead;
  Tokens.reserve(Job.Src.text().size() / BytesPerToken + 1 + MinBatch + Slack);
  Tokens.push(In.start());
  Lex = In.withLineTokens(In.withContextualTokens(T, Lex));
  do {
    Tokens.reserve(Tokens.size() + MinBatch + Slack);
    FastToken *End = Lex(In, Tokens.back().End, Tokens.end(),
                         Tokens.begin() + Tokens.capacity() - Slack);
    Tokens.resize(static_cast<std::size_t>(End - Tokens.begin()));
  } while (!Tokens.back().isLast());
  // No parser goes past the last token, but a %peek may look there.
  std::fill_n(Tokens.end(), T.Lookahead, FastToken(Tokens.back()));

  if (Tokens.back().Kind != EndKind)
    Flaw = &Tokens.back();
  else if (T.HasForks)
    matchBrackets(T);
}

bool TokenArray::passesNewline(const FastToken *At) const {
  constexpr std::uint32_t MaxTokens = 8;
  if (gapBetween(Lexer.tables(), At[-1], *At) != Gap::LineEnd ||
      Lexer.isInDoubt(*At))
    return false;
  if (!Behind)
    return true;
  Lookbehind::State Rivals =
      Behind->start(At->Kind, Gap::LineEnd, /*MayPassNewline=*/false);
  return !Behind
              ->compare(Rivals, Lookbehind::State::Dead,
                        Behind->tokensBefore(At, start()), MaxTokens)
              .First;
}

/// Goes backwards, so that each token's closer is known when it is reached.
void TokenArray::matchBrackets(const Tables &T) {
  std::vector<Nesting> Nestings;
  for (TokenKind Kind : T.terminals())
    Nestings.push_back(T.bracketRole(Kind).Does);
  const auto End = static_cast<std::uint32_t>(Tokens.size() - 1);
  Buffer<std::uint32_t> Outer;
  std::uint32_t Closer = End;
  for (std::uint32_t I = End; --I;) {
    FastToken &Tok = Tokens[I];
    Tok.ToCloser =
        static_cast<std::uint16_t>(std::min<std::uint32_t>(Closer - I, Far));
    if (LLGEN_UNLIKELY(Tok.ToCloser == Far) &&
        (FarRuns.empty() || FarRuns.back().Closer != Closer))
      FarRuns.push({I, Closer});
    if (Nestings[Tok.Kind] == Nesting::Closes) {
      Outer.push(std::exchange(Closer, I));
    } else if (Nestings[Tok.Kind] == Nesting::Opens) {
      if (Outer.empty()) {
        Flaw = &Tok;
        return;
      }
      Closer = Outer.pop();
    }
  }
  if (!Outer.empty())
    Flaw = &Tokens[Closer];
}

const FastToken *TokenArray::farCloserAfter(const FastToken *Tok) const {
  auto Index = static_cast<std::uint32_t>(Tok - start());
  const FarRun *Past =
      std::partition_point(FarRuns.begin(), FarRuns.end(),
                           [&](FarRun Run) { return Run.Last >= Index; });
  return start() + Past[-1].Closer;
}

} // namespace llgen::detail
