//===- LineTokens.cpp - Line tokens in the machine's lexer ----------------===//
//
// The end of a line is known at the first skipped match that holds it. A level
// opens or closes only once the line turns out to have a token, so that token
// waits until the line tokens before it have been returned.
//
//===----------------------------------------------------------------------===//

#include "InvalidLexeme.h"
#include "llgen/Runtime/Detail/Lexer/TableLexer.h"

#include <utility>

namespace llgen::detail {

static bool skipsText(LexerRule Rule) {
  return Rule.does(LexAction::Skip) || Rule.does(LexAction::Nested);
}

std::optional<Lexeme> TableLexer::readWithLines() {
  if (!Due.empty() || Waiting || (T.hasContextual() && startsLineEarly()))
    return takeQueued();
  if (In.mayWait() && awaitsLineEnd() && seesLineEnd()) {
    // The state changes only when the match is read, as it does in a file.
    LineState Ahead = state().Lines;
    Rules.lines().endLine(Ahead, Due);
    HasEndedLine = true;
    return takeQueued();
  }
  std::size_t Begin = Pos;
  LexState Before = state();
  LastRule = {};
  Waiting = readMatch();
  passMatch(Begin, Before);
  if (std::exchange(HasEndedLine, false))
    Due = {};
  return takeQueued();
}

/// Shows LineRules the match from \p Begin, which was read in the state
/// \p Before and has given Waiting.
void TableLexer::passMatch(std::size_t Begin, LexState Before) {
  LineRules &Lines = Rules.lines();
  LexState After = state();
  if (Pos == Begin) {
    if (!std::exchange(HasFinished, true))
      Lines.finish(After.Lines, Due);
    return;
  }
  // A comment that is unclosed or badly encoded is still no part of a line.
  if (LastRule.joins()) {
    LineRules::join(After.Lines);
  } else if (skipsText(LastRule)) {
    Lines.skip(After.Lines, In.from(Begin).substr(0, Pos - Begin), Due);
  } else {
    Lines.startToken(After.Lines, Due);
    if (std::exchange(Before.Lines, After.Lines) != After.Lines)
      setStateAt(Begin, Before);
    Lines.passToken(After.Lines, Waiting->Kind);
  }
  if (After != state())
    setState(After);
}

std::optional<Lexeme> TableLexer::takeQueued() {
  if (Due.empty()) {
    if (Waiting)
      TokenEnd = Pos;
    return std::exchange(Waiting, std::nullopt);
  }
  if (Due.endsLine())
    return Lexeme{static_cast<std::uint32_t>(TokenEnd), 0, Due.take(T.Lines)};
  RareFlaw Why = Due.Misfit == MarginFlaw::NoSuchLevel ? RareFlaw::NoSuchLevel
                                                       : RareFlaw::UnclearTabs;
  auto At = Waiting ? Waiting->Offset : static_cast<std::uint32_t>(Pos);
  if (TokenKind Kind = Due.take(T.Lines); Kind != InvalidKind)
    return Lexeme{At, 0, Kind};
  return makeInvalid(At, At, Flaw::Rare, static_cast<std::size_t>(Why));
}

/// Whether the next match is sure to be a skip with a line end, although it
/// cannot be finished without more input. A pattern such as /\s+/ would
/// otherwise hold back the end of a line until the next one is typed.
bool TableLexer::seesLineEnd() {
  // Leaving out a scan that starts inside a failed one keeps this linear.
  if (Pos < SeenEnd || !In.has(Pos) ||
      (T.hasRecursion() && Rules.startsRecursive(In[Pos])))
    return false;
  DFAState State = FirstState;
  bool HasPassed = false;
  for (SeenEnd = Pos; In.has(SeenEnd); ++SeenEnd) {
    if ((State = T.step(State, In[SeenEnd])) == DeadState)
      return false;
    HasPassed |= isLineEnd(In[SeenEnd]);
    if (HasPassed && T.ruleAt(State) && onlySkips(State))
      return true;
    if (SeenEnd + 1 == In.end() && !canGoOn(State))
      return false;
  }
  return false;
}

/// Whether every match that ends in \p State or after it is a skip whose line
/// ends count.
bool TableLexer::onlySkips(DFAState State) {
  auto [Known, IsNew] = SkipsOnly.try_emplace(State, true);
  if (!IsNew)
    return Known->second;
  std::vector<bool> Seen(T.Accept.size());
  for (std::vector<DFAState> Work{State}; !Work.empty();) {
    DFAState From = Work.back();
    Work.pop_back();
    if (LexerRule Rule = T.ruleAt(From);
        Rule && (!Rule.does(LexAction::Skip) || Rule.joins() || Rule.hook() ||
                 Rule.hasCloser()))
      return Known->second = false;
    for (std::size_t Class = 0; Class != T.NumClasses; ++Class)
      if (DFAState To = T.Next[std::size_t{From} * T.NumClasses + Class];
          !Seen[To]) {
        Seen[To] = true;
        Work.push_back(To);
      }
  }
  return true;
}

bool SourceLexer::hasTokenInBlanks() const {
  auto Offset = static_cast<std::uint32_t>(Scanner.offset());
  return Scanner.hasQueued() ||
         (Scanner.awaitsLineEnd() &&
          Src.textFrom(Offset).find_first_of("\r\n") != std::string_view::npos);
}

} // namespace llgen::detail
