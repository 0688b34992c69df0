//===- Stacks.cpp - A finite picture of parser stacks ---------------------===//

#include "Stacks.h"

#include "llvm/ADT/DenseSet.h"

using namespace llgen;
using namespace llgen::lookahead;

/// A look-up in a large hash table, in steps.
static constexpr unsigned LookUpCost = 4;

Stacks::Stacks(const Outline &Program, std::uint64_t &Steps)
    : Program(Program), Steps(Steps) {
  Frames.add({Frame::Anything, false, false, 0, {}, Anything, 0});
  Caches.add({});
  Shapes.push_back({0, Anything});
}

/// A shape is a list of symbols, wherever the frames happen to part.
unsigned Stacks::prepend(std::uint64_t Symbol, unsigned Tail) {
  Steps += LookUpCost;
  auto [Entry, IsNew] = ShapeNumbers.try_emplace({Symbol, Tail}, Shapes.size());
  if (IsNew)
    Shapes.push_back({Tail, Unknown});
  return Entry->second;
}

unsigned Stacks::shapeOf(Address First, StackId Below) {
  llvm::SmallVector<unsigned> Symbols;
  for (Address At = First; At != NoAddress; At = Program.point(At).Next)
    Symbols.push_back(Program.shapeOf(Program.point(At).Symbol));
  unsigned Shape = Frames[Below].Shape;
  for (unsigned Symbol : llvm::reverse(Symbols))
    Shape = prepend(Symbol, Shape);
  return Shape;
}

StackId Stacks::add(Frame::Kind Is, std::uint32_t Arg, NonterminalId Entry,
                    StackId Below, unsigned Shape) {
  ++Steps;
  bool IsOutside = Frames[Below].IsOutside || Entry == NoEntry;
  bool HasReturned =
      IsOutside || Frames[Below].HasReturned || (Is == Frame::Context && Arg);
  StackId S =
      Frames.add({Is, IsOutside, HasReturned, Arg, Entry, Below, Shape});
  Caches.add({});
  if (Shapes[Shape].Canonical == Unknown)
    Shapes[Shape].Canonical = S;
  return S;
}

/// The canonical stack for a frame that is a symbol of its own.
StackId Stacks::intern(Frame::Kind Is, std::uint32_t Arg, NonterminalId Entry,
                       StackId Below) {
  unsigned Shape =
      prepend(std::uint64_t{index(Entry)} << 34 | std::uint64_t{Is} << 32 | Arg,
              Frames[Below].Shape);
  StackId Known = Shapes[Shape].Canonical;
  return Known != Unknown ? Known : add(Is, Arg, Entry, Below, Shape);
}

StackId Stacks::context(unsigned NumPopped) {
  return intern(Frame::Context, NumPopped, {}, Anything);
}

StackId Stacks::outside(NonterminalId N) {
  return intern(Frame::Guess, index(N), NoEntry, Anything);
}

StackId Stacks::push(Address First, StackId Below, unsigned Shape) {
  StackId Known = Shapes[Shape].Canonical;
  return Known != Unknown ? Known
                          : add(Frame::At, index(First), {}, Below, Shape);
}

StackId Stacks::push(Address First, StackId Below) {
  return push(First, Below, shapeOf(First, Below));
}

StackId Stacks::advance(StackId S) {
  const Frame &F = Frames[S];
  return push(Program.point(Address{F.Arg}).Next, F.Below,
              Shapes[F.Shape].Tail);
}

/// What the callee of \p Call returns to, less any recursion that the call
/// completes. Finding that needs the true chain of callers, so no canonical
/// stack may stand in for the result.
StackId Stacks::callerOf(StackId Call) {
  const Address Rest = Program.point(Address{Frames[Call].Arg}).Next;
  const StackId Below = Frames[Call].Below;
  if (Rest == NoAddress)
    return Below;
  auto Keep = [&] {
    return add(Frame::At, index(Rest), {}, Below,
               Shapes[Frames[Call].Shape].Tail);
  };
  if (Program.isEnclosed(Rest))
    return Keep();
  NonterminalId Owner = Program.point(Rest).Owner;
  auto Forget = [&](NonterminalId Entry, StackId Kept) {
    StackId Guess = intern(Frame::Guess, index(Owner), Entry, Kept);
    return add(Frame::At, index(Rest), {}, Guess, shapeOf(Rest, Guess));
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
      return Keep();
    if (Address{F.Arg} == Rest)
      return Forget(Owner, F.Below);
  }
}

StackId Stacks::enter(StackId S, unsigned Way) {
  const Outline::Point &Call = Program.point(Address{Frames[S].Arg});
  llvm::ArrayRef<Outline::Way> Ways = Program.ways(Call.Symbol.callee());
  if (Caches[S].Caller == Unknown) {
    StackId Caller = callerOf(S);
    Caches[S].Caller = Caller;
    Caches[S].Next = {Storage.Allocate<StackId>(Ways.size()), Ways.size()};
    std::uninitialized_fill_n(Caches[S].Next.begin(), Ways.size(), Unknown);
  }
  StackId &Entered = Caches[S].Next[Way];
  if (Entered == Unknown)
    Entered = push(Ways[Way].First, Caches[S].Caller);
  return Entered;
}

llvm::ArrayRef<StackId> Stacks::returns(StackId S) {
  if (!Caches[S].Next.empty())
    return Caches[S].Next;
  const Frame F = Frames[S];
  llvm::SmallVector<StackId> Found;
  if (NonterminalId{F.Arg} == F.Entry)
    Found.push_back(F.Below);
  for (auto [Owner, Rest] : Program.callSites(NonterminalId{F.Arg}))
    if (F.Entry == NoEntry ||
        (!Program.isEnclosed(Rest) &&
         Program.cycleOf(Owner) == Program.cycleOf(F.Entry)))
      Found.push_back(
          push(Rest, intern(Frame::Guess, index(Owner), F.Entry, F.Below)));
  Caches[S].Next = {Storage.Allocate<StackId>(Found.size()), Found.size()};
  std::uninitialized_copy(Found.begin(), Found.end(), Caches[S].Next.begin());
  return Caches[S].Next;
}

/// A symbol that stays within the bracket is passed whole. Only a nonterminal
/// that holds the closer is expanded.
llvm::ArrayRef<Stacks::Exit> Stacks::exits(StackId S) {
  if (auto Cached = Exits.find(Frames[S].Shape); Cached != Exits.end())
    return Cached->second;
  /// The symbols from At on, and then those of Below.
  struct Walk {
    Address At;
    StackId Below;
    int Depth;
    unsigned Inside;
  };
  auto Mix = [](unsigned Hash, unsigned Symbol) {
    return (Hash + Symbol + 1) * 0x9E3779B1U;
  };
  llvm::SmallVector<Exit> Found;
  llvm::SmallDenseSet<std::pair<unsigned, int>> Expanded;
  for (llvm::SmallVector<Walk> Work{{NoAddress, S, 0, 0}}; !Work.empty();
       ++Steps) {
    auto [At, Below, Depth, Inside] = Work.pop_back_val();
    if (At == NoAddress) {
      Frame F = Frames[Below];
      if (F.Is == Frame::Guess) {
        Work.push_back({NoAddress, F.Below, Depth, Mix(Inside, ~F.Arg)});
        continue;
      }
      if (F.Is != Frame::At) {
        Found.push_back({0, Anything});
        continue;
      }
      At = Address{F.Arg};
      Below = F.Below;
    }
    const Outline::Point &P = Program.point(At);
    if (int After = Depth + Program.depthChange(P.Symbol); After >= 0) {
      Work.push_back(
          {P.Next, Below, After, Mix(Inside, Program.shapeOf(P.Symbol))});
    } else if (P.Symbol.Code == OpCode::Match) {
      Found.push_back({Inside, push(P.Next, Below)});
    } else if (StackId Call = push(At, Below);
               Expanded.insert({index(Call), Depth}).second) {
      for (unsigned I = 0; I != Program.ways(P.Symbol.callee()).size(); ++I)
        Work.push_back({NoAddress, enter(Call, I), Depth, Inside});
    }
  }
  return Exits[Frames[S].Shape] = llvm::ArrayRef<Exit>(Found).copy(Storage);
}
