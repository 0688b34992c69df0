//===- Stacks.cpp - A finite picture of parser stacks ---------------------===//

#include "Stacks.h"

#include "llvm/ADT/DenseSet.h"

using namespace llgen;
using namespace llgen::lookahead;

/// A look-up in a large hash table, in steps.
static constexpr unsigned LookUpCost = 4;

static std::uint64_t keyOf(const Stacks::Frame &F) {
  return std::uint64_t{index(F.Entry)} << 34 | std::uint64_t{F.Is} << 32 |
         F.Arg;
}

Stacks::Stacks(const Outline &Program, std::uint64_t &Steps)
    : Program(Program), Steps(Steps) {
  Frames.add({Frame::Anything, false, 0, 0, {}, Anything, 0});
  Caches.add({});
}

unsigned Stacks::prepend(std::uint64_t Symbol, unsigned Shape) {
  Steps += LookUpCost;
  return Shapes.try_emplace({Symbol, Shape}, numShapes()).first->second;
}

/// A shape is a list of symbols, wherever the frames happen to part.
unsigned Stacks::shapeOf(const Frame &F) {
  unsigned Shape = Frames[F.Below].Shape;
  if (F.Is != Frame::At)
    return prepend(keyOf(F), Shape);
  llvm::SmallVector<unsigned> Symbols;
  for (Address At{F.Arg}; At != NoAddress; At = Program.point(At).Next)
    Symbols.push_back(Program.shapeOf(Program.point(At).Symbol));
  for (unsigned Symbol : llvm::reverse(Symbols))
    Shape = prepend(Symbol, Shape);
  return Shape;
}

StackId Stacks::intern(Frame::Kind Is, std::uint32_t Arg, NonterminalId Entry,
                       StackId Below) {
  Steps += LookUpCost;
  bool IsOutside = Frames[Below].IsOutside || Entry == NoEntry;
  std::uint8_t NumPopped = Is == Frame::Context ? Arg : Frames[Below].NumPopped;
  Frame F{Is, IsOutside, NumPopped, Arg, Entry, Below, 0};
  auto [Found, IsNew] = Known.try_emplace({keyOf(F), index(Below)});
  if (IsNew) {
    F.Shape = shapeOf(F);
    Found->second = Frames.add(F);
    Caches.add({});
  }
  return Found->second;
}

StackId Stacks::context(unsigned NumPopped) {
  return intern(Frame::Context, NumPopped, {}, Anything);
}

StackId Stacks::outside(NonterminalId N) {
  return intern(Frame::Guess, index(N), NoEntry, Anything);
}

StackId Stacks::push(Address First, StackId Below) {
  return First == NoAddress ? Below
                            : intern(Frame::At, index(First), {}, Below);
}

StackId Stacks::advance(StackId S) {
  if (!Caches[S].Advanced) {
    StackId After =
        push(Program.point(Address{Frames[S].Arg}).Next, Frames[S].Below);
    Caches[S].Advanced = After;
  }
  return *Caches[S].Advanced;
}

/// Pushes a return address, and forgets the recursion that it completes.
StackId Stacks::pushReturn(Address Rest, StackId Below) {
  if (Rest == NoAddress || Program.isEnclosed(Rest))
    return push(Rest, Below);
  NonterminalId Owner = Program.point(Rest).Owner;
  auto Forget = [&](NonterminalId Entry, StackId Kept) {
    return push(Rest, intern(Frame::Guess, index(Owner), Entry, Kept));
  };
  auto Recurs = [&](NonterminalId N) {
    return N != NoEntry && Program.cycleOf(N) == Program.cycleOf(Owner);
  };
  for (StackId S = Below;; S = Frames[S].Below, ++Steps) {
    const Frame &F = Frames[S];
    if (F.Is == Frame::Guess && Recurs(F.Entry))
      return Forget(F.Entry, F.Below);
    if (F.Is != Frame::At || Program.isEnclosed(Address{F.Arg}) ||
        !Recurs(Program.point(Address{F.Arg}).Owner))
      return push(Rest, Below);
    if (Address{F.Arg} == Rest)
      return Forget(Owner, F.Below);
  }
}

void Stacks::expandGuess(Frame F, llvm::SmallVectorImpl<Expansion> &Out) {
  NonterminalId Ended{F.Arg};
  // The guess may be wrong, as if it stood behind a guard. These numbers lie
  // above those of the real guards.
  unsigned Guard = F.Entry == NoEntry ? 0 : ~F.Arg >> 1;
  if (Ended == F.Entry)
    Out.push_back({F.Below, 0, Guard});
  for (auto [Owner, Rest] : Program.callSites(Ended)) {
    if (F.Entry != NoEntry &&
        (Program.isEnclosed(Rest) ||
         Program.cycleOf(Owner) != Program.cycleOf(F.Entry)))
      continue;
    StackId Caller = intern(Frame::Guess, index(Owner), F.Entry, F.Below);
    Out.push_back({push(Rest, Caller), 0, Guard});
  }
}

llvm::ArrayRef<Stacks::Expansion> Stacks::expand(StackId S) {
  if (Caches[S].Expansions)
    return *Caches[S].Expansions;
  llvm::SmallVector<Expansion> Found;
  if (Frame F = Frames[S]; F.Is == Frame::Guess) {
    expandGuess(F, Found);
  } else {
    const Outline::Point &Call = Program.point(Address{F.Arg});
    StackId Caller = pushReturn(Call.Next, F.Below);
    for (auto [First, Barred, Guard] : Program.ways(Call.Symbol.callee()))
      Found.push_back({push(First, Caller), Barred, Guard});
  }
  return Caches[S].Expansions.emplace(
      llvm::ArrayRef<Expansion>(Found).copy(Storage));
}

/// A symbol that stays within the bracket is passed whole. Only a nonterminal
/// that holds the closer is expanded.
llvm::ArrayRef<Stacks::Exit> Stacks::exits(StackId S) {
  if (auto Cached = Exits.find(index(S)); Cached != Exits.end())
    return Cached->second;
  struct Walk {
    StackId At;
    int Depth;
    unsigned Inside;
  };
  llvm::SmallVector<Exit> Found;
  llvm::SmallDenseSet<std::pair<unsigned, int>> Expanded;
  for (llvm::SmallVector<Walk> Work{{S, 0, 0}}; !Work.empty();) {
    auto [At, Depth, Inside] = Work.pop_back_val();
    Frame F = Frames[At];
    if (F.Is == Frame::Guess) {
      Work.push_back({F.Below, Depth, prepend(keyOf(F), Inside)});
      continue;
    }
    if (F.Is != Frame::At) {
      Found.push_back({0, Anything});
      continue;
    }
    Op Symbol = Program.point(Address{F.Arg}).Symbol;
    if (int After = Depth + Program.depthChange(Symbol); After >= 0)
      Work.push_back(
          {advance(At), After, prepend(Program.shapeOf(Symbol), Inside)});
    else if (Symbol.Code == OpCode::Match)
      Found.push_back({Inside, advance(At)});
    else if (Expanded.insert({index(At), Depth}).second)
      for (const Expansion &Way : expand(At))
        Work.push_back({Way.To, Depth, Inside});
  }
  return Exits[index(S)] = llvm::ArrayRef<Exit>(Found).copy(Storage);
}
