//===- LineStepper.cpp - A Stepper that is fed lines ----------------------===//

#include "LineStepper.h"

using namespace llgen;
using namespace llgen::diff;
using detail::Gap;

detail::DueTokens LineStepper::lineTokensOf(detail::LineRules &With,
                                            detail::LineState &Lines,
                                            GapShape Before, bool IsEnd) {
  detail::DueTokens Due;
  if (Before.Margin)
    With.skip(Lines, "\n" + std::string(*Before.Margin, ' '), Due);
  if (IsEnd)
    With.finish(Lines, Due);
  else
    With.startToken(Lines, Due);
  return Due;
}

bool LineStepper::passGap(State &At, GapShape &Before, bool IsEnd) {
  if (!T.hasLineTokens())
    return true;
  for (auto Due = lineTokensOf(Rules, At.Lines, Before, IsEnd); !Due.empty();) {
    // The text of the gap lies after the tokens that end the line.
    const Gap Own =
        Due.endsLine() ? Gap::Empty : std::exchange(Before.Is, Gap::Empty);
    const TokenKind Kind = Due.take(T.Lines);
    std::optional<Stepper::State> Next = Parser.feed(
        At.Parser, {Kind == InvalidKind ? NoTerminal : TerminalId{Kind}, Own});
    if (!Next)
      return false;
    At.Parser = *Next;
    ++At.Length;
  }
  return true;
}

bool LineStepper::feed(State &At, TerminalId Token, Gap Before) {
  std::optional<Stepper::State> Next = Parser.feed(At.Parser, {Token, Before});
  if (!Next)
    return false;
  At.Parser = *Next;
  if (T.hasLineTokens() && Token != NoTerminal)
    Rules.passToken(At.Lines, index(Token));
  // Nothing matters once the text is refused.
  if (At.Parser.isDead())
    At.Lines = {};
  return true;
}

void LineStepper::addMargins(const State &At,
                             std::set<std::uint32_t> &Widths) const {
  if (!T.Lines.hasLayout() || At.Lines.NumOpen)
    return;
  Widths.insert(Rules.margin(At.Lines.Levels).Width + Unit);
  for (std::uint32_t Open = At.Lines.Levels; Open; Open = Rules.outer(Open))
    Widths.insert(Rules.margin(Open).Width);
}
