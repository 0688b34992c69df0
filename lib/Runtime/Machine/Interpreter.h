//===- Interpreter.h - Runs a grammar's program -----------------*- C++ -*-===//
//
// One loop serves the real parse, repair's trials and the sides of a fork, so
// that they cannot disagree. They differ only in their Input.
//
//===----------------------------------------------------------------------===//

#ifndef LLGEN_LIB_RUNTIME_MACHINE_INTERPRETER_H
#define LLGEN_LIB_RUNTIME_MACHINE_INTERPRETER_H

#include "Editor.h"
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
  bool isUnknown(std::uint32_t) const { return false; }
  bool isShortOfGoal(std::uint32_t) const { return false; }
  bool isFork() const { return false; }

private:
  Machine &M;
};

/// The tokens of a trial: those of the input, as a splice leaves them.
class Machine::TrialInput {
public:
  static constexpr bool IsLive = false;
  explicit TrialInput(Machine &Owner) : M(Owner) {}
  TrialInput(Machine &Owner, const Splice &Effect)
      : M(Owner), Edited(&Effect), From(Effect.From), End(Effect.end()) {}

  Lexeme at(std::uint32_t I) {
    if (I < From)
      return M.lexeme(I);
    if (I < End)
      return Edited->Tokens[I - From];
    return Edited->Relexes ? M.Text->relexed(I - End)
                           : M.lexeme(I - End + Edited->To);
  }
  /// Where token \p I ends in the source. It is not before Splice::EditedEnd.
  std::size_t endOf(std::uint32_t I) {
    Lexeme L = at(I);
    return isInserted(L) ? Edited->Rest.Offset : rangeOf(L).End;
  }
  bool isShortOfGoal(std::uint32_t I) { return Goal && endOf(I - 1) <= *Goal; }

  /// The same tokens, of which those from \p Limit on are not known. A guard
  /// that looks there adds its other side to \p Others.
  TrialInput upTo(std::uint32_t Limit, std::vector<Side> &Others) const {
    TrialInput Cut = *this;
    Cut.NumKnown = Limit;
    Cut.Sides = &Others;
    Cut.Goal.reset();
    Cut.Events = nullptr;
    return Cut;
  }
  bool isUnknown(std::uint32_t I) const { return I >= NumKnown; }
  bool isFork() const { return Sides; }

  /// An offset that the trial must pass besides reaching its limit, because the
  /// text is cut into other tokens than the ones that the limit counts.
  std::optional<std::uint32_t> Goal;
  /// Where to log the events from token FirstLogged on, if anywhere.
  std::vector<std::uint32_t> *Events = nullptr;
  std::uint32_t FirstLogged = 0;
  std::vector<Side> *Sides = nullptr;

private:
  static constexpr std::uint32_t Never = ~0U;

  Machine &M;
  const Splice *Edited = nullptr;
  std::uint32_t From = Never, End = Never, NumKnown = Never;
};

template <typename Input> class Machine::Interpreter {
public:
  Interpreter(Machine &Owner, Input &Tokens, std::uint32_t Start)
      : Index(Start), M(Owner), T(M.T), In(Tokens), C(M.configAt(Start)) {
    C.NumFrames = M.numFrames();
  }

  /// Runs until token \p Limit is next.
  Outcome run(std::uint32_t Limit, std::uint64_t MaxSteps) {
    Outcome Result = execute(Limit, MaxSteps);
    endDescent(Result == Outcome::Refused);
    return Result;
  }

  /// Becomes the side of the fork that parted last, and runs as that.
  Outcome resumeLastSide(std::uint32_t Limit) {
    Side Last = std::move(In.Sides->back());
    In.Sides->pop_back();
    C = Last.At;
    Index = Last.Index;
    Assumed = std::move(Last.Assumed);
    if (M.UserState)
      M.UserState->rollBack(C.StateMark);
    std::optional<Outcome> Failure = call(Last.Rest);
    return Failure ? *Failure : run(Limit, NoStepLimit);
  }

  ParserStack takeStack() { return {M.topOf(C), std::move(Assumed)}; }
  /// The first token that no choice has looked at.
  std::uint32_t firstUnseen() const { return Index + C.Consulted; }

  std::uint32_t Index;
  std::uint64_t Steps = 0;

private:
  /// Shortcuts start and end at frames whose depth is a multiple of this.
  static constexpr std::uint32_t ShortcutSpacing = 32;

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
        M.Sem.now(O.Arg, previous(Index), token(Index));
        Classified = false;
        break;
      case OpCode::Commit:
        endDescent();
        C.CommitPending = Input::IsLive && M.Committing;
        if (commitIfDue())
          return Outcome::Committed;
        break;
      }
    }
    return Outcome::Paused;
  }

  Token token(std::uint32_t I) {
    Lexeme L = In.at(I);
    return M.Out.token(M.Src, L, L.Kind);
  }
  Token previous(std::uint32_t I) { return I ? token(I - 1) : Token(); }

  void consult(std::uint32_t Count) {
    C.Consulted = std::max(C.Consulted, static_cast<std::uint16_t>(Count));
  }

  LLGEN_NOINLINE TokenKind kindOf(std::uint32_t I) {
    return classify(T, In.at(I).Kind, [&](std::uint32_t Predicate) {
      return M.Sem.predicate(Predicate, previous(I), token(I));
    });
  }

  /// The next token's kind. It is fetched no sooner than a choice needs it.
  LLGEN_INLINE TokenKind next() {
    if (!Classified) {
      consult(1);
      Kind = T.Refinements.size() ? kindOf(Index) : In.at(Index).Kind;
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
      return areAdjacent(previous(Index), token(Index));
    if (Choice.When.Is == GuardTest::Fork)
      return true;
    PeekProgress Got =
        matchPeek(T, Choice.When.peek(),
                  [&](std::uint32_t Ahead) -> std::optional<TokenKind> {
                    if (In.isUnknown(Index + Ahead))
                      return std::nullopt;
                    consult(Ahead + 1);
                    return Ahead ? kindOf(Index + Ahead) : next();
                  });
    if constexpr (!Input::IsLive)
      if (Got.Is == PeekProgress::Open)
        return split(Choice, Got.NumMatched);
    return Got.Is == PeekProgress::Holds;
  }

  /// Goes on as the side on which an open guard holds, and leaves the other
  /// side for later.
  bool split(const GuardedChoice &Choice, std::uint32_t NumMatched) {
    PeekId Peek = Choice.When.peek();
    if (std::optional<bool> Holds = Assumed.find(Peek, NumMatched))
      return *Holds;
    if (Choice.Else) {
      C.StateMark = M.UserState ? M.UserState->mark() : 0;
      In.Sides->push_back({C, Index, Choice.Else, Assumed});
      In.Sides->back().Assumed.add(Peek, NumMatched, false);
    }
    Assumed.add(Peek, NumMatched, true);
    return true;
  }

  void pop() {
    LLGEN_ASSERT(C.Stack != 0, "an entry point ends before its Return");
    Frame Top = M.Frames[C.Stack];
    // No saved configuration refers to a frame that is newer than the last one.
    // The sides of a fork may.
    if (C.Stack >= C.NumFrames && !In.isFork()) {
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
    if (M.Frames[C.Stack].Depth % ShortcutSpacing || C.Stack >= C.NumFrames)
      return true;
    if constexpr (Input::IsLive) {
      if (M.Shortcuts.empty() || !M.isAvailable(Index))
        return true;
      auto Known =
          M.Shortcuts.find({C.Stack, Classified ? Kind : kindOf(Index)});
      return Known == M.Shortcuts.end() || !Known->second.Refused;
    } else {
      if (In.Events)
        return true;
      Descent.push_back(C.Stack);
      auto Known = M.Shortcuts.find({C.Stack, next()});
      if (Known == M.Shortcuts.end())
        return true;
      Descent.push_back(C.Stack = Known->second.Target);
      return !Known->second.Refused;
    }
  }

  /// Records shortcuts over the frames that the next token has passed. This is
  /// called before anything that depends on more than the token's kind.
  void endDescent(bool Refused = false) {
    if (Input::IsLive)
      return;
    for (std::size_t I = 0; I + 1 < Descent.size(); ++I)
      M.Shortcuts[{Descent[I], Kind}] = {Descent.back(), Refused};
    Descent.clear();
  }

  void log(std::uint32_t Event) {
    if constexpr (Input::IsLive) {
      if (M.Logging)
        M.Out.Events.push_back(Event);
    } else if (In.Events && Index >= In.FirstLogged) {
      In.Events->push_back(Event);
    }
  }

  const Config &snapshot() {
    C.NumFrames = M.numFrames();
    C.NumEvents = static_cast<std::uint32_t>(M.Out.Events.size());
    C.StateMark = M.UserState ? M.UserState->mark() : 0;
    return C;
  }

  /// Consumes a token; returns whether that lets a %commit take effect.
  bool advance() {
    endDescent();
    ++Index;
    Classified = false;
    --C.Consulted;
    if (!Input::IsLive)
      return false;
    M.Configs.push(snapshot());
    return commitIfDue();
  }

  bool commitIfDue() {
    if (!C.CommitPending || C.Consulted)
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
  Assumptions Assumed;
  /// The frames at which shortcuts may start that the next token has passed.
  std::vector<std::uint32_t> Descent;
};

} // namespace llgen::detail

#endif // LLGEN_LIB_RUNTIME_MACHINE_INTERPRETER_H
