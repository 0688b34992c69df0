//===- Relexer.cpp - Lexing again after an edit ---------------------------===//

#include "Relexer.h"

#include <algorithm>

namespace llgen::detail {

/// Reading so many bytes takes about as long as a step of the parser.
static constexpr std::uint64_t BytesPerStep = 4;

ModeStack ModeStacks::after(ModeStack Stack, std::uint32_t Change) {
  if (Change < FirstPush)
    return Change == PopMode ? Nodes[Stack].Parent : Stack;
  std::uint32_t Mode = Change - FirstPush;
  for (ModeStack S = Nodes[Stack].FirstChild; S; S = Nodes[S].NextSibling)
    if (Nodes[S].Mode == Mode)
      return S;
  Nodes.push_back({Mode, Stack, 0, Nodes[Stack].FirstChild});
  return Nodes[Stack].FirstChild = static_cast<ModeStack>(Nodes.size() - 1);
}

Relexer::Relexer(const LexTables &Tables, Source &Src, LexHook Hook)
    : T(Tables), Live(makeRestartableLexer(T, Src, Hook, Stacks)),
      Spare(makeRestartableLexer(T, Src, Hook, Stacks)) {}

void Relexer::restart(LexerPlace Place) {
  std::uint64_t Work = Live->work();
  Discarded =
      std::max(Discarded, Work - std::min<std::uint64_t>(Work, Place.Offset));
  Live->restart(Place);
}

std::uint64_t Relexer::steps() const {
  return (Spare->work() + Probed + Discarded) / BytesPerStep;
}

Relexer::Prefix Relexer::longest(std::uint32_t Mode, std::string_view Text,
                                 std::string_view More) {
  Prefix Found;
  std::uint32_t State = T.ModeStart[Mode];
  for (std::size_t I = 0; State && I != Text.size() + More.size(); ++I) {
    char Byte = I < Text.size() ? Text[I] : More[I - Text.size()];
    State = stateAfter(T, State, Byte);
    if (T.Accept[State])
      Found = {T.Accept[State], I + 1};
    ++Probed;
  }
  return Found;
}

bool Relexer::yields(Prefix Found, TokenKind Kind) const {
  return ruleDoes(T, Found.Accept, LexAction::Token) &&
         T.RuleArg[Found.Accept - 1] == Kind;
}

ModeStack Relexer::stackAfter(const Piece &P) {
  Prefix Found = longest(top(P.Stack), P.Text);
  if (!ruleDoes(T, Found.Accept, LexAction::Token))
    return P.Stack;
  return Stacks->after(P.Stack, T.RuleMode[Found.Accept - 1]);
}

bool Relexer::isOutOfMode(const Piece &P) {
  if (yields(longest(top(P.Stack), P.Text), P.Kind))
    return false;
  for (std::uint32_t Mode = 0; Mode != T.ModeStart.size(); ++Mode)
    if (yields(longest(Mode, P.Text), P.Kind))
      return true;
  return false;
}

bool Relexer::runsInto(const Piece &First, const Piece &Second) {
  if (First.Text.empty() || !skippedBlank(T, top(Second.Stack)).empty())
    return false;
  Prefix Found = longest(top(First.Stack), First.Text, Second.Text);
  bool Joins = First.Kind == Second.Kind && yields(Found, First.Kind) &&
               Found.Length == First.Text.size() + Second.Text.size();
  return Found.Length > First.Text.size() && !Joins;
}

void Relexer::beginTrial(LexerPlace Place) {
  Spare->restart(Place);
  TrialTokens.clear();
}

Lexeme Relexer::trialToken(std::uint32_t I) {
  while (TrialTokens.size() <= I) {
    if (!TrialTokens.empty() && TrialTokens.back().Kind == EndKind)
      return TrialTokens.back();
    TrialTokens.push_back(Spare->next());
  }
  return TrialTokens[I];
}

} // namespace llgen::detail
