//===- Interpreter.h - Runs a grammar's program -----------------*- C++ -*-===//
//
// One loop serves the real parse, repair's trials and the replay of a guard's
// window, so that they cannot disagree. They differ only in their Input.
//
// The loop runs one stack. From a fork until one stack is left, it hands each
// token to TokenStep, and logs nothing. It then parses those tokens again, the
// winner's way, to log them and to find their %now blocks and %commits.
//
//===----------------------------------------------------------------------===//

#ifndef LLGEN_LIB_RUNTIME_MACHINE_INTERPRETER_H
#define LLGEN_LIB_RUNTIME_MACHINE_INTERPRETER_H

#include "Editor.h"
#include "TokenStep.h"
#include "llgen/Runtime/Detail/Assert.h"
#include "llgen/Runtime/Detail/Lexer/Gap.h"
#include "llgen/Runtime/Detail/Machine/Machine.h"

#include <algorithm>

namespace llgen::detail {

/// The tokens of the real parse, which is logged and can be gone back into.
class Machine::LiveInput {
public:
  static constexpr bool IsLive = true;
  explicit LiveInput(Machine &Owner) : M(Owner) {}
  Lexeme at(std::uint32_t I) { return M.lexeme(I); }
  Gap gapBefore(std::uint32_t I) { return M.gapBefore(I); }
  bool isUnknown(std::uint32_t) const { return false; }
  bool isShortOfGoal(std::uint32_t) const { return false; }
  TokenStep::Probe probingAt(std::uint32_t) const {
    return TokenStep::Probe::No;
  }

private:
  Machine &M;
};

/// The tokens of a trial: those of the input, as a splice leaves them.
class Machine::TrialInput {
public:
  static constexpr bool IsLive = false;
  explicit TrialInput(Machine &Owner) : M(Owner) {}
  TrialInput(Machine &Owner, const Splice &Effect)
      : M(Owner), Edited(&Effect), From(Effect.From), End(Effect.end()) {
    if (M.Contested)
      M.Contested->beginTrial();
  }

  Lexeme at(std::uint32_t I) {
    if (LLGEN_UNLIKELY(M.Contested)) {
      if (I == Supposed.Index)
        return Supposed.Token;
      if (Edited && I >= M.Contested->firstReread())
        return M.Contested->reread(I);
    }
    if (I < From)
      return M.lexeme(I);
    if (I < End)
      return Edited->Tokens[I - From];
    Lexeme L = Edited->Relexes ? M.Text->relexed(I - End)
                               : M.lexeme(I - End + Edited->To);
    return I == End && Edited->NextGap ? withGap(L, *Edited->NextGap) : L;
  }
  Gap gapBefore(std::uint32_t I) {
    if (From <= I && I <= End &&
        (M.TestedGaps.empty() || M.TestedGaps.back() != I))
      M.TestedGaps.push_back(I);
    return gapBetween(M.T.Lex, M.Src, I ? at(I - 1) : Lexeme{M.Src.start()},
                      at(I));
  }
  /// Where token \p I ends in the source. It is not before Splice::EditedEnd.
  std::size_t endOf(std::uint32_t I) {
    Lexeme L = at(I);
    return isInserted(L) && !isLineToken(L) ? Edited->Rest.Offset
                                            : rangeOf(L).End;
  }
  /// Whether consuming token \p I takes the parser past the token \p Old of the
  /// source. Only text passes an `indent` or a `dedent`.
  bool passes(std::uint32_t I, const Lexeme &Old) {
    if (isLineToken(Old) && endsLine(M.T.Lex, Old) && isLineToken(at(I)))
      return Old.Offset <= endOf(I);
    return Old.Offset < endOf(I);
  }
  bool isShortOfGoal(std::uint32_t I) { return Goal && !passes(I - 1, *Goal); }

  /// The same tokens, of which those from \p Limit on are not known. A guard
  /// that looks there is assumed to hold, and the opposite goes to \p Others.
  TrialInput upTo(std::uint32_t Limit, std::vector<Assumptions> &Others) const {
    TrialInput Shorter = *this;
    Shorter.NumKnown = Limit;
    Shorter.Untried = &Others;
    Shorter.Goal.reset();
    Shorter.Events = nullptr;
    return Shorter;
  }
  bool isUnknown(std::uint32_t I) const { return I >= NumKnown; }

  bool isEdited() const { return Edited; }
  bool isProbe() const { return Supposed.Index != Never; }
  TokenStep::Probe probingAt(std::uint32_t I) const {
    return !isProbe()            ? TokenStep::Probe::No
           : I == Supposed.Index ? TokenStep::Probe::AtToken
                                 : TokenStep::Probe::OnTheWay;
  }

  /// In a probe, the reading that it tries, and whether it ranks the stacks.
  struct {
    std::uint32_t Index = Never;
    Lexeme Token;
    bool Ranks = false;
  } Supposed;

  /// An old token that the trial must pass besides reaching its limit, because
  /// the text is cut into other tokens than the ones that the limit counts.
  std::optional<Lexeme> Goal;
  /// Where to log the events from token FirstLogged on, if anywhere.
  std::vector<std::uint32_t> *Events = nullptr;
  std::uint32_t FirstLogged = 0;
  std::vector<Assumptions> *Untried = nullptr;

private:
  static constexpr std::uint32_t Never = ~0U;

  Machine &M;
  const Splice *Edited = nullptr;
  std::uint32_t From = Never, End = Never, NumKnown = Never;
};

/// The way through a choice that has been settled, and what is met on it.
struct Script {
  /// Whether each fork takes its earlier side, last first.
  std::vector<bool> Forks;
  /// Each %now block, with the index of its next token.
  std::vector<std::pair<std::uint32_t, std::uint32_t>> NowBlocks = {};
  bool HasCommit = false;
};

template <typename Input> class Machine::Interpreter {
public:
  Interpreter(Machine &Owner, Input &Tokens, std::uint32_t Start)
      : Interpreter(Owner, Tokens, Start, Owner.configAt(Start)) {}
  Interpreter(const Interpreter &) = delete;
  ~Interpreter() {
    if constexpr (Input::IsLive)
      M.ForkBalance = ForkBalance;
    else if (M.Graph)
      M.Graph->histories().truncate(NumHistories);
  }

  /// Runs until token \p Limit is next.
  Outcome run(std::uint32_t Limit, std::uint64_t MaxSteps) {
    for (;;) {
      if (std::optional<Outcome> Result =
              C.IsOpen ? runOpenChoice(Limit, MaxSteps) : std::nullopt) {
        if (C.IsOpen)
          traceFirstStack();
        return *Result;
      }
      Outcome Result = execute(Limit, MaxSteps);
      endDescent(Result == Outcome::Refused);
      if (!C.IsOpen)
        return Result;
      M.Graph->open(Index, --C.Pos, C.Stack);
    }
  }

  const Config &config() const { return C; }
  /// The first token that no choice has looked at.
  std::uint32_t firstUnseen() const { return Index + C.Consulted; }

  /// \name For probes, whose stacks are in the graph. See Probes.cpp.
  /// @{
  /// The frames below \p NumLasting outlast the parser that is asking.
  void becomeProbe(std::uint32_t NumLasting, std::uint64_t Balance) {
    C.IsOpen = true;
    C.NumFrames = NumLasting;
    ForkBalance = Balance;
  }
  /// Moves the stacks from token \p Start over the supposed one.
  Outcome probe(std::uint32_t Start) {
    for (Index = Start;; ++Index) {
      Classified = false;
      Newlines = Newline::Unmet;
      Outcome Result = moveStacks(NoStepLimit);
      if (Result != Outcome::Paused || Index == In.Supposed.Index)
        return Result;
    }
  }
  bool hasPassedNewline() const { return Newlines == Newline::Passed; }
  std::uint64_t &forkBalance() { return ForkBalance; }
  /// @}

  std::uint32_t Index;
  std::uint64_t Steps = 0;
  Assumptions Assumed;

  Interpreter(Machine &Owner, Input &Tokens, std::uint32_t Start,
              const Config &From)
      : Index(Start), M(Owner), T(M.T), In(Tokens), C(From),
        ForkBalance(M.ForkBalance) {
    C.NumFrames = NumKept = M.numFrames();
    if (M.Graph)
      NumHistories = M.Graph->histories().size();
    if (C.IsOpen)
      M.Graph->restore(C.NumSets);
  }

private:
  template <typename> friend class Interpreter;

  /// Stops at a fork, having set Config::IsOpen.
  Outcome execute(std::uint32_t Limit, std::uint64_t MaxSteps) {
    while (Index < Limit || In.isShortOfGoal(Index)) {
      if (Steps++ >= MaxSteps && !Input::IsLive)
        return Outcome::OutOfSteps;
      Op O = T.op(C.Pos);
      ++C.Pos;
      switch (O.Code) {
      case OpCode::Match:
        if (!T.fits(next(), O.terminal()))
          return Outcome::Refused;
        log(O.terminal());
        if (O.terminal() == EndKind)
          return Outcome::Accepted;
        if (advance())
          return Outcome::Committed;
        break;
      case OpCode::Call:
        if (std::optional<Outcome> Failure = call(cellFor(O.callee())))
          return *Failure;
        break;
      case OpCode::Return:
        if (!takeShortcut())
          return Outcome::Refused;
        pop();
        break;
      case OpCode::Mark:
        log(T.eventOf(O.marker()));
        break;
      case OpCode::Now:
        endDescent();
        consult(1);
        lookAt(Index);
        if (Following)
          Following->NowBlocks.emplace_back(O.Arg, Index);
        else
          runNow(O.Arg, Index);
        break;
      case OpCode::Commit:
        endDescent();
        if (Following)
          Following->HasCommit = true;
        C.CommitPending = Input::IsLive && M.Committing;
        if (commitIfDue())
          return Outcome::Committed;
        break;
      }
    }
    return Outcome::Paused;
  }

  void runNow(std::uint32_t Block, std::uint32_t Next) {
    M.Sem.now(Block, previous(Next), token(Next));
    Classified = false;
  }

  /// Where a trial logs the next token's events, if anywhere.
  std::vector<std::uint32_t> *tracing() const {
    if constexpr (Input::IsLive)
      return nullptr;
    else
      return Index >= In.FirstLogged ? In.Events : nullptr;
  }
  /// A trial needs the winner only for its %now blocks, its events or its
  /// contextual tokens.
  bool ranksStacks() const {
    if constexpr (Input::IsLive)
      return true;
    else
      return In.isProbe() ? In.Supposed.Ranks
                          : M.UserState || In.Events || M.Contested;
  }

  /// Returns nothing if the choice is settled, and the parse goes on.
  LLGEN_NOINLINE std::optional<Outcome> runOpenChoice(std::uint32_t Limit,
                                                      std::uint64_t MaxSteps) {
    while (Index < Limit || In.isShortOfGoal(Index)) {
      if (Outcome Result = moveStacks(MaxSteps - std::min(Steps, MaxSteps));
          Result != Outcome::Paused)
        return Result;
      bool IsLast = Kind == EndKind;
      if (M.Graph->settlesAt(Index + 1) || IsLast)
        settle();
      if (IsLast)
        return Outcome::Accepted;
      if (advance())
        return Outcome::Committed;
      if (!C.IsOpen)
        return std::nullopt;
    }
    return Outcome::Paused;
  }

  Outcome moveStacks(std::uint64_t MaxSteps) {
    std::size_t NumFrames = M.Frames.size();
    Outcome Result = runTokenStep(MaxSteps);
    if (Result != Outcome::Refused || Newlines != Newline::Waiting)
      return Result;
    M.Frames.resize(NumFrames);
    Newlines = Newline::Passed;
    return runTokenStep(MaxSteps);
  }

  Outcome runTokenStep(std::uint64_t MaxSteps) {
    // Repair's budgets are sized for one stack. At the full price, a search in
    // an open choice could try only a handful of edits.
    constexpr std::uint64_t Discount = 4;
    // This pays for each operation of the program a few times.
    ForkBalance += 256 + std::uint64_t{4} * T.Code.size();
    Outcome Result = M.Forks->run(
        {next(), [this](const GuardedChoice &Choice) { return holds(Choice); },
         ranksStacks(), tracing() != nullptr, C.NumFrames,
         std::min(MaxSteps, ForkBalance / Discount + 1) * Discount,
         In.probingAt(Index)});
    Steps += M.Forks->steps() / Discount + 1;
    if (M.Forks->steps() > ForkBalance || IsTooAmbiguous)
      return Outcome::TooAmbiguous;
    ForkBalance -= M.Forks->steps();
    C.Pos = M.Graph->heads().front().Pos;
    C.Stack = M.Graph->heads().front().Top;
    return Result;
  }

  void traceFirstStack() {
    if (std::vector<std::uint32_t> *Events = tracing()) {
      std::vector<std::uint32_t> Found = M.Graph->histories().eventsOf(
          M.Graph->firstHistory(C.NumFrames), NumHistories);
      Events->insert(Events->end(), Found.rbegin(), Found.rend());
    }
  }

  /// Goes on with the one stack that has consumed token Index.
  void settle() {
    C.IsOpen = false;
    NumKept = M.numFrames();
    traceFirstStack();
    bool HasPutOff = M.Graph->opening().HasPutOff;
    if constexpr (Input::IsLive) {
      TrialInput Same(M);
      Same.Events = M.Logging ? &M.Out.Events : nullptr;
      if (Same.Events || HasPutOff)
        followWinner(Same);
    } else if (HasPutOff && M.UserState) {
      TrialInput Same = In;
      Same.Events = nullptr;
      Same.Goal.reset();
      followWinner(Same);
    }
  }

  /// The %now blocks wait until the end, so that each guard sees the state that
  /// it saw the first time.
  void followWinner(TrialInput &Same) {
    const StackGraph::Opening &Opened = M.Graph->opening();
    Script Way{M.Graph->histories().forksOf(M.Graph->firstHistory())};
    Interpreter<TrialInput> Winner(M, Same, Opened.Index,
                                   {Opened.Pos, Opened.Top});
    Winner.Following = &Way;
    Winner.Assumed = Assumed;
    [[maybe_unused]] Outcome Result = Winner.run(Index + 1, NoStepLimit);
    LLGEN_ASSERT(Result != Outcome::Refused && Way.Forks.empty(),
                 "a history leads to its stack");
    Steps += Winner.Steps;
    M.Frames.resize(NumKept);
    for (auto [Block, Next] : Way.NowBlocks)
      runNow(Block, Next);
    C.CommitPending |= Way.HasCommit && Input::IsLive && M.Committing;
  }

  Token token(std::uint32_t I) {
    Lexeme L = In.at(I);
    return M.Out.token(M.Src, L, L.Kind);
  }
  Token previous(std::uint32_t I) { return I ? token(I - 1) : Token(); }

  void consult(std::uint32_t Count) {
    C.Consulted = std::max(C.Consulted, static_cast<std::uint16_t>(Count));
  }

  /// Called before the operation just fetched, or the stacks of an open choice,
  /// look at token \p I.
  void lookAt(std::uint32_t I) {
    if (!M.Contested)
      return;
    Contests::Parser Self{Index, C, Steps, ForkBalance, IsTooAmbiguous};
    --Self.At.Pos;
    M.Contested->decide(In, I, Self);
  }

  LLGEN_NOINLINE TokenKind kindOf(std::uint32_t I) {
    lookAt(I);
    // A probe tries a base and its computed tokens in turn.
    return classify(T, In.at(I).Kind, [&](std::uint32_t Predicate) {
      return In.probingAt(I) != TokenStep::Probe::AtToken &&
             M.Sem.predicate(Predicate, previous(I), token(I));
    });
  }

  /// The next token's kind. It is fetched no sooner than a choice needs it.
  LLGEN_INLINE TokenKind next() {
    if (!Classified) {
      consult(1);
      Kind = IsPlain ? In.at(Index).Kind : kindOf(Index);
      Classified = true;
    }
    return Kind;
  }

  /// A %commit must not wait for a token, which may be a line of input away.
  LLGEN_INLINE Cell cellFor(NonterminalId N) {
    if (!Classified && M.Committing && T.commitsAtOnce(N))
      return Cell::take(T.productionsOf(N).front());
    return firstCell(T, N, next());
  }

  /// Enters the production that \p From leads to, or returns why it cannot.
  LLGEN_INLINE std::optional<Outcome> call(Cell From) {
    std::optional<ProductionId> Chosen = choose(
        T, From, [&](const GuardedChoice &Choice) { return holds(Choice); });
    if (!Chosen)
      return Outcome::Refused;
    if (LLGEN_UNLIKELY(C.IsOpen))
      return Outcome::Paused;
    if (T.op(C.Pos).Code != OpCode::Return) {
      std::uint32_t Depth = M.Frames[C.Stack].Depth + 1;
      if (Depth > M.Options.MaxDepth)
        return Outcome::TooDeep;
      M.Frames.push({C.Pos, C.Stack, Depth});
      C.Stack = M.numFrames() - 1;
    }
    C.Pos = T.start(*Chosen);
    return std::nullopt;
  }

  bool holds(const GuardedChoice &Choice) {
    endDescent();
    if (Choice.When.Is == GuardTest::Predicate)
      return M.Sem.predicate(Choice.When.Arg, previous(Index), token(Index));
    if (Choice.When.Is == GuardTest::Gap)
      return passesGap(Choice.When.gap());
    if (Choice.When.Is == GuardTest::Fork)
      return takesEarlierSide();
    PeekProgress Got = matchPeek(
        T, Choice.When.peek(),
        [&](std::uint32_t Ahead) -> std::optional<TokenKind> {
          if (In.isUnknown(Index + Ahead))
            return std::nullopt;
          consult(Ahead + 1);
          return Ahead ? kindOf(Index + Ahead) : next();
        },
        [&](std::uint32_t Ahead) { return In.gapBefore(Index + Ahead); });
    if constexpr (!Input::IsLive)
      if (Got.Is == PeekProgress::Open)
        return split(Choice, Got.NumMatched);
    return Got.Is == PeekProgress::Holds;
  }

  /// In an open choice, %newline fails until moveStacks() has found that no
  /// stack takes the token without it.
  bool passesGap(GapTest Test) {
    if (!passes(Test, In.gapBefore(Index)))
      return false;
    if (Test != GapTest::Newline)
      return true;
    if (!C.IsOpen || Newlines == Newline::Passed) {
      Newlines = Newline::Passed;
      return true;
    }
    Newlines = Newline::Waiting;
    return false;
  }

  /// With no script to follow, this opens the choice.
  bool takesEarlierSide() {
    if (!Following)
      return C.IsOpen = true;
    LLGEN_ASSERT(!Following->Forks.empty(), "a history has every fork");
    bool Does = Following->Forks.back();
    Following->Forks.pop_back();
    return Does;
  }

  /// Assumes that a guard whose tokens are not all known holds, and leaves the
  /// opposite for another run.
  bool split(const GuardedChoice &Choice, std::uint32_t NumMatched) {
    PeekId Peek = Choice.When.peek();
    if (std::optional<bool> Holds = Assumed.find(Peek, NumMatched))
      return *Holds;
    if (Choice.Else || C.IsOpen)
      In.Untried->emplace_back(Assumed).add(Peek, NumMatched, false);
    Assumed.add(Peek, NumMatched, true);
    return true;
  }

  void pop() {
    LLGEN_ASSERT(C.Stack != 0, "an entry point ends before its Return");
    Frame Top = M.Frames[C.Stack];
    if (C.Stack >= NumKept) {
      LLGEN_ASSERT(C.Stack + 1 == M.numFrames(), "the top frame is the newest");
      M.Frames.pop();
    }
    C.Pos = Top.Pos;
    C.Stack = Top.Parent;
  }

  /// Called before a pop. Skips the frames that the next token is known to
  /// pass, and returns false if it is known to be refused. The real parse has
  /// to log what it passes, so it skips nothing.
  bool takeShortcut() {
    if (!Shortcuts::mayStartAt(M.Frames[C.Stack]) || C.Stack >= C.NumFrames)
      return true;
    if constexpr (Input::IsLive)
      return M.Passes.empty() || !M.isAvailable(Index) ||
             !M.Passes.refuses(C.Stack, {Classified ? Kind : kindOf(Index),
                                         Shortcuts::NoNonterminal});
    else
      return In.Events ||
             M.Passes.pass(C.Stack, {next(), Shortcuts::NoNonterminal},
                           /*MaySkip=*/true);
  }

  void endDescent(bool Refused = false) {
    if (!Input::IsLive)
      M.Passes.endDescent(Refused);
  }

  void log(std::uint32_t Event) {
    if constexpr (Input::IsLive) {
      if (M.Logging)
        M.Out.Events.push_back(Event);
    } else if (std::vector<std::uint32_t> *Events = tracing()) {
      Events->push_back(Event);
    }
  }

  const Config &snapshot() {
    C.NumFrames = NumKept = M.numFrames();
    if (LLGEN_UNLIKELY(C.IsOpen))
      C.NumSets = M.Graph->save();
    C.NumEvents = static_cast<std::uint32_t>(M.Out.Events.size());
    C.StateMark = M.UserState ? M.UserState->mark() : 0;
    return C;
  }

  /// Consumes a token; returns whether that lets a %commit take effect.
  bool advance() {
    endDescent();
    ++Index;
    Classified = false;
    Newlines = Newline::Unmet;
    --C.Consulted;
    if (!Input::IsLive)
      return false;
    M.Configs.push(snapshot());
    return commitIfDue();
  }

  bool commitIfDue() {
    if (!C.CommitPending || C.Consulted || C.IsOpen)
      return false;
    C.CommitPending = false;
    if (M.Listener)
      M.Listener->beforeDropping(M, Index);
    M.Configs.back() = snapshot();
    return true;
  }

  Machine &M;
  const Tables &T;
  Input &In;
  Config C;
  TokenKind Kind = EndKind;
  bool Classified = false;
  /// Whether no token is computed or contextual.
  bool IsPlain = !T.Refinements.size() && !M.Contested;
  /// Whether ranking the stacks at a contextual token has run out of steps.
  bool IsTooAmbiguous = false;
  /// What the stacks have done at a %newline that holds before this token.
  enum class Newline : std::uint8_t { Unmet, Waiting, Passed };
  Newline Newlines = Newline::Unmet;
  /// A frame from this number on is freed when it is popped. No configuration
  /// and no other stack refers to it.
  std::uint32_t NumKept;
  std::uint32_t NumHistories = 0;
  std::uint64_t ForkBalance;
  Script *Following = nullptr;
};

} // namespace llgen::detail

#endif // LLGEN_LIB_RUNTIME_MACHINE_INTERPRETER_H
