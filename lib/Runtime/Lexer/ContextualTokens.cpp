//===- ContextualTokens.cpp - Tokens that the parser must ask for ---------===//
//
// A contextual token is not in the main DFA. Where it could beat the ordinary
// match, as a regular expression could beat `/`, there is a Contest, and the
// lexer's Arbiter says which contextual tokens to try.
//
// The arbiter is asked before they are scanned. A scan that succeeds far away
// and is then thrown out would make lexing quadratic, and would wait for lines
// that a person has not typed. One that fails is remembered like any other.
//
//===----------------------------------------------------------------------===//

#include "llgen/Runtime/Detail/Lexer/TableLexer.h"

#include <utility>

namespace llgen::detail {

DFAState TokenSource::firstState(LexState State,
                                 std::uint32_t Contextual) const {
  std::size_t Row = State.AtStart ? T.ModeStart.size() : mode(State);
  return T.Contextual.Starts[Row * T.Contextual.size() + Contextual];
}

ContextualSet TokenSource::startedBy(LexState State, char Byte) const {
  ContextualSet Found = 0;
  for (std::uint32_t I = 0; I != T.Contextual.size(); ++I)
    if (T.step(firstState(State, I), Byte) != DeadState)
      Found |= onlyContextual(I);
  return Found;
}

ContextualSet TokenSource::rivalsOf(LexState State, LexerRule Ordinary,
                                    LexInput &In, std::size_t Begin,
                                    std::size_t End,
                                    ContextFinder &Contexts) const {
  ContextualSet Rivals = startedBy(State, In[Begin]);
  if (!Ordinary)
    return Rivals;
  if (!Ordinary.isContested())
    return 0;
  forEachContextual(Rivals, [&](std::uint32_t I) {
    DFAState Scan = firstState(State, I);
    for (std::size_t At = Begin; At != End && Scan != DeadState; ++At)
      Scan = passTests(T.step(Scan, In[At]), In, At + 1, Contexts);
    if (Scan == DeadState)
      Rivals &= ~onlyContextual(I);
  });
  return Rivals;
}

Arbiter asParsed(const LexTables &T, std::shared_ptr<const Log> Record) {
  return [&T, Record = std::move(Record)](const Contest &Asked) {
    const Lexeme *Found = std::partition_point(
        Record->Tokens.begin(), Record->Tokens.end(),
        [&](const Lexeme &L) { return rangeOf(L).End <= Asked.Offset; });
    bool IsThere =
        Found != Record->Tokens.end() && Found->Offset == Asked.Offset;
    return IsThere ? T.Contextual.setOf(Found->Kind) & Asked.Rivals : 0;
  };
}

/// Looks at the text at Pos, and sets \p Best to its ordinary match. There is
/// no contest if it has no rivals.
Contest TableLexer::findContest(Match &Best) {
  if (!Rules.startedBy(state(), In[Pos]))
    return {};
  Best = scan(Pos);
  if (T.hasRecursion()) {
    RecursiveMatch Deep = Rules.matchRecursive(state(), In, Pos);
    if (Deep.IsTooCostly)
      return {};
    if (Deep.beats(T, Best.Rule, Best.End))
      Best = {Deep.Rule, DeadState, Deep.End, false, false};
  }
  return {Pos,
          Best.Rule.does(LexAction::Token) ? Best.Rule.terminal() : InvalidKind,
          Rules.rivalsOf(state(), Best.Rule, In, Pos, Best.End, Contexts)};
}

/// Leaves open the scan from \p Start over the text from \p Begin to Pos. It
/// did not give a longer match, and an edit of later text must not make it do
/// so.
void TableLexer::addOpenScan(DFAState Start, std::size_t Begin) {
  OpenScans Open;
  DFAState State = Start;
  for (std::size_t At = Begin; At != Pos && State != DeadState; ++At, ++Reread)
    State = Rules.passTests(T.step(State, In[At]), In, At + 1, Contexts,
                            [&](DFAState Test, bool Holds) {
                              if (At + 1 == Pos)
                                Open.addTest(T, Test, Holds);
                            });
  if (State != DeadState && canGoOn(State))
    Open.add(State);
  if (!Open.empty())
    addScans(Open);
}

std::optional<Lexeme> TableLexer::readContested() {
  Match Best{};
  Contest Asked = findContest(Best);
  if (!Asked.Rivals)
    return readCompound();

  std::size_t Begin = Pos;
  LexState Before = state();
  DFAState Ordinary = FirstState, Winner = DeadState;
  ContextualSet Scanned = 0;
  while (Winner == DeadState && Asked.Rivals) {
    ContextualSet Wanted = Decide ? Decide(Asked) : 0;
    // Text that nothing else matches is better refused as a token than as a
    // stray character.
    if (!Wanted && Best.Rule)
      break;
    Wanted = Wanted ? Wanted : Asked.Rivals;
    forEachContextual(Wanted, [&](std::uint32_t I) {
      FirstState = Rules.firstState(Before, I);
      if (Match M = scan(Begin); T.beats(M.Rule, M.End, Best.Rule, Best.End)) {
        Best = M;
        Winner = FirstState;
      }
    });
    Scanned |= Wanted;
    Asked.Rivals &= ~Wanted;
  }

  FirstState = Winner != DeadState ? Winner : Ordinary;
  std::optional<Lexeme> Found =
      Winner != DeadState ? take(Best) : readCompound();
  // This undoes the change above, even if the match has left the state alone.
  FirstState = Rules.firstState(state());
  forEachContextual(Scanned, [&](std::uint32_t I) {
    addOpenScan(Rules.firstState(Before, I), Begin);
  });
  if (Winner == DeadState)
    return Found;
  addOpenScan(Ordinary, Begin);
  if (T.hasRecursion()) {
    OpenScans Open;
    Open.addRecursive(Rules, Before, In.from(Begin).substr(0, Pos - Begin));
    addScans(Open);
  }
  return Found;
}

/// The parser can say what it takes only after the `indent` or the `dedent`s
/// before a token. So if a contest starts a line, this makes them due before
/// the token is read. Returns whether there are any.
bool TableLexer::startsLineEarly() {
  LexState Ahead = state();
  IsEarly = false;
  if (Match Best{}; !T.Lines.hasLayout() ||
                    Ahead.Lines.Part == LinePart::InTokens || !In.has(Pos) ||
                    !findContest(Best).Rivals)
    return false;
  Rules.lines().startToken(Ahead.Lines, Due);
  setState(Ahead);
  return IsEarly = !Due.empty();
}

} // namespace llgen::detail
