//===- Recognizer.cpp - Trials of the sides of a fork ---------------------===//

#include "Recognizer.h"
#include "llgen/Runtime/Detail/Lexer/Gap.h"
#include "llgen/Runtime/Detail/Program/Choice.h"

namespace llgen::detail {

/// A trial that makes more calls spends the balance. That bounds its memory.
static constexpr std::size_t MaxTrialCalls = 1 << 20;
/// How many tokens a trial reads before it starts to pass over brackets.
static constexpr std::ptrdiff_t NumFirstTokens = 16;

Recognizer::Recognizer(const Tables &Table, const TokenArray &Array,
                       std::int64_t &Steps)
    : T(Table), Tokens(Array), Balance(Steps), Called(T.numNonterminals()),
      Visited(T.Code.size()) {}

void Recognizer::beginToken() {
  FirstRoundOfToken = Round + 1;
  Spawned.clear();
  Moved.clear();
  Kinds.assign(1, Next->Kind);
  for (std::uint32_t I = 0; I != T.numRefinements(); ++I)
    if (Refinement R = T.refinement(I); R.Base == Next->Kind)
      Kinds.push_back(R.Computed);
}

void Recognizer::beginSide() {
  ++Round;
  FirstOfSide = Spawned.size();
}

void Recognizer::spawn(Thread New) {
  New.Pos = T.skipToSymbol(New.Pos);
  Stamped &Head = Visited[New.Pos];
  std::uint32_t First = Head.Round >= FirstRoundOfToken ? Head.Index : None;
  --Balance;
  for (std::uint32_t I = First; I != None; I = Spawned[I].Next, --Balance)
    if (Spawned[I].To.Back == New.Back) {
      HasMerged |= I < FirstOfSide;
      return;
    }
  Head = {Round, static_cast<std::uint32_t>(Spawned.size())};
  Spawned.push_back({New, First});
  Work.push_back(New);
}

/// Returns whether \p Test holds, unless it clears \p IsKnown.
bool Recognizer::passes(GuardTest Test, bool &IsKnown) const {
  if (Test.Is == GuardTest::Gap)
    return Test.gap() == GapTest::Newline
               ? Tokens.passesNewline(Next)
               : detail::passes(T.Lex, Test.gap(), Next);
  IsKnown = Test.Is == GuardTest::Peek && !T.numRefinements();
  auto KindAt = [&](std::uint32_t Ahead) { return Next[Ahead].Kind; };
  return IsKnown &&
         matchPeek(T, Test.peek(), KindAt, gapsFrom(T.Lex, Next)).Is ==
             PeekProgress::Holds;
}

/// Starts a thread in each production that \p From may lead to.
void Recognizer::enter(Cell From, Caller Back) {
  std::vector<Cell> Guarded;
  auto Holds = [&](const GuardedChoice &Choice) {
    --Balance;
    bool IsKnown = true;
    if (bool Passes = passes(Choice.When, IsKnown); IsKnown)
      return Passes;
    if (Choice.Then.Does == Cell::Take)
      spawn({T.start(Choice.Then.production()), Back});
    else
      Guarded.push_back(Choice.Then);
    return false;
  };
  for (;; Guarded.pop_back()) {
    if (std::optional<ProductionId> Last = choose(T, From, Holds))
      spawn({T.start(*Last), Back});
    if (Guarded.empty() || Balance < 0)
      return;
    From = Guarded.back();
  }
}

/// What the callee at \p At returns to. It is nothing if this side has already
/// entered that callee at this token.
std::optional<Recognizer::Caller> Recognizer::pushCall(Thread At) {
  NonterminalId N = T.op(At.Pos).callee();
  Thread After{T.skipToSymbol(At.Pos + 1), At.Back};
  Caller Back = At.Back;
  if (T.op(After.Pos).isSymbol()) {
    bool IsShared = Called[N].Round == Round;
    if (!IsShared) {
      Called[N] = {Round, static_cast<std::uint32_t>(Callees.size())};
      Callees.push_back({None, 0});
    }
    Back = Called[N].Index;
    Links.push_back({After, Callees[Back].Callers});
    Callees[Back].Callers = static_cast<std::uint32_t>(Links.size() - 1);
    // The callee may have been empty, and have returned to the others already.
    if (Callees[Back].ReturnedIn == Round)
      spawn(After);
    if (IsShared)
      return std::nullopt;
  }
  return Back;
}

void Recognizer::leave(Caller Back) {
  if (Back & OnStack) {
    ForkFrame *Frame = ForkFrame::under(Top - (Back & ~OnStack));
    return spawn(
        {Address{Frame->Rest}, OnStack | static_cast<Caller>(Top - Frame)});
  }
  if (std::exchange(Callees[Back].ReturnedIn, Round) == Round)
    return;
  for (std::uint32_t I = Callees[Back].Callers; I != None; I = Links[I].Next)
    spawn(Links[I].To);
}

void Recognizer::keepIfMatches(Verdict Side, Thread At) {
  for (TokenKind Kind : Kinds)
    if (T.fits(Kind, T.op(At.Pos).terminal()))
      return Moved.push_back({Side, {At.Pos + 1, At.Back}});
}

/// Takes the threads in Work up to the next token, and past it if they can.
void Recognizer::run(Verdict Side) {
  while (!Work.empty() && Balance >= 0) {
    Thread At = Work.back();
    Work.pop_back();
    Op Symbol = T.op(At.Pos);
    if (Symbol.Code == OpCode::Match)
      keepIfMatches(Side, At);
    else if (Symbol.Code != OpCode::Call)
      leave(At.Back);
    else if (std::optional<Caller> Back = pushCall(At))
      for (TokenKind Kind : Kinds)
        enter(T.predict(Symbol.callee(), Kind), *Back);
  }
}

/// Takes the threads in Work past the closer of the bracket that they are in,
/// which is the next token. Returns false if it cannot follow one of them.
bool Recognizer::runToCloser(Verdict Side) {
  while (!Work.empty() && Balance >= 0) {
    Thread At = Work.back();
    Work.pop_back();
    int Depth = 0;
    for (;; At.Pos = T.skipToSymbol(At.Pos + 1), --Balance) {
      std::optional<int> Change =
          T.op(At.Pos).isSymbol() ? T.depthChange(T.op(At.Pos)) : std::nullopt;
      if (!Change)
        return false;
      if (Depth + *Change < 0)
        break;
      Depth += *Change;
    }
    // Factoring may have moved the closer into a helper.
    Op Symbol = T.op(At.Pos);
    if (Symbol.Code == OpCode::Match)
      keepIfMatches(Side, At);
    else if (Depth)
      return false;
    else if (std::optional<Caller> Back = pushCall(At))
      for (ProductionId P : T.productionsOf(Symbol.callee()))
        spawn({T.start(P), *Back});
  }
  return true;
}

Verdict Recognizer::attempt(GuardedChoiceId Fork, const FastToken *At,
                            Pace How) {
  Next = At;
  Work.clear();
  Callees.clear();
  Links.clear();
  beginToken();
  T.forEachSide(Fork, [&](Verdict Side, Cell First) {
    beginSide();
    enter(First, OnStack);
    run(Side);
  });
  for (bool HasSkipped = false;;) {
    const TokenKind Last = Next++->Kind;
    if (Links.size() > MaxTrialCalls)
      Balance = std::min<std::int64_t>(Balance, -1);
    if (Moved.empty() || Balance < 0)
      return Verdict::GiveUp;
    // The earlier side may not fit what was skipped, and the later one may.
    if (HasSkipped && (HasMerged || Last == EndKind))
      return Verdict::Unknown;
    if (Last == EndKind || Moved.front().Side == Moved.back().Side)
      return Moved.front().Side;
    if (How == Pace::FirstTokens && Next - At == NumFirstTokens)
      return Verdict::Unknown;

    const bool Skips =
        How == Pace::OverBrackets && T.bracketRole(Last).Does == Nesting::Opens;
    if (Skips)
      Next = Tokens.closerAfter(Next - 1);
    HasSkipped |= Skips;
    HasMerged = false;
    Live.swap(Moved);
    beginToken();
    for (auto It = Live.begin(); It != Live.end();) {
      Verdict Side = It->Side;
      for (beginSide(); It != Live.end() && It->Side == Side; ++It)
        spawn(It->At);
      if (!Skips)
        run(Side);
      else if (!runToCloser(Side))
        return Verdict::Unknown;
    }
  }
}

Verdict Recognizer::decide(GuardedChoiceId Fork, const FastToken *At,
                           ForkFrame *StackEnd) {
  Top = StackEnd;
  for (Pace How : {Pace::FirstTokens, Pace::OverBrackets})
    if (Verdict Found = attempt(Fork, At, How); Found != Verdict::Unknown)
      return Found;
  return attempt(Fork, At, Pace::AllTokens);
}

} // namespace llgen::detail
