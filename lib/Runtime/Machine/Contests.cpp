//===- Contests.cpp - The parser decides what is matched ------------------===//

#include "Interpreter.h"

namespace llgen::detail {

/// How many tokens back a guess looks. With two it tells `return /` from
/// `.return /`.
static constexpr std::uint32_t GuessDistance = 2;
/// The steps that all the guesses of a parse may take.
static constexpr std::int64_t GuessSteps = 1 << 22;
/// How long another reading of a token may be.
static constexpr std::uint32_t MaxReadingBytes = 512;

Machine::Contests::Contests(Machine &Owner)
    : M(Owner), T(M.T), HasGaps(hasGapTests(T)), IsReading(T.NumTerminals),
      Spare(*M.Rules, M.Src), Line(*M.Rules, LineText) {
  for (std::uint32_t I = 0; I != T.Lex.Contextual.size(); ++I)
    IsReading[T.Lex.Contextual.terminal(I)] = true;
  for (std::uint32_t I = 0; I != T.Lex.numRules(); ++I) {
    LexerRule Rule = T.Lex.rule(I);
    if (Rule.isContested() && Rule.does(LexAction::Token))
      IsReading[Rule.terminal()] = true;
    else if (Rule.isContested() && !Rule.does(LexAction::Invalid))
      ContestsSkips = true;
  }
  if (!M.Graph)
    OwnGraph = std::make_unique<StackGraph>(M.Frames);
  OwnStep = std::make_unique<TokenStep>(T, M.Graph ? *M.Graph : *OwnGraph,
                                        M.Passes, M.Options.MaxDepth);
  M.OwnLexer->setArbiter(
      [this](const Contest &Asked) { return guessAtEnd(Asked); });
}

//===----------------------------------------------------------------------===//
// Guesses
//===----------------------------------------------------------------------===//

ContextualSet Machine::Contests::guess(const Contest &Asked,
                                       const std::vector<TokenKind> &Last) {
  if (!Behind)
    Behind.emplace(T, GuessSteps);
  ContextualSet Wanted = 0;
  forEachContextual(Asked.Rivals, [&](std::uint32_t I) {
    auto Next = Last.begin();
    auto Previous = [&]() -> std::optional<Lookbehind::PastToken> {
      if (Next == Last.end() || *Next == InvalidKind)
        return std::nullopt;
      return Lookbehind::PastToken{*Next++, Gap::Blank};
    };
    auto Start = [&](TokenKind Kind) {
      return Behind->start(Kind, Gap::Blank, /*MayPassNewline=*/false);
    };
    Lookbehind::Survivors Left =
        Behind->compare(Start(T.Lex.Contextual.terminal(I)),
                        Start(Asked.Ordinary), Previous, GuessDistance);
    if (Left.First && !Left.Second)
      Wanted |= onlyContextual(I);
  });
  return Wanted;
}

/// The guess for the token after the last that the machine has.
ContextualSet Machine::Contests::guessAtEnd(const Contest &Asked) {
  std::vector<TokenKind> Last;
  for (std::uint32_t I = M.numTokens();
       I != M.FirstToken && Last.size() != GuessDistance; --I)
    Last.push_back(M.lexeme(I - 1).Kind);
  if (!M.FirstToken)
    Last.push_back(EndKind);
  return guess(Asked, Last);
}

/// Only the token's own line is read. That never waits for a person, and keeps
/// a repair from counting on a token that would swallow many lines.
std::vector<Lexeme> Machine::Contests::otherReadings(std::uint32_t Index) {
  Lexeme L = M.lexeme(Index);
  const TableLexer &Reader = M.OwnLexer->scanner();
  if (!L.Length || isInserted(L) || !mayBeContested(L, Reader))
    return {};
  auto Rest = [&] {
    return M.Src.textFrom(L.Offset).substr(0, MaxReadingBytes);
  };
  while (Rest().size() < MaxReadingBytes && Rest().find('\n') == Rest().npos &&
         !M.Src.isComplete() && M.Src.isReady())
    M.Src.readMore();
  LineText = LexInput(Rest().substr(0, Rest().find('\n', L.Length)));

  std::vector<Lexeme> Others;
  ContextualSet Rivals = 0;
  auto ReadWith = [&](ContextualSet Wanted) {
    Line.setArbiter([&Rivals, Wanted](const Contest &Asked) {
      Rivals |= Asked.Rivals;
      return Asked.Rivals & Wanted;
    });
    Line.restartOnNewText({0, Reader.stateAt(L.Offset), {}});
    std::optional<Lexeme> Found = Line.nextMatch();
    if (!Found || !Found->Length || Found->Kind == InvalidKind)
      return;
    auto IsAlike = [&](const Lexeme &Other) {
      return Other.Kind == Found->Kind;
    };
    if (!IsAlike(L) && std::none_of(Others.begin(), Others.end(), IsAlike))
      Others.push_back({L.Offset, Found->Length, Found->Kind});
  };
  ReadWith(0);
  forEachContextual(Rivals,
                    [&](std::uint32_t I) { ReadWith(onlyContextual(I)); });
  return Others;
}

//===----------------------------------------------------------------------===//
// Deciding a token
//===----------------------------------------------------------------------===//

void Machine::Contests::SpareLexer::refresh() {
  Held = Src.text();
  Origin = Src.origin();
  MayWait = !Src.isComplete();
}

bool Machine::Contests::SpareLexer::readMore() {
  IsCut |= !Src.isReady();
  bool HasMore = !IsCut && Src.readMore();
  refresh();
  return HasMore;
}

void Machine::Contests::SpareLexer::restart(const LexPlace &Place) {
  refresh();
  // The scans that failed at a cut may yet succeed.
  if (std::exchange(IsCut, false))
    Scanner.restartOnNewText(Place);
  else
    Scanner.restart(Place);
}

Lexeme Machine::Contests::SpareLexer::next() {
  refresh();
  Lexeme Found = Scanner.next();
  if (IsCut && Found.Length)
    return {Found.Offset, Found.Length, InvalidKind};
  return IsCut ? Lexeme{Src.end()} : Found;
}

/// Reads the gap on up to \p Offset, and returns it.
Gap Machine::Contests::gapUpTo(GapStart &Start, std::size_t Offset) const {
  // A stream's byte-order mark is known only once the lexer has started.
  Start.Offset = std::max(Start.Offset, M.Src.start());
  if (HasGaps && Start.Offset < Offset) {
    Lexeme Last{Start.Offset}, Next{static_cast<std::uint32_t>(Offset)};
    Start = {Next.Offset,
             std::max(Start.SoFar, gapBetween(M.T.Lex, M.Src, Last, Next))};
  }
  return Start.SoFar;
}

Arbiter Machine::Contests::askParser(TrialInput &In, std::uint32_t I,
                                     const Parser &From, GapStart Start) {
  return [this, &In, I, &From, Start](const Contest &Asked) mutable {
    return choose(In, I, From, Asked, gapUpTo(Start, Asked.Offset));
  };
}

/// Whether \p Reader may have met a contest when it read \p L.
bool Machine::Contests::mayBeContested(const Lexeme &L,
                                       const TableLexer &Reader) const {
  if (isInserted(L))
    return false;
  return ContestsSkips ||
         (L.Length && (L.Kind == InvalidKind || IsReading[L.Kind]) &&
          M.Rules->startedBy(Reader.stateAt(L.Offset), M.text(L).front()));
}

/// Where to start reading \p L again, whose gap starts at \p GapOffset.
LexPlace Machine::Contests::placeOf(const Lexeme &L, std::uint32_t GapOffset,
                                    const TableLexer &Reader) const {
  std::uint32_t Offset =
      ContestsSkips ? std::max(GapOffset, M.Src.start()) : L.Offset;
  return {Offset, Reader.stateAt(Offset), Reader.scansAt(Offset)};
}

Lexeme Machine::Contests::readAgain(const LexPlace &Place, Arbiter Decide) {
  Spare.restart(Place);
  Spare.setArbiter(std::move(Decide));
  Lexeme Found = Spare.next();
  Spare.setArbiter(nullptr);
  return Found;
}

static bool isSameToken(const Lexeme &A, const Lexeme &B) {
  return A.Offset == B.Offset && A.Length == B.Length && A.Kind == B.Kind;
}

void Machine::Contests::decide(LiveInput &, std::uint32_t I,
                               const Parser &From) {
  if (I < NumDecided)
    return;
  NumDecided = I + 1;
  bool FollowsEdit = Applied && I == AfterApplied;
  GapStart Start = FollowsEdit ? *Applied
                   : I ? GapStart{rangeOf(M.lexeme(I - 1)).End, Gap::Empty}
                       : GapStart{0, Gap::Empty};
  TrialInput Unedited(M);
  SourceLexer &Live = *M.OwnLexer;

  // The token after an edit may start elsewhere than the one that was marked.
  auto MarkGap = [&] {
    if (Lexeme L = M.lexeme(I);
        FollowsEdit && HasGaps && (L.Length || ContestsSkips))
      M.Out.Tokens[I - M.FirstToken] = withGap(L, gapUpTo(Start, L.Offset));
  };

  if (I < M.numTokens() || !M.PutBack.empty()) {
    Lexeme Old = M.lexeme(I);
    if (!mayBeContested(Old, Live.scanner()))
      return;
    LexPlace Place = placeOf(Old, Start.Offset, Live.scanner());
    Lexeme New = readAgain(Place, askParser(Unedited, I, From, Start));
    if (!Spare.isCut() && isSameToken(Old, New) &&
        Spare.scanner().scans() == Live.scanner().scansAt(rangeOf(New).End))
      return MarkGap();
    Discarded += Live.scanner().offset() - Place.Offset;
    M.Out.Tokens.resize(I - M.FirstToken);
    M.PutBack.resize(0);
    Live.restart(Place);
  }

  Arbiter Guess = Live.setArbiter(askParser(Unedited, I, From, Start));
  M.lexeme(I);
  Live.setArbiter(std::move(Guess));
  MarkGap();
}

//===----------------------------------------------------------------------===//
// Trials
//===----------------------------------------------------------------------===//

void Machine::Contests::afterReading(Gap Trailing) {
  Resumed = {static_cast<std::uint32_t>(M.Edited.Rest.Offset), Trailing};
}

void Machine::Contests::afterApplying(std::uint32_t Next) {
  Applied = Resumed;
  NumDecided = AfterApplied = Next;
}

void Machine::Contests::beginTrial() {
  NumTried = Open ? M.Edited.From : M.Edited.end();
  FirstReread = Never;
  AfterEdits = {};
}

std::size_t Machine::Contests::answer(std::vector<EditedContest> &All) {
  Open = &All;
  NumAnswered = 0;
  TrialInput In(M, M.Edited);
  M.runTrial(In, All.back().Index + 1, NoStepLimit);
  Open = nullptr;
  return NumAnswered;
}

/// A trial counts its limit in the old tokens, so it may ask for more of these
/// than have been typed. For it the input ends there.
Lexeme Machine::Contests::reread(std::uint32_t I) {
  while (Reread.size() <= I - FirstReread && Reread.back().Kind != EndKind)
    Reread.push_back(Spare.next());
  return Reread[std::min<std::size_t>(I - FirstReread, Reread.size() - 1)];
}

void Machine::Contests::decide(TrialInput &In, std::uint32_t I,
                               const Parser &From) {
  if (!In.isEdited() || In.isProbe() || I < NumTried)
    return;
  NumTried = I + 1;
  for (; Open && NumAnswered != Open->size() && (*Open)[NumAnswered].Index == I;
       ++NumAnswered) {
    EditedContest &Next = (*Open)[NumAnswered];
    Next.Answer = choose(In, I, From, Next.Asked, Next.Before);
  }
  if (I < M.Edited.end())
    return;

  bool FollowsEdit = I == M.Edited.end();
  std::uint32_t GapOffset = !FollowsEdit ? rangeOf(In.at(I - 1)).End
                            : Resumed    ? Resumed->Offset
                                         : M.Text->endBefore(M.Edited.To);
  GapStart Start{GapOffset, Gap::Empty};
  if (FollowsEdit)
    Start = Resumed.value_or(
        GapStart{Never, M.Edited.NextGap.value_or(Gap::Empty)});
  if (hasReread()) {
    Spare.setArbiter(askParser(In, I, From, Start));
    reread(I);
    Spare.setArbiter(nullptr);
    if (I == M.Edited.EditedEnd)
      AfterEdits = Spare.scanner().scans();
    return;
  }

  Lexeme Old = In.at(I);
  const TableLexer &Reader =
      M.Edited.Relexes ? M.Text->relexer() : M.OwnLexer->scanner();
  if (!mayBeContested(Old, Reader) ||
      (ContestsSkips && !FollowsEdit && isInserted(In.at(I - 1))))
    return;
  Lexeme New =
      readAgain(placeOf(Old, GapOffset, Reader), askParser(In, I, From, Start));
  if (I == M.Edited.EditedEnd)
    AfterEdits = Spare.scanner().scans();
  if (isSameToken(Old, New))
    return;
  FirstReread = I;
  Reread.assign(1, FollowsEdit && HasGaps
                       ? withGap(New, gapUpTo(Start, New.Offset))
                       : New);
}

} // namespace llgen::detail
