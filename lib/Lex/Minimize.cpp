//===- Minimize.cpp - Merging equivalent states ---------------------------===//
//
// Hopcroft, "An n log n Algorithm for Minimizing States in a Finite Automaton"
// (1971). A splitter here is a block with all its symbols, and the dead state's
// block is never one, so the many edges to that state are never looked at.
// Nor are most of the others. To split by the states that enter a block on each
// symbol is to split by those where one symbol enters it and the one before
// does not, or the reverse, and neighbouring symbols mostly go the same way.
//
//===----------------------------------------------------------------------===//

#include "DFA.h"

#include <numeric>

using namespace llgen;
using namespace llgen::lex;
using namespace llvm;

namespace {

/// A partition of states, each block a slice of one array. The dead state stays
/// in block 0.
class Partition {
public:
  explicit Partition(StateId Size)
      : States(Size), Place(Size), BlockOf(Size), Blocks{{0, 0, Size}} {
    std::iota(States.begin(), States.end(), 0);
    std::iota(Place.begin(), Place.end(), 0);
  }

  unsigned size() const { return Blocks.size(); }
  unsigned blockOf(StateId S) const { return BlockOf[S]; }
  ArrayRef<StateId> members(unsigned B) const {
    return ArrayRef<StateId>(States).slice(Blocks[B].Begin,
                                           Blocks[B].End - Blocks[B].Begin);
  }

  /// Separates \p Marked, distinct live states, from the rest of their blocks.
  void split(ArrayRef<StateId> Marked);

private:
  struct Block {
    /// Marked members are moved to [Begin, Unmarked).
    unsigned Begin, Unmarked, End;
  };

  void splitBlock(unsigned B);

  std::vector<StateId> States;
  std::vector<unsigned> Place, BlockOf;
  std::vector<Block> Blocks;
};

/// A place in a state's row where a symbol goes elsewhere than the one before.
/// It belongs to both targets.
struct Boundary {
  StateId From;
  Symbol On;
  StateId OtherTarget;
};

/// The boundaries of each live state, laid end to end.
class Boundaries {
public:
  explicit Boundaries(const DFA &D);

  ArrayRef<Boundary> of(StateId Target) const {
    return {All.data() + Ends[Target - 1], All.data() + Ends[Target]};
  }

private:
  std::vector<Boundary> All;
  std::vector<std::uint32_t> Ends;
};

} // namespace

/// Visits each boundary with each of its live targets.
template <typename Fn> static void forEachBoundary(const DFA &D, Fn Visit) {
  for (StateId From = 0; From < D.size(); ++From) {
    StateId Before = Dead;
    for (Symbol On = 0; On < D.NumSymbols; ++On) {
      StateId To = D.step(From, On);
      if (To == Before)
        continue;
      if (To != Dead)
        Visit(To, Boundary{From, On, Before});
      if (Before != Dead)
        Visit(Before, Boundary{From, On, To});
      Before = To;
    }
  }
}

Boundaries::Boundaries(const DFA &D) : Ends(D.size() + 1) {
  // Each entry is first the start of its slice, and moves up as that fills.
  forEachBoundary(D, [&](StateId Target, Boundary) { ++Ends[Target + 1]; });
  std::partial_sum(Ends.begin(), Ends.end(), Ends.begin());
  All.resize(Ends.back());
  forEachBoundary(D,
                  [&](StateId Target, Boundary B) { All[Ends[Target]++] = B; });
}

void Partition::split(ArrayRef<StateId> Marked) {
  SmallVector<unsigned> Touched;
  for (StateId S : Marked) {
    Block &B = Blocks[BlockOf[S]];
    if (B.Unmarked == B.Begin)
      Touched.push_back(BlockOf[S]);
    StateId Other = States[B.Unmarked++];
    std::swap(States[Place[S]], States[Place[Other]]);
    std::swap(Place[S], Place[Other]);
  }
  for (unsigned B : Touched)
    splitBlock(B);
}

/// The new block is the smaller part, or the part without the dead state.
void Partition::splitBlock(unsigned B) {
  auto [Begin, Middle, End] = Blocks[B];
  Blocks[B].Unmarked = Begin;
  if (Middle == End)
    return;
  Block Kept{Begin, Begin, Middle}, New{Middle, Middle, End};
  if (B == 0 || Middle - Begin < End - Middle)
    std::swap(Kept, New);
  Blocks[B] = Kept;
  Blocks.push_back(New);
  for (StateId S : members(size() - 1))
    BlockOf[S] = size() - 1;
}

static Partition partitionByRule(const DFA &D) {
  std::map<std::uint32_t, std::vector<StateId>> ByRule;
  for (StateId S = 0; S < D.size(); ++S)
    if (D.Accept[S])
      ByRule[D.Accept[S]].push_back(S);
  Partition P(D.size());
  for (const auto &Entry : ByRule)
    P.split(Entry.second);
  return P;
}

static Partition findEquivalentStates(const DFA &D) {
  Boundaries Bounds(D);

  // Every new block is a splitter, so the list of blocks is the work list.
  Partition P = partitionByRule(D);
  std::vector<std::vector<StateId>> Sources(D.NumSymbols);
  for (unsigned Splitter = 1; Splitter < P.size(); ++Splitter) {
    for (StateId To : P.members(Splitter))
      for (Boundary B : Bounds.of(To))
        if (P.blockOf(B.OtherTarget) != Splitter)
          Sources[B.On].push_back(B.From);
    for (std::vector<StateId> &Marked : Sources)
      if (!Marked.empty()) {
        P.split(Marked);
        Marked.clear();
      }
  }
  return P;
}

DFA lex::minimize(const DFA &D) {
  Partition P = findEquivalentStates(D);
  std::vector<StateId> Kept = {Dead};
  std::vector<StateId> NumberOf(P.size(), Dead);
  auto Renumber = [&](StateId S) {
    unsigned Block = P.blockOf(S);
    if (Block != 0 && NumberOf[Block] == Dead) {
      NumberOf[Block] = Kept.size();
      Kept.push_back(S);
    }
    return NumberOf[Block];
  };

  DFA Result;
  Result.NumSymbols = D.NumSymbols;
  Result.NumRules = D.NumRules;
  Result.HasTests = D.HasTests;
  Result.Next.reserve(size_t{P.size()} * D.NumSymbols);
  for (StateId Start : D.Starts)
    Result.Starts.push_back(Renumber(Start));
  for (size_t I = 0; I < Kept.size(); ++I) {
    Result.Accept.push_back(D.Accept[Kept[I]]);
    for (Symbol On = 0; On < D.NumSymbols; ++On)
      Result.Next.push_back(Renumber(D.step(Kept[I], On)));
  }
  return Result;
}
