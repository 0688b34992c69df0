//===- FastLexer.cpp - Lexing valid input by table ------------------------===//

#include "llgen/Runtime/Detail/FastPath/FastLexer.h"

namespace llgen::detail {

/// Returns 1 + the rule with the longest match at \p P, and moves \p P past it;
/// or else 0.
template <typename Cell>
LLGEN_INLINE std::uint32_t FastLexer::matchRule(const RawByte *&P) {
  const auto *Classes = static_cast<const RawByte *>(T.ByteClass.data());
  const auto *Next = static_cast<const Cell *>(T.Next.data());
  std::size_t State = atStart(P) && T.InputStart ? T.InputStart : ModeStart;
  const Cell *Row = Next + State * T.NumClasses;
  const RawByte *Mark = P;
  std::uint32_t Marked = 0;
  for (std::size_t To = Row[Classes[*P]]; To && !atEnd(P);) {
    State = To;
    Row = Next + State * T.NumClasses;
    // While the state stays, no load has to wait for the one before.
    do
      To = Row[Classes[*++P]];
    while (To == State && !atEnd(P));
    if (std::uint32_t Accept = T.Accept[State]) {
      Marked = Accept;
      Mark = P;
    }
  }
  if (P != Mark && !mayBackUp(P, Mark))
    return 0;
  P = Mark;
  return Marked;
}

template <typename Cell>
LLGEN_INLINE FastToken FastLexer::lexWith(const RawByte *P) {
  while (!atEnd(P)) {
    const RawByte *Begin = P;
    std::uint32_t Rule = matchRule<Cell>(P);
    if (!Rule--)
      return FastToken::invalid(Begin);

    auto Action = static_cast<LexAction>(T.RuleAction[Rule]);
    std::size_t Arg = T.RuleArg[Rule];
    if (Action == LexAction::Nested)
      P = skipNested(P, T.Nested[2 * Arg], T.Nested[2 * Arg + 1]);
    else if (Hook && T.RuleHook[Rule])
      P = runHook(T.RuleHook[Rule] - 1, Begin, P);
    if (!P || Action == LexAction::Invalid)
      return FastToken::invalid(Begin);

    if (std::uint32_t Change = T.RuleMode[Rule])
      switchMode(Change);
    if (Action == LexAction::Token)
      return FastToken::of(Begin, P, static_cast<TokenKind>(Arg));
  }
  return finish();
}

FastToken *FastLexer::lexBatch(FastLexer &In, const RawByte *P, FastToken *Out,
                               FastToken *Enough) {
  auto Run = [&](auto Cell) {
    do
      P = (*Out = In.lexWith<decltype(Cell)>(P)).End;
    while (!Out++->isLast() && Out != Enough);
    return Out;
  };
  if (In.T.Next.width() == 1)
    return Run(std::uint8_t());
  return In.T.Next.width() == 2 ? Run(std::uint16_t()) : Run(std::uint32_t());
}

FastToken FastLexer::lexByTable(const RawByte *P) {
  FastToken Tok;
  lexBatch(*this, P, &Tok, &Tok + 1);
  return Tok;
}

void FastLexer::switchMode(std::uint32_t Change) {
  if (Change > 1) {
    Outer.push_back(Mode);
    Mode = Change - 2;
  } else if (!Outer.empty()) {
    Mode = Outer.back();
    Outer.pop_back();
  }
  ModeStart = T.ModeStart[Mode];
}

const RawByte *FastLexer::skipNested(const RawByte *P, std::string_view Opener,
                                     std::string_view Closer) const {
  auto LookingAt = [&](std::string_view Text) {
    return *P == static_cast<RawByte>(Text[0]) &&
           rest(P).substr(0, Text.size()) == Text;
  };
  for (std::size_t Depth = 1; Depth;) {
    if (atEnd(P))
      return nullptr;
    if (LookingAt(Closer)) {
      P += Closer.size();
      --Depth;
    } else if (LookingAt(Opener)) {
      P += Opener.size();
      ++Depth;
    } else {
      ++P;
    }
  }
  return P;
}

const RawByte *FastLexer::runHook(std::uint32_t Number, const RawByte *Begin,
                                  const RawByte *P) const {
  std::size_t Length =
      Hook(Number, rest(Begin), static_cast<std::size_t>(P - Begin));
  P = Begin + std::min(Length, rest(Begin).size());
  // A token that ends inside a character may be an encoding error.
  return Length && (*P & 0xC0) != 0x80 ? P : nullptr;
}

} // namespace llgen::detail
