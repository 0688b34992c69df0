//===- Machine.cpp - The table driver, with retry -------------------------===//

#include "llgen/Runtime/Machine.h"
#include "Interpreter.h"
#include "llgen/Runtime/TableLexer.h"

namespace llgen::detail {

static constexpr std::uint32_t NoTokenLimit =
    std::numeric_limits<std::uint32_t>::max();

/// How many tokens after an edit stay in the log.
static constexpr std::size_t MaxReadAhead = 1024;

Machine::Machine(const Language &Grammar, std::uint32_t Entry, Source &Input,
                 Semantics &Code, const ParseOptions &Settings, Log &Record)
    : Lang(Grammar), T(*Lang.Table), Src(Input), Sem(Code), Options(Settings),
      Out(Record), UserState(Sem.state()),
      Logging(Options.BuildTree || Options.KeepLog ||
              (Options.RunActions && Sem.hasActions())),
      Frames(1), Configs(1) {
  if (Options.MakeLexer) {
    Lex = Options.MakeLexer(Src);
  } else if (T.Lex.ModeStart.size() > 1) {
    auto Own = std::make_unique<Relexer>(T.Lex, Src, Lang.Hook);
    Modal = Own.get();
    Lex = std::move(Own);
  } else {
    Lex = makeTableLexer(T.Lex, Src, Lang.Hook);
  }
  Configs[0].Pos = T.Entries[Entry];
  Configs[0].StateMark = UserState ? UserState->mark() : 0;
}

std::uint64_t Machine::trialSteps() const {
  return TrialSteps + (Modal ? Modal->steps() : 0);
}

Lexeme Machine::lexUpTo(std::uint32_t I) {
  while (Out.Tokens.empty() ||
         (Out.Tokens.size() <= I && Out.Tokens.back().Kind != EndKind)) {
    if (!PutBack.empty()) {
      Out.Tokens.push_back(PutBack.back());
      PutBack.pop_back();
      continue;
    }
    Lexeme L = Lex->next();
    // A user's lexer may yield any number; the tables are indexed by it.
    if (L.Kind >= T.NumTerminals)
      L.Kind = InvalidKind;
    Out.Tokens.push_back(L);
  }
  return Out.Tokens.back();
}

bool Machine::isAvailable(std::uint32_t I) {
  while (!Src.isComplete() && I >= Out.Tokens.size()) {
    // Input arrives by the line, so a token that has begun is there in full.
    std::uint32_t Offset =
        Out.Tokens.empty() ? 0 : rangeOf(Out.Tokens.back()).End;
    if (Src.text().find_first_not_of(" \t\r\n", Offset) ==
        std::string_view::npos)
      return false;
    if (lexUpTo(static_cast<std::uint32_t>(Out.Tokens.size())).Kind == EndKind)
      break;
  }
  return true;
}

Outcome Machine::run() {
  LiveInput In(*this);
  Interpreter<LiveInput> Parser(*this, In,
                                static_cast<std::uint32_t>(Configs.size() - 1));
  Outcome Result = Parser.run(NoTokenLimit, NoStepLimit);
  LiveSteps += Parser.Steps;
  StateIndex = ErrorIndex = Parser.Index;
  // Take back the choices made on a refused token: the error shows before them.
  if (Result == Outcome::Refused)
    rewind(ErrorIndex);
  return Result;
}

void Machine::rewind(std::uint32_t Index) {
  seekState(Index);
  Configs.resize(Index + std::size_t{1});
  Frames.resize(Configs.back().NumFrames);
  Shortcuts.erase(Shortcuts.lower_bound({numFrames(), EndKind}),
                  Shortcuts.end());
  Out.Events.resize(Configs.back().NumEvents);
}

/// The journal only undoes, so the way forward is to parse again.
void Machine::seekState(std::uint32_t Index) {
  if (UserState && UserState->mark() < Configs[Index].StateMark) {
    TrialInput Unedited(*this);
    runTrial(Unedited, StateIndex, Index, NoStepLimit);
  }
  if (UserState)
    UserState->rollBack(Configs[Index].StateMark);
  StateIndex = Index;
}

/// A %peek some tokens earlier may have seen the edited token.
std::uint32_t Machine::restartFor(std::uint32_t EditIndex) const {
  std::uint32_t Index = EditIndex;
  while (Index > Barrier && Index + Configs[Index].Consulted > EditIndex)
    --Index;
  return Index;
}

Frame Machine::stackAt(std::uint32_t I) {
  return {Configs[I].Pos, Configs[I].Stack, Frames[Configs[I].Stack].Depth + 1};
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
  splice(Changes, From);
  if (Modal)
    relexAfter(Changes.back());
  for (; Out.Tokens.size() > To + MaxReadAhead; Out.Tokens.pop_back())
    PutBack.push_back(Out.Tokens.back());
  auto Gap =
      Out.Tokens.erase(Out.Tokens.begin() + From, Out.Tokens.begin() + To);
  Out.Tokens.insert(Gap, Scratch.begin(), Scratch.end());
}

} // namespace llgen::detail
