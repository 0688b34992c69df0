//===- Closure.cpp - Where the sides of a fork may be ---------------------===//

#include "Closure.h"

using namespace llgen;
using namespace llgen::lookahead;
using llvm::ArrayRef;
using llvm::BitVector;

/// An item is not new if a thread that is no more doubtful has been there.
/// Sides run in order, so that is how an earlier side wins an ambiguity.
bool Closure::isNew(const Item &I) {
  unsigned Shape = Pool.top(I.At.Stack).Shape;
  if (Shape >= Visits.size())
    Visits.resize(2 * Pool.numShapes());
  auto Covers = [&](const Visit &V) {
    return V.Run == Run &&
           (!V.IsDoubtful || (V.Side == I.At.Side && I.At.IsDoubtful));
  };
  Visit *Last = &Visits[Shape];
  if (!Covers(*Last) && (I.Barred || I.At.Assumed)) {
    Last = &OtherVisits[{Shape, I.Barred, I.At.Assumed}];
    Steps += 2;
  }
  if (Covers(*Last))
    return false;
  *Last = {Run, I.At.Side, I.At.IsDoubtful};
  return true;
}

Closure::Item &Closure::goTo(Item I, StackId To) {
  I.At.Stack = To;
  return Work.emplace_back(I);
}

/// Returns into the parser's stack.
void Closure::stepOut(const Subset &From, Item I, std::vector<Move> &Moves) {
  unsigned NumPopped = Pool.top(I.At.Stack).Arg;
  if (NumPopped < From.Context.size()) {
    goTo(I, Pool.push(From.Context[NumPopped], Pool.context(NumPopped + 1)));
    return;
  }
  I.At.IsDoubtful = true;
  I.At.Stack = Pool.outside(From.root(Program));
  if (NumPopped == MaxAsks)
    return Work.push_back(I);
  // Where this thread has a rival the automaton will read another frame, so
  // there is no need to know where a move ends.
  for (unsigned Kind : Lines.follow(From.root(Program)).set_bits())
    if (Sought[Kind])
      Moves.push_back({I.At, static_cast<TokenKind>(Kind), I.Barred});
}

/// Calls \p N.
void Closure::stepIn(Subset &From, Item I, NonterminalId N) {
  // The way out of a loop or an option gains nothing by leaving the token to an
  // outer copy of the same one, as with a dangling `else`. This is not proved
  // where guards stand, so the side stays as the fallback.
  if (From.Start && Program.shapeOf(N) == Program.shapeOf(From.Forking) &&
      C.Analysis.Nullable[N] && I.At.Side + 1 == From.Sides.size()) {
    From.Fallback = From.Sides.back();
    goTo(I, Pool.advance(I.At.Stack));
    return;
  }
  if (!Sought.anyCommon(C.Analysis.First[N]) && Program.isPlainlyEmpty(N)) {
    goTo(I, Pool.advance(I.At.Stack));
    return;
  }
  ArrayRef<Outline::Way> Ways = Program.ways(N);
  Steps += Ways.size() / 2;
  for (unsigned Number = 0; Number != Ways.size(); ++Number) {
    auto [First, Barred, Guard, PassesNewline] = Ways[Number];
    if (PassesNewline || !Program.admits(First, Sought))
      continue;
    Item &Next = goTo(I, Pool.enter(I.At.Stack, Number));
    Next.Barred = Program.unite(I.Barred, Barred);
    Next.At.Assumed = Guard ? Guard : I.At.Assumed;
  }
}

void Closure::step(Subset &From, Item I, std::vector<Move> &Moves) {
  I.At.Stack = Pool.canonical(I.At.Stack);
  const Stacks::Frame Top = Pool.top(I.At.Stack);
  if (Top.Is == Stacks::Frame::Context)
    return stepOut(From, I, Moves);
  if (Top.Is == Stacks::Frame::Guess) {
    if (!Sought.anyCommon(Lines.follow(NonterminalId{Top.Arg})))
      return;
    // A guess at a recursion may be wrong, as if it stood behind a guard. These
    // numbers lie above those of the real guards.
    if (Top.Entry != Stacks::NoEntry)
      I.At.Assumed = ~Top.Arg >> 1;
    for (StackId To : Pool.returns(I.At.Stack))
      goTo(I, To);
    return;
  }
  if (!Program.admits(Address{Top.Arg}, Sought))
    return;
  Op Symbol = Program.point(Address{Top.Arg}).Symbol;
  if (Symbol.Code == OpCode::Call)
    return stepIn(From, I, Symbol.callee());
  I.At.Stack = Pool.advance(I.At.Stack);
  I.At.IsDoubtful |= T.isComputed(Symbol.terminal());
  Moves.push_back({I.At, Symbol.terminal(), I.Barred});
}

/// Adds to \p Firsts the terminals that can start \p S. Those that come after a
/// recursion go to \p Guessed, since its FOLLOW set has far too many.
void Closure::addFirsts(const Subset &From, StackId S, BitVector &Firsts,
                        BitVector &Guessed) {
  for (; Pool.top(S).Is == Stacks::Frame::At; S = Pool.top(S).Below) {
    Steps += 1 + T.NumTerminals / 512;
    if (!Program.addFirst(Address{Pool.top(S).Arg}, Firsts))
      return;
  }
  const Stacks::Frame &Top = Pool.top(S);
  if (Top.Is == Stacks::Frame::Anything) {
    Firsts.set();
  } else if (Top.Is == Stacks::Frame::Guess) {
    (Top.Entry == Stacks::NoEntry ? Firsts : Guessed) |=
        Lines.follow(NonterminalId{Top.Arg});
  } else if (llvm::all_of(
                 llvm::drop_begin(From.Context, Top.Arg),
                 [&](Address At) { return Program.addFirst(At, Firsts); })) {
    Firsts |= Lines.follow(From.root(Program));
  }
}

std::vector<unsigned> Closure::sidesByToken(const Subset &From) {
  std::vector<unsigned> Sides(T.NumTerminals, NoSide);
  // A side that only seems to take a token must not displace the fallback.
  const bool HasFallback = From.Start || From.Fallback != Verdict::GiveUp;
  auto Claim = [&](const BitVector &Terminals, unsigned Side) {
    for (unsigned Terminal : Terminals.set_bits())
      for (TokenKind Kind : Program.lexedFor(Terminal))
        Sides[Kind] =
            Sides[Kind] == NoSide || Sides[Kind] == Side ? Side : Contested;
  };
  BitVector Firsts(T.NumTerminals), Guessed(T.NumTerminals);
  for (auto It = From.Live.begin(); It != From.Live.end(); Firsts.reset()) {
    const unsigned Side = It->Side;
    for (; It != From.Live.end() && It->Side == Side; ++It)
      addFirsts(From, It->Stack, Firsts, Guessed);
    Steps += Firsts.count() / 4;
    Claim(Firsts, HasFallback ? Contested : Side);
  }
  Claim(Guessed, Contested);
  return Sides;
}

bool Closure::reachesNewline(const Subset &From, StackId S) {
  Newlines::Reach Found = Newlines::Reach::IfAfterEnd;
  auto GoesOn = [&] { return Found == Newlines::Reach::IfAfterEnd; };
  for (; GoesOn() && Pool.top(S).Is == Stacks::Frame::At;
       S = Pool.top(S).Below, ++Steps)
    Found = Lines.reachedFrom(Address{Pool.top(S).Arg});
  const Stacks::Frame &Top = Pool.top(S);
  if (GoesOn() && Top.Is == Stacks::Frame::Anything)
    return true;
  if (GoesOn() && Top.Is == Stacks::Frame::Guess)
    return Lines.mayFollow(NonterminalId{Top.Arg});
  for (std::size_t I = Top.Arg; GoesOn() && I < From.Context.size(); ++I)
    Found = Lines.reachedFrom(From.Context[I]);
  return GoesOn() ? Lines.mayFollow(From.root(Program))
                  : Found == Newlines::Reach::Yes;
}

unsigned Closure::sideAtNewline(const Subset &From) {
  if (From.Fallback != Verdict::GiveUp)
    return Contested;
  unsigned Found = NoSide;
  for (const Thread &Each : From.Live) {
    if (Each.Side == Found || !reachesNewline(From, Each.Stack))
      continue;
    // The parser may have passed a %newline on its way to the fork, and then
    // the other sides need none.
    if (Found != NoSide || From.Start)
      return Contested;
    Found = Each.Side;
  }
  return Found;
}

std::optional<std::vector<Move>>
Closure::run(Subset &From, ArrayRef<TokenKind> Wanted, std::uint64_t Deadline) {
  ++Run;
  Work.clear();
  OtherVisits.clear();
  Sought.reset().resize(T.NumTerminals);
  for (TokenKind Kind : Wanted)
    Sought.set(Kind).set(T.base(Kind));
  for (std::uint32_t I = 0; I != T.numRefinements(); ++I)
    if (detail::Refinement R = T.refinement(I); Sought[R.Base])
      Sought.set(R.Computed);
  std::vector<Move> Moves;
  for (const Thread &Each : From.Live) {
    if (Each.Stack == Stacks::Anything)
      continue;
    for (Work.push_back({Each, 0}); !Work.empty(); ++Steps) {
      if (Steps > Deadline)
        return std::nullopt;
      Item I = Work.back();
      Work.pop_back();
      if (isNew(I))
        step(From, I, Moves);
    }
  }
  return Moves;
}
