//===- Interpreter.h - Runs a grammar's program -----------------*- C++ -*-===//
//
// One loop serves the real parse and repair's trials, so that a trial cannot
// disagree with the parser. They differ only in their Input.
//
//===----------------------------------------------------------------------===//

#ifndef LLGEN_LIB_RUNTIME_MACHINE_INTERPRETER_H
#define LLGEN_LIB_RUNTIME_MACHINE_INTERPRETER_H

#include "../Lexer/Relexer.h"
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

private:
  Machine &M;
};

/// The tokens with those in [From, To) replaced by Machine::Scratch.
class Machine::TrialInput {
public:
  static constexpr bool IsLive = false;
  explicit TrialInput(Machine &Owner) : M(Owner) {}

  Lexeme at(std::uint32_t I) {
    if (I == Misread)
      return {0, 0, InvalidKind, 0};
    if (I >= End)
      return Relexed ? M.Modal->trialToken(I - End) : M.lexeme(I - End + To);
    return I < From ? M.lexeme(I) : M.Scratch[I - From];
  }
  bool isUnknown(std::uint32_t I) const { return OpenEnded && I >= End; }
  bool isShortOfGoal(std::uint32_t I) {
    return Goal && rangeOf(at(I - 1)).End <= *Goal;
  }

  /// Sets Misread if \p Changes put two tokens side by side, before token
  /// \p Limit, that a blank does not part.
  void findJoin(const Edits &Changes, std::uint32_t Limit);

  std::uint32_t From = 0, To = 0;
  /// Where the replacement ends, as an index after the edits.
  std::uint32_t End = 0;
  /// Whether the tokens from End on are lexed again, in other modes.
  bool Relexed = false;
  /// If so, an offset that the trial must pass besides reaching its limit.
  std::optional<std::uint32_t> Goal;
  /// A token that the lexer would not find in the edited text.
  std::uint32_t Misread = std::numeric_limits<std::uint32_t>::max();
  /// Asks what could come next, not what a given text does: an inserted token
  /// keeps a computed kind.
  bool ExactKinds = false;
  /// Lets a %peek assume the best of the tokens after the replacement.
  bool OpenEnded = false;
  /// Where to log the events from the first edit on, if anywhere.
  std::vector<std::uint32_t> *Events = nullptr;

private:
  Machine &M;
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

  std::uint32_t Index;
  std::uint64_t Steps = 0;

private:
  /// Shortcuts start and end at frames whose depth is a multiple of this.
  static constexpr std::uint32_t ShortcutSpacing = 32;

  Outcome execute(std::uint32_t Limit, std::uint64_t MaxSteps) {
    while (Index < Limit || In.isShortOfGoal(Index)) {
      if (Steps++ >= MaxSteps && !Input::IsLive)
        return Outcome::OutOfSteps;
      Op O = T.op(C.Pos++);
      switch (O.Code) {
      case OpCode::Match:
        if (!matches(O.Arg))
          return Outcome::Refused;
        log(O.Arg);
        if (O.Arg == EndKind)
          return Outcome::Accepted;
        if (advance())
          return Outcome::Committed;
        break;
      case OpCode::Call: {
        std::uint32_t Cell = choose(O.Arg);
        if (!Cell)
          return Outcome::Refused;
        if (!push())
          return Outcome::TooDeep;
        C.Pos = T.ProductionStart[Cell - 1];
        break;
      }
      case OpCode::Return:
        if (!takeShortcut())
          return Outcome::Refused;
        pop();
        break;
      case OpCode::Mark:
        log(T.NumTerminals + O.Arg);
        break;
      case OpCode::Now:
        endDescent();
        consult(1);
        M.Sem.now(O.Arg, previous(Index), token(Index));
        Classified = false;
        break;
      case OpCode::Commit:
        endDescent();
        C.CommitPending = Input::IsLive;
        if (commitIfDue())
          return Outcome::Committed;
        break;
      }
    }
    return Outcome::Paused;
  }

  /// Called before a pop. Skips the frames that the next token is known to
  /// pass; returns false if it is known to be refused. The real parse has to
  /// log what it passes, so it uses only the second kind of knowledge.
  bool takeShortcut() {
    if (M.Frames[C.Stack].Depth % ShortcutSpacing || C.Stack >= C.NumFrames)
      return true;
    if constexpr (Input::IsLive) {
      if (M.Shortcuts.empty() || !M.isAvailable(Index))
        return true;
      auto Known =
          M.Shortcuts.find({C.Stack, Classified ? Kind : classify(Index)});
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

  /// Records the frames that the next token has passed. A descent ends before
  /// anything that depends on more than the token's kind.
  void endDescent(bool Refused = false) {
    if (Input::IsLive)
      return;
    for (std::size_t I = 0; I + 1 < Descent.size(); ++I)
      M.Shortcuts[{Descent[I], Kind}] = {Descent.back(), Refused};
    Descent.clear();
  }

  Token token(std::uint32_t I) {
    Lexeme L = In.at(I);
    return M.Out.token(M.Src, L, L.Kind);
  }
  Token previous(std::uint32_t I) { return I ? token(I - 1) : Token(); }

  void consult(std::uint32_t Count) {
    C.Consulted = std::max(C.Consulted, static_cast<std::uint16_t>(Count));
  }

  TokenKind classify(std::uint32_t I) {
    TokenKind Lexed = In.at(I).Kind;
    for (std::uint32_t R = 0; R < T.Refinements.size(); R += 3)
      if (T.Refinements[R] == Lexed &&
          M.Sem.predicate(T.Refinements[R + 2], previous(I), token(I)))
        return static_cast<TokenKind>(T.Refinements[R + 1]);
    return Lexed;
  }

  /// The next token's kind. It is fetched no sooner than a choice needs it.
  LLGEN_INLINE TokenKind next() {
    if (!Classified) {
      consult(1);
      Kind = T.Refinements.size() ? classify(Index) : In.at(Index).Kind;
      Classified = true;
    }
    return Kind;
  }

  bool matches(std::uint32_t Wanted) {
    return next() == Wanted ||
           (Kind < T.NumTerminals && T.Base[Kind] == Wanted);
  }

  bool holds(std::uint32_t Guard) {
    endDescent();
    if (Guard & 1)
      return M.Sem.predicate(Guard / 2, previous(Index), token(Index));
    std::uint32_t First = T.Peeks.begin(Guard / 2);
    std::uint32_t Length = T.Peeks.end(Guard / 2) - First;
    for (std::uint32_t I = 0; I != Length && !In.isUnknown(Index + I); ++I) {
      consult(I + 1);
      if (!T.PeekSets.contains(T.Peeks.Items[First + I],
                               I ? classify(Index + I) : next()))
        return false;
    }
    return true;
  }

  /// Whether the nonterminal's only production starts with %commit, which must
  /// not wait for a token.
  bool commitsAtOnce(std::uint32_t Nonterminal) const {
    std::uint32_t P = T.FirstProduction[Nonterminal];
    if (T.FirstProduction[Nonterminal + 1] != P + 1)
      return false;
    std::uint32_t Pos = T.ProductionStart[P];
    while (T.op(Pos).Code == OpCode::Mark)
      ++Pos;
    return T.op(Pos).Code == OpCode::Commit;
  }

  /// Returns 1 + the production to take, or 0.
  LLGEN_INLINE std::uint32_t choose(std::uint32_t Nonterminal) {
    if (!Classified && M.HasCommit && commitsAtOnce(Nonterminal))
      return T.FirstProduction[Nonterminal] + 1;
    if (next() >= T.NumTerminals)
      return 0;
    std::uint32_t Cell = T.predict(Nonterminal, Kind);
    while (Cell > T.numProductions()) {
      std::uint32_t At = 3 * (Cell - T.numProductions() - 1);
      Cell = T.GuardedChoices[At + (holds(T.GuardedChoices[At]) ? 1 : 2)];
    }
    return Cell;
  }

  bool push() {
    if (T.op(C.Pos).Code == OpCode::Return)
      return true;
    std::uint32_t Depth = M.Frames[C.Stack].Depth + 1;
    if (Depth > M.Options.MaxDepth)
      return false;
    M.Frames.push({C.Pos, C.Stack, Depth});
    C.Stack = M.numFrames() - 1;
    return true;
  }

  void pop() {
    Frame Top = M.Frames[C.Stack];
    // A frame newer than the last saved configuration is referred to by none.
    if (C.Stack >= C.NumFrames)
      M.Frames.pop();
    C.Pos = Top.Pos;
    C.Stack = Top.Parent;
  }

  void log(std::uint32_t Event) {
    if constexpr (Input::IsLive) {
      if (M.Logging)
        M.Out.Events.push_back(Event);
    } else if (In.Events && Index >= In.From) {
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
    M.Configs.back() = snapshot();
    return true;
  }

  Machine &M;
  const Tables &T;
  Input &In;
  Config C;
  TokenKind Kind = EndKind;
  bool Classified = false;
  /// The ends of shortcuts that a trial has passed with the next token.
  std::vector<std::uint32_t> Descent;
};

} // namespace llgen::detail

#endif // LLGEN_LIB_RUNTIME_MACHINE_INTERPRETER_H
