//===- Threads.cpp - Sets of places in the sides of a fork ----------------===//

#include "Threads.h"

using namespace llgen;
using namespace llgen::lookahead;

/// Pairs of what a thread assumes and its side.
using Assumptions = std::vector<std::pair<unsigned, unsigned>>;

/// Sorts \p Made, and leaves those that some of the sides in \p Live lack.
static void keepUnshared(Assumptions &Made, const Threads &Live) {
  std::size_t NumSides = 0;
  for (std::size_t I = 0; I != Live.size(); ++I)
    NumSides += Live[I].Stack != Stacks::Anything &&
                (!I || Live[I].Side != Live[I - 1].Side);
  llvm::sort(Made);
  Made.erase(std::unique(Made.begin(), Made.end()), Made.end());
  Assumptions Unshared;
  for (auto Begin = Made.begin(), End = Begin; Begin != Made.end();
       Begin = End) {
    while (End != Made.end() && End->first == Begin->first)
      ++End;
    if (static_cast<std::size_t>(End - Begin) < NumSides)
      Unshared.insert(Unshared.end(), Begin, End);
  }
  Made = std::move(Unshared);
}

void lookahead::doubtAssumptions(Threads &Live) {
  Assumptions Made;
  for (const Thread &Each : Live)
    if (Each.Assumed)
      Made.emplace_back(Each.Assumed, Each.Side);
  if (Made.empty())
    return;
  keepUnshared(Made, Live);
  for (Thread &Each : Live)
    Each.IsDoubtful |= std::binary_search(
        Made.begin(), Made.end(),
        std::pair(std::exchange(Each.Assumed, 0), Each.Side));
}

void lookahead::dropRepeats(Threads &Live, Stacks &Pool) {
  Pool.charge(4 * Live.size());
  auto Shape = [&](const Thread &Each) { return Pool.top(Each.Stack).Shape; };
  llvm::sort(Live, [&](const Thread &A, const Thread &B) {
    return std::tuple(Shape(A), A.Side, A.IsDoubtful, A.Stack) <
           std::tuple(Shape(B), B.Side, B.IsDoubtful, B.Stack);
  });
  Threads Kept;
  for (const Thread &Each : Live)
    if (Kept.empty() || Shape(Kept.back()) != Shape(Each) ||
        (Kept.back().IsDoubtful && Kept.back().Side != Each.Side))
      Kept.push_back(Each);
  llvm::stable_sort(
      Kept, [](const Thread &A, const Thread &B) { return A.Side < B.Side; });
  Live = std::move(Kept);
}

bool lookahead::differInside(const Threads &Live, Stacks &Pool) {
  Assumptions Insides;
  for (const Thread &Each : Live)
    if (Each.Stack != Stacks::Anything)
      for (Stacks::Exit Way : Pool.exits(Each.Stack))
        Insides.emplace_back(Way.Inside, Each.Side);
  Pool.charge(4 * Insides.size());
  keepUnshared(Insides, Live);
  return !Insides.empty();
}

void lookahead::leaveBracket(Threads &Live, Stacks &Pool) {
  Threads After;
  for (const Thread &Each : Live)
    for (Stacks::Exit Way : Pool.exits(Each.Stack))
      After.push_back({Each.Side, Way.To, Each.IsDoubtful, Way.Inside + 1});
  doubtAssumptions(After);
  dropRepeats(After, Pool);
  Live = std::move(After);
}
