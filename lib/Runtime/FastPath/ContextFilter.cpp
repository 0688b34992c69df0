//===- ContextFilter.cpp - Contextual tokens on the fast path -------------===//

#include "ContextFilter.h"

namespace llgen::detail {

/// In tokens. Seen is cut to its last MinSeen when it has MaxSeen.
static constexpr std::size_t FilterBatchSize = 512, MinSeen = 4096,
                             MaxSeen = 16384;
/// How many tokens, or pairs of brackets, a contest looks back at.
static constexpr std::uint32_t ContestDistance = 12;

ContextFilter::ContextFilter(FastLexer &Input, const Tables &Program,
                             BatchLexer Lexer)
    : In(Input), T(Program), Lex(Lexer),
      Behind(T, Lookbehind::allowanceFor(
                    static_cast<std::size_t>(In.last() - In.first()))) {
  Seen.push(In.start());
  Open.push(EndKind);
  for (std::uint32_t I = 0; I != T.numGuardedChoices() && !HasNewline; ++I) {
    GuardTest Test = T.guardedChoice(GuardedChoiceId{I}).When;
    HasNewline = Test.Is == GuardTest::Gap && Test.gap() == GapTest::Newline;
  }
  bool NeedsBrackets = false;
  for (std::uint32_t I = 0; I != T.Lex.Contextual.size(); ++I)
    NeedsBrackets |=
        T.bracketRole(T.Lex.Contextual.terminal(I)).Within != EndKind;
  if (NeedsBrackets)
    for (TokenKind Kind : T.terminals()) {
      Nesting Does = T.bracketRole(Kind).Does;
      Deltas.push_back(static_cast<std::int8_t>((Does == Nesting::Opens) -
                                                (Does == Nesting::Closes)));
    }
}

/// Brackets are hard to predict, so this has no branch: each token is written
/// above the top, and stays only if it is an opener.
void ContextFilter::passBrackets(const FastToken *From, const FastToken *To) {
  if (Deltas.empty())
    return;
  auto Depth = static_cast<std::ptrdiff_t>(Open.size());
  Open.reserve(static_cast<std::size_t>(Depth + (To - From)));
  for (TokenKind *Kinds = Open.begin(); From != To; ++From) {
    Kinds[Depth] = From->Kind;
    Depth = std::max<std::ptrdiff_t>(Depth + Deltas[From->Kind], 1);
  }
  Open.resize(static_cast<std::size_t>(Depth));
}

bool ContextFilter::fitsBrackets(TokenKind Kind) const {
  TokenKind Within = T.bracketRole(Kind).Within;
  return Deltas.empty() || Within == EndKind || Within == Open.back();
}

/// Which of two readings at \p Begin the machine would take, if the input is a
/// sentence and both match.
ContextFilter::Winner ContextFilter::compare(TokenKind Rival,
                                             LexerRule Ordinary,
                                             const RawByte *Begin) {
  bool IsToken = Ordinary.does(LexAction::Token);
  if (!Ordinary || Ordinary.does(LexAction::Invalid) ||
      (IsToken && !fitsBrackets(Ordinary.terminal())))
    return Winner::Rival;

  *Seen.end() = FastToken::invalid(Begin);
  Gap Before = Behind.gapBefore(Seen.end());
  auto Survivors = [&](bool MayPassNewline) {
    return Behind.compare(
        Behind.start(Rival, Before, MayPassNewline),
        Behind.start(IsToken ? Ordinary.terminal() : InvalidKind, Before,
                     MayPassNewline),
        Behind.tokensBefore(Seen.end(), Seen.begin()), ContestDistance);
  };
  // Any stack at all that takes the rival keeps the text from being skipped.
  if (!IsToken)
    return Survivors(true).First ? Winner::Rival : Winner::Ordinary;

  bool MeetsNewline = HasNewline && Before == Gap::LineEnd;
  if (MeetsNewline)
    if (auto [HasRival, HasOrdinary] = Survivors(false);
        HasRival || HasOrdinary) {
      Doubted.push_back(Begin);
      return !HasRival     ? Winner::Ordinary
             : HasOrdinary ? Winner::Unknown
                           : Winner::Rival;
    }
  auto [HasRival, HasOrdinary] = Survivors(true);
  if (!HasRival)
    return Winner::Ordinary;
  bool HasOneStack = !T.HasForks && T.Lookahead == 1 && !MeetsNewline;
  return !HasOrdinary || HasOneStack ? Winner::Rival : Winner::Unknown;
}

/// The match that the machine would take at \p Begin. It has no rule if there
/// is none, or if that cannot be told.
ContextFilter::Match ContextFilter::bestMatch(const RawByte *Begin) {
  auto Offset = [&](const RawByte *P) {
    return static_cast<std::size_t>(P - In.Base);
  };
  LexState State = In.Current;
  State.AtStart = In.atStart(Begin) && T.Lex.InputStart;
  const Match Ordinary = In.matchSlowly(Begin);
  if (In.IsSpent)
    return {};
  Match Best = Ordinary;
  std::uint32_t NumWinners = 0;
  bool IsKnown = true;
  forEachContextual(
      In.Rules.rivalsOf(State, Ordinary.first, In.Text, Offset(Begin),
                        Offset(Ordinary.second), In.Contexts),
      [&](std::uint32_t I) {
        TokenKind Rival = T.Lex.Contextual.terminal(I);
        Winner Found = fitsBrackets(Rival)
                           ? compare(Rival, Ordinary.first, Begin)
                           : Winner::Ordinary;
        if (Found == Winner::Ordinary)
          return;
        Match Own = In.matchFrom(In.Rules.firstState(State, I), Begin);
        if (!T.Lex.beats(Own.first, Offset(Own.second), Ordinary.first,
                         Offset(Ordinary.second)))
          return;
        Best = Own;
        IsKnown &= Found == Winner::Rival && !NumWinners++;
      });
  return IsKnown && !In.IsSpent ? Best : Match();
}

/// The next token, given that a scanner has stopped at \p Begin.
FastToken ContextFilter::lexContest(const RawByte *Begin) {
  for (;;) {
    if (In.atEnd(Begin) || Begin < In.Settled)
      return FastToken::invalid(Begin);
    auto [Rule, End] = bestMatch(Begin);
    if (Rule)
      std::tie(Rule, End) = In.takeLexeme(Rule, Begin, End);
    if (!Rule || Rule.does(LexAction::Invalid))
      return FastToken::invalid(Begin);
    if (Rule.does(LexAction::Token))
      return FastToken::of(Begin, End, Rule.terminal());
    FastToken Next = In.lexByTable(End);
    if (Next.Kind != InvalidKind)
      return Next;
    Begin = Next.End;
  }
}

FastToken *ContextFilter::lex(FastToken *Out, FastToken *Enough) {
  do {
    if (Seen.size() >= MaxSeen) {
      std::copy(Seen.end() - MinSeen, Seen.end(), Seen.begin());
      Seen.resize(MinSeen);
    }
    auto Count =
        std::min(static_cast<std::size_t>(Enough - Out), FilterBatchSize);
    Seen.reserve(Seen.size() + Count + BatchSlack);
    FastToken *First = Seen.end();
    FastToken *Last = Lex(In, First[-1].End, First, First + Count) - 1;
    passBrackets(First, Last);
    Seen.resize(static_cast<std::size_t>(Last - Seen.begin()));
    FastToken Tok = Last->Kind == InvalidKind ? lexContest(Last->End) : *Last;
    Seen.push(Tok);
    Out = std::copy(First, Seen.end(), Out);
    if (Tok.isLast())
      break;
    passBrackets(Last, Last + 1);
  } while (Out < Enough);
  return Out;
}

} // namespace llgen::detail
