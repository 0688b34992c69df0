//===- Machine.cpp - The table driver, with retry -------------------------===//

#include "llgen/Runtime/Detail/Machine/Machine.h"
#include "Interpreter.h"
#include "llgen/Runtime/Detail/Lexer/TableLexer.h"

namespace llgen::detail {

static constexpr std::uint32_t NoTokenLimit =
    std::numeric_limits<std::uint32_t>::max();

/// How many tokens after an edit stay in the log.
static constexpr std::size_t MaxReadAhead = 1024;

/// The most tokens for which room is made on a guess.
static constexpr std::size_t MaxReserved = 1 << 24;

/// How far back repair looks at configurations, whatever the retry window.
static constexpr std::uint64_t MinWindow = 2048;

bool hasCommit(const Tables &T) {
  for (std::uint32_t Pos = 0; Pos < T.Code.size(); ++Pos)
    if (T.op(Pos).Code == OpCode::Commit)
      return true;
  return false;
}

Machine::Machine(const Language &Grammar, std::uint32_t Entry, Source &Input,
                 Semantics &Code, const ParseOptions &Settings, Log &Record)
    : Lang(Grammar), T(*Lang.Table), Src(Input), Sem(Code), Options(Settings),
      Out(Record), UserState(Sem.state()),
      Logging(Options.BuildTree || Options.KeepLog ||
              (Options.RunActions && Sem.hasActions())),
      HasCommit(hasCommit(T)),
      // Recovery at `error` goes back any distance.
      Sliding(T.ErrorKind == InvalidKind || !Options.UseErrorRules) {
  if (Options.MakeLexer) {
    Lex = Options.MakeLexer(Src);
  } else if (T.Lex.ModeStart.size() > 1) {
    auto Own = std::make_unique<Relexer>(T.Lex, Src, Lang.Hook);
    Modal = Own.get();
    Lex = std::move(Own);
  } else {
    Lex = makeTableLexer(T.Lex, Src, Lang.Hook);
  }
  Initial.Pos = T.Entries[Entry];
  Initial.StateMark = UserState ? UserState->mark() : 0;
  startAfresh();
  Out.Tokens.reserve(std::min(Src.text().size() / 8, MaxReserved));
}

std::uint64_t Machine::trialSteps() const {
  return TrialSteps + (Modal ? Modal->steps() : 0);
}

Lexeme Machine::lexUpTo(std::uint32_t I) {
  while (Out.Tokens.empty() ||
         (numTokens() <= I && Out.Tokens.back().Kind != EndKind)) {
    if (!PutBack.empty()) {
      Out.Tokens.push(PutBack.pop());
      continue;
    }
    Lexeme L = Lex->next();
    // A user's lexer may yield any number; the tables are indexed by it.
    if (L.Kind >= T.NumTerminals)
      L.Kind = InvalidKind;
    Out.Tokens.push(L);
  }
  return Out.Tokens.back();
}

bool Machine::isAvailable(std::uint32_t I) {
  for (std::uint32_t Blank = 0; !Src.isComplete() && I >= numTokens();) {
    if (!Out.Tokens.empty())
      Blank = std::max(Blank, rangeOf(Out.Tokens.back()).End);
    // People send whole lines, so the rest of a token that has begun is near.
    if (Src.textFrom(Blank).find_first_not_of(" \t\r\n") !=
        std::string_view::npos) {
      if (lexUpTo(numTokens()).Kind == EndKind)
        break;
      continue;
    }
    if (!Src.isReady())
      return false;
    Blank = Src.end();
    Src.readMore();
  }
  return true;
}

Outcome Machine::run() {
  std::uint64_t Window = MinWindow + Options.RetryWindow + T.Lookahead;
  Outcome Result = Outcome::Paused;
  while (Result == Outcome::Paused) {
    std::uint64_t Limit = Sliding ? Barrier + 8 * Window : NoTokenLimit;
    LiveInput In(*this);
    Interpreter<LiveInput> Parser(*this, In, lastIndex());
    Result = Parser.run(static_cast<std::uint32_t>(
                            std::min<std::uint64_t>(Limit, NoTokenLimit)),
                        NoStepLimit);
    LiveSteps += Parser.Steps;
    StateIndex = ErrorIndex = Parser.Index;
    if (Result == Outcome::Paused && ErrorIndex == NoTokenLimit)
      return Outcome::OutOfSteps;
    if (Result == Outcome::Paused)
      raiseBarrier(static_cast<std::uint32_t>(ErrorIndex - Window));
  }
  // Take back the choices made on a refused token: the error shows before them.
  if (Result == Outcome::Refused)
    rewind(ErrorIndex);
  if (Result == Outcome::Committed) {
    Sliding = false;
    raiseBarrier(lastIndex());
    if (UserState)
      UserState->forget();
    Configs.back().StateMark = 0;
  }
  return Result;
}

void Machine::rewind(std::uint32_t Index) {
  seekState(Index);
  Configs.resize(Index - Barrier + std::size_t{1});
  Frames.resize(Configs.back().NumFrames);
  forgetFramesFrom(numFrames());
  Out.Events.resize(Configs.back().NumEvents);
}

/// The journal only undoes, so the way forward is to parse again.
void Machine::seekState(std::uint32_t Index) {
  if (UserState && UserState->mark() < configAt(Index).StateMark) {
    TrialInput Unedited(*this);
    runTrial(Unedited, StateIndex, Index, NoStepLimit);
  }
  if (UserState)
    UserState->rollBack(configAt(Index).StateMark);
  StateIndex = Index;
}

/// A %peek some tokens earlier may have seen the edited token.
std::uint32_t Machine::restartFor(std::uint32_t EditIndex) {
  std::uint32_t Index = EditIndex;
  while (Index > Barrier && Index + configAt(Index).Consulted > EditIndex)
    --Index;
  return Index;
}

Frame Machine::stackAt(std::uint32_t I) {
  const Config &C = configAt(I);
  return {C.Pos, C.Stack, Frames[C.Stack].Depth + 1};
}

/// Text K is terminal K's usual one, so most insertions allocate nothing.
void Machine::prepareTexts() {
  if (Out.Texts.empty())
    for (std::uint32_t K = 0; K != T.NumTerminals; ++K)
      Out.Texts.emplace_back(T.TerminalText[K]);
}

Lexeme Machine::makeLexeme(const NewToken &New, std::uint32_t Offset) {
  Lexeme L{Offset, New.Kind, New.Kind, InsertedReason};
  // Read back, the text is its base until the predicate says otherwise.
  if (T.TerminalFlags[New.Kind] & IsComputed)
    L.Kind = static_cast<TokenKind>(T.Base[New.Kind]);
  if (!New.Text.empty()) {
    L.Length = static_cast<std::uint32_t>(Out.Texts.size());
    Out.Texts.push_back(New.Text);
  }
  return L;
}

std::uint32_t Machine::offsetOf(const Edit &Change) {
  if (Change.Index && !Change.NumDeleted)
    return rangeOf(lexeme(Change.Index - 1)).End;
  // The end of an input with no tokens may be inside a comment.
  Lexeme First = lexeme(Change.Index);
  return First.Kind == EndKind ? Src.start() : First.Offset;
}

/// Fills Scratch with the edited tokens from \p From to the last edit's end.
void Machine::splice(const Edits &Changes, std::uint32_t From) {
  Scratch.clear();
  for (const Edit &E : Changes) {
    for (; From < E.Index; ++From)
      Scratch.push_back(lexeme(From));
    std::uint32_t Offset = offsetOf(E);
    for (const NewToken &New : E.Inserted)
      Scratch.push_back(makeLexeme(New, Offset));
    From = E.end();
  }
}

Outcome Machine::runTrial(TrialInput &In, std::uint32_t &Index,
                          std::uint32_t Limit, std::uint64_t MaxSteps) {
  std::size_t NumFrames = Frames.size();
  Interpreter<TrialInput> Parser(*this, In, Index);
  Outcome Result = Parser.run(Limit, MaxSteps);
  Frames.resize(NumFrames);
  TrialSteps += Parser.Steps;
  Index = Parser.Index;
  return Result;
}

/// Maps an index after \p Changes to one before them.
static std::uint32_t indexBefore(const Edits &Changes, std::uint32_t Index) {
  for (const Edit &E : Changes) {
    auto NumInserted = static_cast<std::uint32_t>(E.Inserted.size());
    if (Index < E.Index + NumInserted)
      return std::min(Index, E.Index);
    Index = Index - NumInserted + E.NumDeleted;
  }
  return Index;
}

Trial Machine::attempt(TrialInput &In, const Edits &Changes,
                       std::uint32_t Limit, std::uint64_t MaxSteps) {
  prepareTexts();
  std::size_t NumTexts = Out.Texts.size();
  In.From = Changes.front().Index;
  In.To = Changes.back().end();
  splice(Changes, In.From);
  In.End = In.From + static_cast<std::uint32_t>(Scratch.size());
  if (In.ExactKinds)
    Scratch.front().Kind = Changes.front().Inserted.front().Kind;
  else if (Modal)
    followModes(In, Changes, Limit);
  else if (!Options.MakeLexer && T.Lex.ModeStart.size())
    In.findJoin(Changes, Limit);

  std::uint32_t Start = restartFor(In.From), Index = Start;
  std::uint32_t Ahead =
      std::min(std::max(Limit, In.To) - In.To, NoTokenLimit - In.End);
  seekState(Start);
  Outcome Result = runTrial(In, Index, In.End + Ahead, MaxSteps);
  seekState(Start);
  Out.Texts.resize(NumTexts);
  return {Result, Result == Outcome::Accepted || Index >= In.End,
          In.Relexed && Index > In.End ? indexBeforeRelexing(In, Index)
                                       : indexBefore(Changes, Index),
          Index};
}

Trial Machine::attempt(const Edits &Changes, std::uint32_t Limit,
                       std::uint64_t MaxSteps) {
  TrialInput In(*this);
  return attempt(In, Changes, Limit, MaxSteps);
}

std::vector<std::uint32_t> Machine::trace(const Edits &Changes,
                                          std::uint32_t Limit,
                                          std::uint64_t MaxSteps) {
  std::vector<std::uint32_t> Events;
  TrialInput In(*this);
  In.Events = &Events;
  attempt(In, Changes, Limit, MaxSteps);
  return Events;
}

std::vector<TokenKind> Machine::expected() {
  Edits Probe{{ErrorIndex, 0, {NewToken()}}};
  auto Fits = [&](TokenKind Kind, bool OpenEnded) {
    TrialInput In(*this);
    In.ExactKinds = true;
    In.OpenEnded = OpenEnded;
    Probe[0].Inserted[0].Kind = Kind;
    return attempt(In, Probe, ErrorIndex, NoStepLimit).PassedEdits;
  };
  std::vector<bool> Fitting(T.NumTerminals);
  for (TokenKind K = 0; K != T.NumTerminals; ++K)
    Fitting[K] = K != T.ErrorKind &&
                 (Fits(K, false) || (T.Lookahead > 1 && Fits(K, true)));

  // A base implies the tokens that stand for it.
  std::vector<TokenKind> Result;
  for (TokenKind K = 0; K != T.NumTerminals; ++K)
    if (Fitting[K] && (T.Base[K] == K || !Fitting[T.Base[K]]))
      Result.push_back(K);
  return Result;
}

void Machine::apply(const Edits &Changes) {
  prepareTexts();
  std::uint32_t From = Changes.front().Index, To = Changes.back().end();
  rewind(restartFor(From));
  for (const Edit &E : Changes)
    for (std::uint32_t I = E.Index; I != E.end(); ++I)
      if (Lexeme L = lexeme(I); !isInserted(L))
        Out.Deleted.push_back(L);
  std::size_t NumTexts = Out.Texts.size();
  splice(Changes, From);
  keepTexts(NumTexts);
  if (Modal)
    relexAfter(Changes.back());
  while (numTokens() > To + MaxReadAhead)
    PutBack.push(Out.Tokens.pop());
  Scratch.insert(Scratch.end(), Out.Tokens.begin() + (To - FirstToken),
                 Out.Tokens.end());
  Out.Tokens.resize(From - FirstToken);
  for (const Lexeme &L : Scratch)
    Out.Tokens.push(L);
}

} // namespace llgen::detail
