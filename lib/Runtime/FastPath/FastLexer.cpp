//===- FastLexer.cpp - Lexing valid input by table ------------------------===//

#include "llgen/Runtime/Detail/FastPath/FastLexer.h"
#include "ContextFilter.h"
#include "llgen/Runtime/Detail/FastPath/LineFilter.h"

#include <algorithm>
#include <tuple>

namespace llgen::detail {

/// Returns the rule with the longest match at \p P, and moves \p P past it.
template <typename Entry>
LLGEN_INLINE LexerRule FastLexer::matchRule(const RawByte *&P) {
  const auto *Classes = static_cast<const RawByte *>(T.ByteClass.data());
  const auto *Next = static_cast<const Entry *>(T.Next.data());
  std::size_t At = firstState(P);
  const Entry *Row = Next + At * T.NumClasses;
  const RawByte *Mark = P;
  LexerRule Marked;
  for (std::size_t To = Row[Classes[*P]]; To && !atEnd(P);) {
    At = To;
    Row = Next + At * T.NumClasses;
    // While the state stays, no load has to wait for the one before.
    do
      To = Row[Classes[*++P]];
    while (To == At && !atEnd(P));
    if (LexerRule Rule = T.ruleAt(static_cast<DFAState>(At))) {
      Marked = Rule;
      Mark = P;
    }
  }
  if (P != Mark && !mayBackUp(P, Mark))
    return {};
  P = Mark;
  return Marked;
}

/// Finds the DFA's longest match at \p Begin from \p State, testing trailing
/// contexts on the way. Returns its rule and its end.
std::pair<LexerRule, const RawByte *>
FastLexer::matchFrom(DFAState State, const RawByte *Begin) {
  Contexts.moveTo(static_cast<std::size_t>(Begin - Base));
  const RawByte *P = Begin, *Mark = Begin;
  LexerRule Marked;
  while (!atEnd(P)) {
    State = T.step(State, static_cast<char>(*P));
    if (State == DeadState)
      break;
    State = Rules.passTests(State, Text, static_cast<std::size_t>(++P - Base),
                            Contexts);
    if (LexerRule Rule = T.ruleAt(State); Rule && !Rule.isTest()) {
      Marked = Rule;
      Mark = P;
    }
  }
  return {mayBackUp(P, Mark) ? Marked : LexerRule(), Mark};
}

/// The same for the ordinary rules, the recursive ones included.
std::pair<LexerRule, const RawByte *>
FastLexer::matchSlowly(const RawByte *Begin) {
  auto [Marked, Mark] = matchFrom(firstState(Begin), Begin);
  const RawByte *P = Mark;
  if (IsSpent)
    return {};
  if (T.hasRecursion()) {
    RecursiveMatch Deep =
        Rules.matchRecursive({Current.Modes, atStart(Begin)}, Text,
                             static_cast<std::size_t>(Begin - Base));
    if (Deep.IsTooCostly) {
      IsSpent = true;
      return {};
    }
    if (Deep.beats(T, Marked, static_cast<std::size_t>(Mark - Base))) {
      Marked = Deep.Rule;
      Mark = Base + Deep.End;
    }
    P = std::max(P, Base + Deep.Reach);
  }
  return {mayBackUp(P, Mark) ? Marked : LexerRule(), Mark};
}

/// Completes the lexeme at \p Begin, of which the DFA has matched up to \p P as
/// \p Rule. Returns its last rule, or none to give up, and its end.
std::pair<LexerRule, const RawByte *>
FastLexer::finishLexeme(LexerRule Rule, const RawByte *Begin,
                        const RawByte *P) {
  if (Rule.isTest() || T.hasRecursion())
    std::tie(Rule, P) = matchSlowly(Begin);
  if (Rule.isContested())
    return {};
  return takeLexeme(Rule, Begin, P);
}

/// The same for a match that is known to be the best.
std::pair<LexerRule, const RawByte *>
FastLexer::takeLexeme(LexerRule Rule, const RawByte *Begin, const RawByte *P) {
  const RawByte *First = Begin;
  while (Rule && (P = applyMatch(Rule, Begin, P))) {
    if (Lines && Rule.joins())
      Lines->addJoin(First, P);
    if (!Rule.does(LexAction::More))
      return {Rule, P};
    std::tie(Rule, P) = matchSlowly(Begin = P);
  }
  return {};
}

template <typename Entry>
LLGEN_INLINE FastToken FastLexer::lexWith(const RawByte *P) {
  while (!atEnd(P)) {
    const RawByte *Begin = P;
    LexerRule Rule = matchRule<Entry>(P);
    if (!Rule.isPlain() || T.hasRecursion()) {
      std::tie(Rule, P) = finishLexeme(Rule, Begin, P);
      if (!Rule)
        return FastToken::invalid(Begin);
    }
    LexAction Action = Rule.action();
    if (Action == LexAction::Invalid)
      return FastToken::invalid(Begin);
    if (Action == LexAction::Token)
      return FastToken::of(Begin, P, Rule.terminal());
  }
  return finish();
}

FastToken *FastLexer::lexBatch(FastLexer &In, const RawByte *P, FastToken *Out,
                               FastToken *Enough) {
  auto Run = [&](auto Entry) {
    do
      P = (*Out = In.lexWith<decltype(Entry)>(P)).End;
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

BatchLexer FastLexer::withLineTokens(BatchLexer Plain) {
  if (!T.hasLineTokens())
    return Plain;
  Lines = std::make_shared<LineFilter>(*this, Rules.lines(), T.Lines, Plain);
  return [](FastLexer &In, const RawByte *, FastToken *Out, FastToken *Enough) {
    return In.Lines->lex(Out, Enough);
  };
}

BatchLexer FastLexer::withContextualTokens(const Tables &Program,
                                           BatchLexer Plain) {
  if (!T.hasContextual())
    return Plain;
  Contests = std::make_shared<ContextFilter>(*this, Program, Plain);
  return [](FastLexer &In, const RawByte *, FastToken *Out, FastToken *Enough) {
    return In.Contests->lex(Out, Enough);
  };
}

bool FastLexer::isInDoubt(FastToken Tok) const {
  return Contests && Contests->isInDoubt(Tok);
}

void FastLexer::forgetAfter(const RawByte *P) {
  if (Lines)
    Lines->forgetJoinsAfter(P);
}

const RawByte *FastLexer::finishMatch(std::uint32_t Number,
                                      const RawByte *Begin, const RawByte *P) {
  LexerRule Rule = T.rule(Number);
  return Rule.isContested() ? nullptr : applyMatch(Rule, Begin, P);
}

const RawByte *FastLexer::applyMatch(LexerRule Rule, const RawByte *Begin,
                                     const RawByte *P) {
  MatchEnd Past =
      Rules.finishMatch(Rule, Text, static_cast<std::size_t>(Begin - Base),
                        static_cast<std::size_t>(P - Base));
  // A hook's token that ends inside a character may be an encoding error.
  if (!Past.IsClosed || (Rule.hook() && (Base[Past.Offset] & 0xC0) == 0x80))
    return nullptr;
  if (Lines && Rule.joins())
    Lines->addJoin(Begin, Base + Past.Offset);
  if (Rule.changesMode())
    Settled = std::max(Settled, Begin + 1);
  Current = Rules.after(Current, Rule);
  Mode = Rules.mode(Current);
  ModeStart = Rules.firstState(Current);
  return Base + Past.Offset;
}

} // namespace llgen::detail
