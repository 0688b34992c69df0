//===- Closure.cpp - Where the sides of a fork may be ---------------------===//

#include "Closure.h"

using namespace llgen;
using namespace llgen::lookahead;
using llvm::ArrayRef;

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

void Closure::step(Subset &From, Item I, std::vector<Move> &Moves) {
  auto GoTo = [&](StackId To) -> Item & {
    Work.push_back(I);
    Work.back().At.Stack = To;
    return Work.back();
  };
  Stacks::Frame Top = Pool.top(I.At.Stack);
  if (Top.Is == Stacks::Frame::Context) {
    if (Top.Arg < From.Context.size())
      GoTo(Pool.push(From.Context[Top.Arg], Pool.context(Top.Arg + 1)));
    else
      GoTo(Pool.outside(From.root(Program))).At.IsDoubtful = true;
    return;
  }
  if (Top.Is == Stacks::Frame::At) {
    Op Symbol = Program.point(Address{Top.Arg}).Symbol;
    if (Symbol.Code == OpCode::Match) {
      I.At.Stack = Pool.advance(I.At.Stack);
      I.At.IsDoubtful |= T.isComputed(Symbol.terminal());
      return Moves.push_back({I.At, Symbol.terminal(), I.Barred});
    }
    NonterminalId N = Symbol.callee();
    bool IsNullable = C.Analysis.Nullable[N];
    if (!IsNullable && !Firsts.empty() &&
        !Firsts.anyCommon(C.Analysis.First[N]))
      return;
    // The way out of a loop or an option gains nothing by leaving the token to
    // an outer copy of the same one, as with a dangling `else`. This is not
    // proved where guards stand, so the side stays as the fallback.
    if (From.Start && IsNullable && I.At.Side + 1 == From.Sides.size() &&
        N == From.Forking) {
      From.Fallback = From.Sides.back();
      GoTo(Pool.advance(I.At.Stack));
      return;
    }
  }
  for (auto [To, Barred, Guard] : Pool.expand(I.At.Stack)) {
    Item &Next = GoTo(To);
    Next.Barred = Program.unite(I.Barred, Barred);
    Next.At.Assumed = Guard ? Guard : I.At.Assumed;
  }
}

std::vector<Move> Closure::run(Subset &From, ArrayRef<TokenKind> Wanted) {
  ++Run;
  OtherVisits.clear();
  Firsts.clear();
  if (!Wanted.empty() && !T.numRefinements()) {
    Firsts.resize(T.NumTerminals);
    for (TokenKind Kind : Wanted)
      Firsts.set(Kind).set(T.base(Kind));
  }
  std::vector<Move> Moves;
  for (const Thread &Each : From.Live) {
    if (Each.Stack == Stacks::Anything)
      continue;
    for (Work.push_back({Each, 0}); !Work.empty(); ++Steps) {
      Item I = Work.back();
      Work.pop_back();
      if (isNew(I))
        step(From, I, Moves);
    }
  }
  return Moves;
}
