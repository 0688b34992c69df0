//===- TableLexer.cpp - The machine's lexer -------------------------------===//
//
// Longest match is kept linear as in Reps, "'Maximal-Munch' Tokenization in
// Linear Time" (1998): pairs of a state and an offset from which no token ends
// are remembered. Here only every 32nd offset is, so a scan that joins a failed
// one runs at most that much further, and most scans remember nothing.
//
//===----------------------------------------------------------------------===//

#include "llgen/Runtime/Detail/Lexer/TableLexer.h"

#include "../Source/ASCII.h"
#include "InvalidLexeme.h"
#include "llgen/Runtime/Detail/CodePoint.h"

#include <utility>

namespace llgen::detail {

static constexpr std::size_t MinFailedLimit = 4096;

TableLexer::TableLexer(TokenSource &Lexing, LexInput &Text)
    : Rules(Lexing), T(Lexing.tables()), In(Text), HasTests(T.hasTests()),
      IsCompound(T.hasRecursion() || T.hasContextual()) {
  for (std::uint32_t I = 0; I != T.numRules(); ++I)
    IsCompound |= T.rule(I).does(LexAction::More);
}

template <typename Value>
void TableLexer::History<Value>::set(std::size_t Offset, const Value &New,
                                     std::size_t Origin) {
  while (Changes.size() > 1 && Changes.back().first >= Offset)
    Changes.pop_back();
  // Waiting until half of the changes can go keeps the cost of each constant.
  auto Middle =
      Changes.begin() + static_cast<std::ptrdiff_t>(Changes.size() / 2);
  if (Middle->first < Origin)
    Changes.erase(Changes.begin(), Middle);
  if (!(back() == New))
    Changes.emplace_back(static_cast<std::uint32_t>(Offset), New);
}

void TableLexer::restart(const LexPlace &Place) {
  States.set(Place.Offset, Place.State, In.begin());
  Scans.set(Place.Offset, Place.Scans, In.begin());
  FirstState = Rules.firstState(Place.State);
  LastState = DeadState;
  Opened.clear();
  Reread += std::uint64_t{Pos} - Place.Offset;
  ASCIIEnd = SeenEnd = TokenEnd = Pos = Place.Offset;
  Due = {};
  Waiting.reset();
  HasEndedLine = HasFinished = IsEarly = false;
}

void TableLexer::restartOnNewText(const LexPlace &Place) {
  if (std::exchange(FailedEnd, 0))
    Failed = decltype(Failed)();
  Contexts.forget();
  Overread = 0;
  States.reset(Place.State);
  Scans.reset(Place.Scans);
  restart(Place);
}

bool TableLexer::canGoOn(DFAState State) const {
  for (std::size_t Class = 0; Class < T.NumClasses; ++Class)
    if (T.Next[std::size_t{State} * T.NumClasses + Class] != DeadState)
      return true;
  return false;
}

template <typename Entry>
static std::size_t loopLength(const LexTables &T, DFAState State,
                              std::string_view Text) {
  const auto *Classes = static_cast<const unsigned char *>(T.ByteClass.data());
  const Entry *Row = static_cast<const Entry *>(T.Next.data()) +
                     std::size_t{State} * T.NumClasses;
  std::size_t Length = 0;
  while (Length != Text.size() &&
         Row[Classes[static_cast<unsigned char>(Text[Length])]] == State)
    ++Length;
  return Length;
}

/// Passes the bytes that leave \p State as it is. This is faster than stepping,
/// because no load has to wait for the one before it.
std::size_t TableLexer::skipLoop(DFAState State, std::size_t At) const {
  if (T.Next.width() == 1)
    return At + loopLength<std::uint8_t>(T, State, In.from(At));
  return At + (T.Next.width() == 2
                   ? loopLength<std::uint16_t>(T, State, In.from(At))
                   : loopLength<std::uint32_t>(T, State, In.from(At)));
}

/// Whether the text from \p Begin to Pos is UTF-8. Most tokens lie in a run of
/// ASCII that has been checked already.
bool TableLexer::isUTF8From(std::size_t Begin) {
  constexpr std::size_t MaxAhead = 1024;
  if (Pos <= ASCIIEnd)
    return true;
  std::string_view Rest = In.from(Begin);
  ASCIIEnd = Begin + countASCII(Rest.substr(0, Pos - Begin + MaxAhead));
  return Pos <= ASCIIEnd || findMalformedUTF8(Rest.substr(0, Pos - Begin)) ==
                                std::string_view::npos;
}

template <bool Testing>
LLGEN_INLINE TableLexer::Match TableLexer::scanWith(std::size_t Begin) {
  bool WasTested = false;
  DFAState State = FirstState, Longest = DeadState;
  std::size_t At = Begin, End = Begin;
  // A person at a keyboard is not asked for a byte that cannot matter.
  while (At < In.end() || (canGoOn(State) && In.has(At))) {
    DFAState From = std::exchange(State, T.step(State, In[At]));
    if (State == DeadState)
      break;
    if (++At > FailedEnd && State == From)
      At = skipLoop(State, At);
    if (Testing && T.ruleAt(State).isTest()) {
      WasTested = true;
      State = Rules.passTests(State, In, At, Contexts);
    }
    if (T.ruleAt(State) && !(Testing && T.ruleAt(State).isTest())) {
      Longest = State;
      End = At;
    } else if (At <= FailedEnd && At % MemoStride == 0 &&
               Failed.count(memoKey(State, At))) {
      break;
    }
  }
  if (At - End >= MemoStride) {
    Reread += At - End;
    rememberFailure(Longest == DeadState ? FirstState : Longest, End, At);
  }
  return {T.ruleAt(Longest), Longest, End, At != End, WasTested};
}

TableLexer::Match TableLexer::scan(std::size_t Begin) {
  if (!HasTests)
    return scanWith<false>(Begin);
  Contexts.moveTo(Pos);
  return scanWith<true>(Begin);
}

void TableLexer::rememberFailure(DFAState State, std::size_t Begin,
                                 std::size_t End) {
  if (FailedEnd < Pos)
    Failed = decltype(Failed)();
  if (Failed.size() >= FailedLimit) {
    for (auto I = Failed.begin(); I != Failed.end();)
      I = *I < memoKey(DeadState, Pos) ? Failed.erase(I) : std::next(I);
    FailedLimit = MinFailedLimit + 2 * Failed.size();
  }
  FailedEnd = std::max(FailedEnd, End);
  for (std::size_t At = Begin; At < End;) {
    State = T.step(State, In[At++]);
    if (HasTests)
      State = Rules.passTests(State, In, At, Contexts);
    if (At % MemoStride == 0)
      Failed.insert(memoKey(State, At));
  }
}

void TableLexer::switchMode(LexerRule Rule, std::size_t Begin) {
  setState(Rules.after(state(), Rule));
  Rule.forEachChange([&](ModeChange Change) {
    if (Change.Does == ModeChange::Push)
      Opened.push_back({Change.Mode, Begin, Pos});
    else if (Change.Does == ModeChange::Pop && !Opened.empty())
      Opened.pop_back();
  });
}

/// Moves the open scans over the text from \p Begin, and adds one.
void TableLexer::advanceScans(std::size_t Begin, DFAState Added) {
  OpenScans Moved = scans();
  Moved.advance(Rules, In.from(Begin).substr(0, Pos - Begin));
  Moved.add(Added);
  Scans.set(Pos, Moved, In.begin());
}

/// Adds the scans of the contexts that were tested on the way from \p Begin to
/// \p End, if they read on past Pos.
void TableLexer::addOpenTests(std::size_t Begin, std::size_t End) {
  OpenScans Tests;
  DFAState State = FirstState;
  for (std::size_t At = Begin; At != End; ++At) {
    Tests.advance(Rules, In.from(At).substr(0, 1));
    State = Rules.passTests(
        T.step(State, In[At]), In, At + 1, Contexts,
        [&](DFAState Test, bool Holds) { Tests.addTest(T, Test, Holds); });
  }
  Tests.advance(Rules, In.from(End).substr(0, Pos - End));
  addScans(Tests);
}

/// Consumes a match. Returns nothing if it is skipped.
LLGEN_INLINE std::optional<Lexeme> TableLexer::apply(Match M) {
  LexerRule Rule = M.Rule;
  LexAction Action = Rule.action();
  std::size_t Begin = Pos;
  LastRule = Rule;
  MatchEnd End = Rules.finishMatch(Rule, In, Begin, M.End);
  if (!End.IsClosed)
    return takeInvalid(End.Offset,
                       Action == LexAction::Nested ? Flaw::UnclosedComment
                                                   : Flaw::Unclosed,
                       M.End - Begin);

  Pos = End.Offset;
  LastState = M.State;
  if (LLGEN_UNLIKELY(Pos != M.End))
    LastState = Rule.hasCloser()
                    ? T.step(M.State, In.from(M.End).substr(0, Pos - M.End))
                    : DeadState;
  if (M.Overshot || !scans().empty())
    advanceScans(Begin, M.Overshot ? LastState : DeadState);
  if (M.WasTested)
    addOpenTests(Begin, std::min(M.End, Pos));
  if (Rule.changesMode() || state().AtStart)
    switchMode(Rule, Begin);
  if (Action == LexAction::Invalid)
    return makeInvalid(Begin, Pos, Flaw::Declared,
                       std::size_t{Rule.message()} + 1);
  if (T.StrictUTF8 && !isUTF8From(Begin))
    return makeInvalid(Begin, Pos, Flaw::Encoding);
  if (Action != LexAction::Token)
    return std::nullopt;
  return Lexeme{static_cast<std::uint32_t>(Begin),
                static_cast<std::uint32_t>(Pos - Begin), Rule.terminal(), 0};
}

/// The same, out of line.
std::optional<Lexeme> TableLexer::take(Match M) { return apply(M); }

LLGEN_INLINE std::optional<Lexeme> TableLexer::read() {
  std::optional<Lexeme> Found;
  if (!In.has(Pos))
    Found = finish();
  else if (LLGEN_UNLIKELY(IsCompound))
    Found = T.hasContextual() ? readContested() : readCompound();
  else if (Match M = HasTests ? scan(Pos) : scanWith<false>(Pos); M.Rule)
    Found = apply(M);
  else
    Found = recover();
  if (Found)
    Opened.clear();
  return Found;
}

/// The same, out of line.
std::optional<Lexeme> TableLexer::readMatch() { return read(); }

std::optional<Lexeme> TableLexer::nextMatch() {
  return T.hasLineTokens() ? readWithLines() : readMatch();
}

Lexeme TableLexer::next() {
  for (;;)
    if (std::optional<Lexeme> Found =
            LLGEN_UNLIKELY(T.hasLineTokens()) ? readWithLines() : read())
      return *Found;
}

/// Takes the text up to \p End, which no rule matches, as one lexeme.
Lexeme TableLexer::takeInvalid(std::size_t End, Flaw Why, std::size_t Detail) {
  std::size_t Begin = std::exchange(Pos, End);
  LastState = DeadState;
  advanceScans(Begin, DeadState);
  setState(state().pastStart());
  return makeInvalid(Begin, End, Why, Detail);
}

/// Also forgets the states after \p Offset.
void TableLexer::setStateAt(std::size_t Offset, LexState State) {
  States.set(Offset, State, In.begin());
}

void TableLexer::setState(LexState State) {
  setStateAt(Pos, State);
  FirstState = Rules.firstState(State);
}

void TableLexer::addScans(const OpenScans &More) {
  OpenScans All = scans();
  All.add(More);
  Scans.set(Pos, All, In.begin());
}

void SourceLexer::refresh() {
  Held = Src.text();
  Origin = Src.origin();
  MayWait = !Src.isComplete();
}

bool SourceLexer::readMore() {
  bool HasMore = Src.readMore();
  refresh();
  return HasMore;
}

void SourceLexer::restart(const LexPlace &Place) {
  refresh();
  HasStarted = true;
  Scanner.restart(Place);
}

Lexeme SourceLexer::next() {
  refresh();
  if (!HasStarted) {
    // The first read takes all of a byte-order mark, and so settles start().
    has(0);
    restart({Src.start(), Rules->initial(), {}});
  }
  return Scanner.next();
}

} // namespace llgen::detail
