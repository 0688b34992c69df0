//===- Minimize.cpp - Merging equivalent states ---------------------------===//
//
// Hopcroft, "An n log n Algorithm for Minimizing States in a Finite Automaton"
// (1971). A splitter here is a block with all its symbols, and the dead state's
// block is never one, so the many edges to that state are never looked at.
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

struct Edge {
  StateId From;
  Symbol On;
};

/// The edges into each live state, laid end to end.
class IncomingEdges {
public:
  explicit IncomingEdges(const DFA &D);

  ArrayRef<Edge> into(StateId To) const {
    return {Edges.data() + Ends[To - 1], Edges.data() + Ends[To]};
  }

private:
  std::vector<Edge> Edges;
  std::vector<std::uint32_t> Ends;
};

} // namespace

IncomingEdges::IncomingEdges(const DFA &D) : Ends(D.size() + 1) {
  // Each entry is first the start of its slice, and moves up as that fills.
  for (StateId To : D.Next)
    Ends[To + 1] += To != Dead;
  std::partial_sum(Ends.begin(), Ends.end(), Ends.begin());
  Edges.resize(Ends.back());
  for (StateId From = 0; From < D.size(); ++From)
    for (Symbol On = 0; On < D.NumSymbols; ++On)
      if (StateId To = D.step(From, On); To != Dead)
        Edges[Ends[To]++] = {From, On};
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
  IncomingEdges Edges(D);

  // Every new block is a splitter, so the list of blocks is the work list.
  Partition P = partitionByRule(D);
  std::vector<std::vector<StateId>> Sources(D.NumSymbols);
  for (unsigned Splitter = 1; Splitter < P.size(); ++Splitter) {
    for (StateId To : P.members(Splitter))
      for (Edge E : Edges.into(To))
        Sources[E.On].push_back(E.From);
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
