//===- Machine.cpp - The parser that handles errors -----------------------===//

#include "llgen/Runtime/Detail/Machine/Machine.h"
#include "Interpreter.h"

namespace llgen::detail {

static constexpr std::uint32_t NoTokenLimit =
    std::numeric_limits<std::uint32_t>::max();

/// The most tokens for which room is made on a guess.
static constexpr std::size_t MaxReserved = 1 << 24;

/// How many configurations are kept for repair, whatever the retry window.
static constexpr std::uint64_t MinWindow = 2048;

/// The steps that open choices may take beyond what their tokens pay for.
static constexpr std::uint64_t InitialForkBalance = 1 << 25;

Machine::Machine(const Language &Grammar, std::uint32_t Entry, Source &Input,
                 Semantics &Code, const ParseOptions &Settings, Log &Record)
    : Lang(Grammar), T(*Lang.Table), Src(Input), Sem(Code), Options(Settings),
      Out(Record), Rules(std::make_shared<TokenSource>(T.Lex, Lang.Hook)),
      UserState(Sem.state()), Acting(Options.RunActions && Sem.hasActions()),
      Logging(Options.BuildTree || Options.KeepLog || Acting),
      Committing(T.HasCommit),
      // Recovery at `error` goes back any distance.
      Sliding(T.ErrorKind == InvalidKind || !Options.UseErrorRules),
      ForkBalance(InitialForkBalance) {
  if (T.HasForks) {
    Graph = std::make_unique<StackGraph>(Frames);
    Forks = std::make_unique<TokenStep>(T, *Graph, Passes, Options.MaxDepth);
  }
  if (Options.MakeLexer) {
    Lex = Options.MakeLexer(Src);
  } else {
    auto Own = std::make_unique<SourceLexer>(Rules, Src);
    OwnLexer = Own.get();
    Lex = std::move(Own);
    if (T.Lex.hasContextual())
      Contested = std::make_unique<Contests>(*this);
  }
  Initial.At.Pos = T.entry(Entry);
  Initial.At.StateMark = UserState ? UserState->mark() : 0;
  startAfresh();
  Out.Tokens.reserve(std::min(Src.text().size() / 8, MaxReserved));
}

Machine::~Machine() = default;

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

std::vector<Lexeme> Machine::otherReadings(std::uint32_t I) {
  return Contested ? Contested->otherReadings(I) : std::vector<Lexeme>();
}

bool Machine::isAvailable(std::uint32_t I) {
  for (std::uint32_t Blank = 0; !Src.isComplete() && I >= numTokens();) {
    if (!Out.Tokens.empty())
      Blank = std::max(Blank, rangeOf(Out.Tokens.back()).End);
    // The lexer has passed a comment if it has ended the line after it.
    bool HasLines = OwnLexer && T.Lex.hasLineTokens();
    if (HasLines)
      Blank = std::max(
          Blank, static_cast<std::uint32_t>(OwnLexer->scanner().offset()));
    // People send whole lines, so the rest of a token that has begun is near.
    if (Src.textFrom(Blank).find_first_not_of(" \t\r\n") !=
            std::string_view::npos ||
        (HasLines && (!PutBack.empty() || OwnLexer->hasTokenInBlanks()))) {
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
  std::uint32_t Seen = 0;
  while (Result == Outcome::Paused) {
    std::uint64_t Limit =
        Sliding ? std::max(Barrier + 8 * Window, lastIndex() + Window)
                : NoTokenLimit;
    LiveInput In(*this);
    Interpreter<LiveInput> Parser(*this, In, lastIndex());
    Result = Parser.run(static_cast<std::uint32_t>(
                            std::min<std::uint64_t>(Limit, NoTokenLimit)),
                        NoStepLimit);
    LiveSteps += Parser.Steps;
    StateIndex = ErrorIndex = Parser.Index;
    Seen = Parser.firstUnseen();
    if (Result == Outcome::Paused && ErrorIndex == NoTokenLimit)
      return Outcome::OutOfSteps;
    if (Result == Outcome::Paused)
      slide(static_cast<std::uint32_t>(ErrorIndex - Window));
  }
  if (Result == Outcome::Refused) {
    // The choices made on a refused token are taken back.
    rewind(ErrorIndex);
    TrialInput Unedited(*this);
    ErrorIndex = findError(Unedited, restartFor(ErrorIndex), ErrorIndex, Seen);
  }
  if (Result == Outcome::Committed) {
    Sliding = false;
    raiseBarrier(lastIndex());
    NumUnsettled = 0;
    if (UserState) {
      UserState->forget();
      // With no journal, the state can be made again only from the start.
      Initial.Index = 0;
    }
    Configs.back().StateMark = 0;
  }
  return Result;
}

void Machine::rewind(std::uint32_t Index) {
  LLGEN_ASSERT(Barrier <= Index && Index <= lastIndex(),
               "the token has a configuration");
  seekState(Index);
  Configs.resize(Index - Barrier + std::size_t{1});
  Frames.resize(Configs.back().NumFrames);
  forgetFramesFrom(numFrames());
  Out.Events.resize(Configs.back().NumEvents);
  if (Graph)
    Graph->truncate(Configs.back().NumSets);
}

/// Drops the configurations before \p Index, or before the choice that is open
/// there. A graph of stacks is not renumbered: it is dropped, and run() makes
/// it again.
void Machine::slide(std::uint32_t Index) {
  if (Graph) {
    if (configAt(Index).IsOpen) {
      Graph->restore(configAt(Index).NumSets);
      Index = Graph->opening().Index;
    }
    if (Index == Barrier)
      return;
    rewind(Index);
  }
  raiseBarrier(Index);
}

/// Puts the user's state as it was at token \p Index. The journal can only
/// undo, so the way forward is to parse again.
void Machine::seekState(std::uint32_t Index) {
  if (UserState && UserState->mark() < configAt(Index).StateMark) {
    std::size_t NumFrames = Frames.size();
    TrialInput Unedited(*this);
    Interpreter<TrialInput> Parser(*this, Unedited, StateIndex);
    Parser.run(Index, NoStepLimit);
    TrialSteps += Parser.Steps;
    Frames.resize(NumFrames);
  }
  if (UserState)
    UserState->rollBack(configAt(Index).StateMark);
  StateIndex = Index;
}

/// The last configuration that does not depend on the tokens from \p Index on.
/// It is before \p Index if a %peek has looked that far.
std::uint32_t Machine::restartFor(std::uint32_t Index) {
  std::uint32_t Start = std::min(Index, lastIndex());
  while (Start > Barrier && Start + configAt(Start).Consulted > Index)
    --Start;
  return Start;
}

} // namespace llgen::detail
