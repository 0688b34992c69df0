//===- TableParser.cpp - Parsing valid input by table ---------------------===//
//
// Runs the Machine's program on a plain stack, and keeps nothing for a retry.
//
//===----------------------------------------------------------------------===//

#include "FastPath.h"
#include "UnpackedLexer.h"
#include "llgen/Runtime/Detail/FastPath/Predictor.h"
#include "llgen/Runtime/Detail/FastPath/Profile.h"
#include "llgen/Runtime/Detail/FastPath/TokenQueue.h"
#include "llgen/Runtime/Detail/FastPath/UTF8Check.h"
#include "llgen/Runtime/Detail/Lexer/Gap.h"
#include "llgen/Runtime/Detail/Program/Choice.h"

namespace llgen::detail {
namespace {

/// The program without the operations that a parse does not need, decoded.
class DecodedProgram {
public:
  enum class Action : std::uint8_t { Match, Call, Jump, Return, Mark, Now };
  struct DecodedOp {
    Action Does;
    std::uint32_t Arg;
  };

  DecodedProgram(const Tables &T, bool KeepMarkers) {
    Ops.reserve(T.Code.size());
    Moved.reserve(T.Code.size());
    for (Address Pos : T.addresses()) {
      Moved.push_back(static_cast<std::uint32_t>(Ops.size()));
      Op O = T.op(Pos);
      if (O.Code != OpCode::Commit && (KeepMarkers || O.Code != OpCode::Mark))
        Ops.push_back({actionAt(T, Pos), O.Arg});
    }
    for (ProductionId P : T.productions())
      Productions.push_back(at(T.start(P)));
  }

  const DecodedOp *at(Address Pos) const { return &Ops[Moved[Pos]]; }
  const DecodedOp *begin() const { return Ops.data(); }
  std::size_t size() const { return Ops.size(); }
  const DecodedOp *production(ProductionId P) const { return Productions[P]; }

private:
  /// Only the Machine's tail calls are jumps, so that the depth is the same.
  static Action actionAt(const Tables &T, Address Pos) {
    switch (T.op(Pos).Code) {
    case OpCode::Match:
      return Action::Match;
    case OpCode::Call:
      return T.op(Pos + 1).Code == OpCode::Return ? Action::Jump : Action::Call;
    case OpCode::Mark:
      return Action::Mark;
    case OpCode::Now:
      return Action::Now;
    default:
      return Action::Return;
    }
  }

  std::vector<DecodedOp> Ops;
  IndexedVector<Address, std::uint32_t> Moved;
  IndexedVector<ProductionId, const DecodedOp *> Productions;
};

using DecodedOp = DecodedProgram::DecodedOp;

/// The tokens and the stack of a parser whose grammar has no forks.
class PlainRun {
public:
  struct Caller {
    const DecodedOp *Next;
  };

  PlainRun(const FastJob &Job, const DecodedProgram &, FastLexer &In,
           BatchLexer Lex)
      : T(*Job.Lang.Table), Tokens(Job, In, Lex) {}

  bool canStart() const { return true; }
  bool fail(const FastToken *) const { return false; }
  LLGEN_INLINE void push(const DecodedOp *Next) { Stack.push({Next}); }
  LLGEN_INLINE const DecodedOp *pop() { return Stack.pop().Next; }

  template <typename Judge>
  LLGEN_INLINE std::optional<ProductionId>
  chooseFor(NonterminalId N, TokenKind Kind, const FastToken *, Judge &&Holds) {
    return choose(T, firstCell(T, N, Kind), Holds);
  }

  const Tables &T;
  Buffer<Caller> Stack;
  TokenQueue Tokens;
};

/// The same with what forks need.
class ForkingRun {
public:
  ForkingRun(const FastJob &Job, const DecodedProgram &Program, FastLexer &In,
             BatchLexer Lex)
      : T(*Job.Lang.Table), Tokens(Job, In, Lex), Ahead(Job, Tokens),
        First(Program.begin()), Rests(Program.size()) {
    for (Address Pos : T.addresses())
      if (T.op(Pos).Code == OpCode::Call)
        Rests[placeOf(Program.at(Pos) + 1)] = ForkFrame::restAfter(T, Pos);
  }

  bool canStart() const { return !Tokens.flaw(); }
  bool fail(const FastToken *) const { return false; }
  LLGEN_INLINE void push(const DecodedOp *Next) {
    Stack.push({Rests[placeOf(Next)], placeOf(Next)});
  }
  LLGEN_INLINE const DecodedOp *pop() { return First + Stack.pop().Return; }

  template <typename Judge>
  LLGEN_INLINE std::optional<ProductionId>
  chooseFor(NonterminalId N, TokenKind Kind, const FastToken *Tok,
            Judge &&Holds) {
    return choose(T, T.predict(N, Kind), Holds,
                  [&](GuardedChoiceId Fork) { return decide(Fork, Tok); });
  }

  const Tables &T;
  Buffer<ForkFrame> Stack;
  TokenArray Tokens;

protected:
  Cell decide(GuardedChoiceId Fork, const FastToken *Tok) {
    return T.sideOf(Fork, Ahead.decide(Fork, Tok, Stack.end()));
  }

  Predictor Ahead;

private:
  std::uint32_t placeOf(const DecodedOp *Op) const {
    return static_cast<std::uint32_t>(Op - First);
  }

  const DecodedOp *First;
  /// By operation that comes after a call, the ForkFrame::Rest of that call.
  std::vector<std::uint32_t> Rests;
};

/// The same again, which counts what its choices cost.
class ProfiledRun : public ForkingRun {
public:
  using ForkingRun::ForkingRun;

  bool fail(const FastToken *Tok) {
    FailedAt = Tok;
    return false;
  }

  template <typename Judge>
  std::optional<ProductionId> chooseFor(NonterminalId N, TokenKind Kind,
                                        const FastToken *Tok, Judge &&Holds) {
    std::optional<ChoiceCounts::Method> How;
    std::uint64_t Distance = 1;
    auto Peek = [&](const GuardedChoice &Choice) {
      if (Choice.When.Is == GuardTest::Peek &&
          T.peekLength(Choice.When.peek()) > 1) {
        How = How.value_or(ChoiceCounts::Guard);
        Distance = std::max(Distance, peekDistance(Choice.When.peek(), Tok));
      }
      return Holds(Choice);
    };
    auto Decide = [&](GuardedChoiceId Fork) {
      std::uint64_t TrialsBefore = Ahead.numTrials();
      Cell Side = decide(Fork, Tok);
      Distance =
          std::max(Distance, static_cast<std::uint64_t>(Ahead.reach() - Tok));
      How = Ahead.numTrials() != TrialsBefore ? ChoiceCounts::Trial
            : T.lookNext(T.lookStart(Fork), Tok->Kind).Does == LookState::Stop
                ? ChoiceCounts::Trust
                : ChoiceCounts::Automaton;
      return Side;
    };
    std::optional<ProductionId> Chosen =
        choose(T, T.predict(N, Kind), Peek, Decide);
    if (How) {
      ChoiceCounts &Counts = Profile.Choices[N];
      ++Counts.Made[*How];
      Counts.Distance += Distance;
      Counts.MaxDistance = std::max(Counts.MaxDistance, Distance);
    }
    return Chosen;
  }

  FastPathProfile finish(bool IsValid, const FastJob &Job,
                         const FastLexer &In) {
    using Failure = FastPathProfile::Failure;
    // The array also has a token before the first, and the end of input.
    Profile.NumTokens = Tokens.size() - 2;
    Profile.Steps = Ahead.steps();
    if (!IsValid) {
      Profile.GaveUp = Ahead.isSpent()               ? Failure::OutOfSteps
                       : Stack.size() > Job.MaxDepth ? Failure::TooDeep
                                                     : Failure::Refused;
      if (const FastToken *At = FailedAt ? FailedAt : Tokens.flaw())
        Profile.Offset = In.offset(*At);
    }
    return std::move(Profile);
  }

private:
  /// A %peek stops at the first token that does not match.
  std::uint64_t peekDistance(PeekId Peek, const FastToken *Tok) const {
    auto KindAt = [&](std::uint32_t Distance) { return Tok[Distance].Kind; };
    return std::min(
        matchPeek(T, Peek, KindAt, gapsFrom(T.Lex, Tok)).NumMatched + 1,
        T.peekLength(Peek));
  }

  FastPathProfile Profile;
  const FastToken *FailedAt = nullptr;
};

template <bool Logging> class TableParser {
public:
  TableParser(const FastJob &Work, Log *Record)
      : Job(Work), T(*Job.Lang.Table), Program(T, Logging), In(Job),
        Out(Record) {}

  bool run() {
    return isEncoded() &&
           (T.HasForks ? runAs<ForkingRun>() : runAs<PlainRun>());
  }

  FastPathProfile profile() {
    if (FastPathProfile Unread; !isEncoded()) {
      Unread.GaveUp = FastPathProfile::Failure::Encoding;
      return Unread;
    }
    ProfiledRun State(Job, Program, In, lexer());
    return State.finish(parse(State), Job, In);
  }

private:
  using Action = DecodedProgram::Action;

  bool isEncoded() const {
    return !T.Lex.StrictUTF8 || isUTF8(In.first(), In.last());
  }

  BatchLexer lexer() {
    const DirectParser *Direct = Job.Lang.Direct;
    return Direct && Direct->Lex ? Direct->Lex : In.chooseLexer();
  }

  template <typename Run> LLGEN_NOINLINE bool runAs() {
    Run State(Job, Program, In, lexer());
    return parse(State);
  }

  template <typename Run> LLGEN_INLINE bool parse(Run &State) {
    if (!State.canStart())
      return false;
    const FastToken *Tok = State.Tokens.advance(State.Tokens.start());
    TokenKind Kind = kindOf(Tok);
    for (const DecodedOp *Next = Program.at(T.entry(Job.Entry));;) {
      auto [Does, Arg] = *Next++;
      if (Does == Action::Match) {
        if (!T.fits(Kind, static_cast<TokenKind>(Arg)))
          return State.fail(Tok);
        log(*Tok, Arg);
        if (Arg == EndKind)
          return true;
        Kind = kindOf(Tok = State.Tokens.advance(Tok));
      } else if (Does == Action::Return) {
        Next = State.pop();
      } else if (Logging && Does == Action::Mark) {
        Out->Events.push_back(T.eventOf(MarkerId{Arg}));
      } else if (Does == Action::Now) {
        Job.Sem.now(Arg, In.token(Tok[-1]), In.token(*Tok));
        Kind = kindOf(Tok);
      } else {
        if (Does == Action::Call)
          State.push(Next);
        std::optional<ProductionId> Chosen = State.chooseFor(
            NonterminalId{Arg}, Kind, Tok, [&](const GuardedChoice &Choice) {
              return holds(Choice.When, Tok, State);
            });
        if (!Chosen || State.Stack.size() > Job.MaxDepth)
          return State.fail(Tok);
        Next = Program.production(*Chosen);
      }
    }
  }

  LLGEN_INLINE void log([[maybe_unused]] FastToken Tok,
                        [[maybe_unused]] std::uint32_t As) {
    if constexpr (Logging) {
      Out->Tokens.push({In.offset(Tok), Tok.Length, Tok.Kind, 0});
      Out->Events.push_back(As);
    }
  }

  bool predicate(std::uint32_t Number, const FastToken *Tok) const {
    return Job.Sem.predicate(Number, In.token(Tok[-1]), In.token(*Tok));
  }

  LLGEN_INLINE TokenKind kindOf(const FastToken *Tok) const {
    return classify(T, Tok->Kind, [&](std::uint32_t Number) {
      return predicate(Number, Tok);
    });
  }

  template <typename Run>
  bool holds(GuardTest Test, const FastToken *Tok, const Run &State) const {
    if (Test.Is == GuardTest::Predicate)
      return predicate(Test.Arg, Tok);
    if (Test.Is == GuardTest::Gap)
      return Test.gap() == GapTest::Newline ? State.Tokens.passesNewline(Tok)
                                            : passes(T.Lex, Test.gap(), Tok);
    auto KindAt = [&](std::uint32_t Ahead) { return kindOf(Tok + Ahead); };
    return matchPeek(T, Test.peek(), KindAt, gapsFrom(T.Lex, Tok)).Is ==
           PeekProgress::Holds;
  }

  const FastJob &Job;
  const Tables &T;
  DecodedProgram Program;
  UnpackedLexer In;
  Log *Out;
};

} // namespace

bool checkByTable(const FastJob &Job) {
  return TableParser<false>(Job, nullptr).run();
}

bool logByTable(const FastJob &Job, Log &Record) {
  return TableParser<true>(Job, &Record).run();
}

FastPathProfile profileFastPath(const FastJob &Job) {
  return TableParser<false>(Job, nullptr).profile();
}

} // namespace llgen::detail
