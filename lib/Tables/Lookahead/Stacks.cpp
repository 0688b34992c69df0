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
  Frames.add({Frame::Anything, false, false, 0, {}, Anything, 0});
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
  bool HasReturned =
      IsOutside || Frames[Below].HasReturned || (Is == Frame::Context && Arg);
  Frame F{Is, IsOutside, HasReturned, Arg, Entry, Below, 0};
  auto [Found, IsNew] = Known.try_emplace({keyOf(F), index(Below)});
  if (IsNew) {
    F.Shape = shapeOf(F);
    Found->second = Frames.add(F);
    Caches.add({});
    Canonical.resize(numShapes(), Unknown);
    if (Canonical[F.Shape] == Unknown)
      Canonical[F.Shape] = Found->second;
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
  if (Caches[S].Advanced == Unknown) {
    StackId After =
        push(Program.point(Address{Frames[S].Arg}).Next, Frames[S].Below);
    Caches[S].Advanced = After;
  }
  return Caches[S].Advanced;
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

StackId Stacks::enter(StackId S, unsigned Way) {
  const Outline::Point &Call = Program.point(Address{Frames[S].Arg});
  llvm::ArrayRef<Outline::Way> Ways = Program.ways(Call.Symbol.callee());
  if (Caches[S].Caller == Unknown) {
    StackId Caller = pushReturn(Call.Next, Frames[S].Below);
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
