//===- Ambiguity.cpp - Sentences that take both sides of a conflict -------===//
//
// The unifying counterexamples of Isradisaikul and Myers, "Finding
// Counterexamples from Parsing Conflicts" (2015), for a top-down parser. Two
// parsers start where a conflict's example makes its choice, and take one side
// each. They then read the same tokens, shortest sentence first, until their
// stacks are equal.
//
//===----------------------------------------------------------------------===//

#include "Ambiguity.h"

#include <queue>
#include <set>

using namespace llgen;

static constexpr std::size_t MaxStates = 4000;
/// No one reads a larger tree.
static constexpr std::size_t MaxSteps = 500;

/// Returns false if the two parsers cannot read the same text.
bool AmbiguityFinder::readCommonTokens(State &At) const {
  auto &[Left, Right] = At.Stack;
  while (Left != Right && Left && Right && Stacks.top(Left).isTerminal() &&
         Stacks.top(Right).isTerminal()) {
    if (Stacks.top(Left).Value != Stacks.top(Right).Value)
      return false;
    At.Stack = {Stacks.pop(Left), Stacks.pop(Right)};
    ++At.Read;
  }
  return canStartAlike(At.Stack);
}

bool AmbiguityFinder::canStartAlike(StackPair Both) const {
  auto FirstOf = [&](StackPool::Id Stack) {
    llvm::BitVector Tokens(S.NumTerminals);
    for (; Stack && Stacks.top(Stack).isNonterminal();
         Stack = Stacks.pop(Stack)) {
      Tokens |= S.First[Stacks.top(Stack).nonterminal()];
      if (!S.isNullable(Stacks.top(Stack)))
        return Tokens;
    }
    Tokens.set(Stack ? Stacks.top(Stack).Value : index(EndTerminal));
    return Tokens;
  };
  return FirstOf(Both[0]).anyCommon(FirstOf(Both[1]));
}

/// Searches on from the only state, and returns one whose stacks are equal.
std::optional<std::size_t> AmbiguityFinder::unify(std::vector<State> &States) {
  using Ranked = std::pair<Length, std::size_t>;
  std::priority_queue<Ranked, std::vector<Ranked>, std::greater<>> Queue;
  std::set<StackPair> Seen;
  if (readCommonTokens(States.front()))
    Queue.emplace(0, 0);
  for (std::size_t Tried = 0; !Queue.empty();) {
    std::size_t Parent = Queue.top().second;
    Queue.pop();
    State From = States[Parent];
    if (From.Stack[0] == From.Stack[1])
      return Parent;
    unsigned Side = !From.Stack[0] || Stacks.top(From.Stack[0]).isTerminal();
    StackPool::Id Stack = From.Stack[Side];
    for (ProductionId P :
         B.Nonterminals[Stacks.top(Stack).nonterminal()].Productions) {
      if (++Tried > MaxStates || !Budget)
        return std::nullopt;
      --Budget;
      State To{From.Stack, From.Read, Parent, Side, P};
      To.Stack[Side] = Stacks.push(Stacks.pop(Stack), P);
      if (!readCommonTokens(To) || !Seen.insert(To.Stack).second)
        continue;
      Length Rest =
          std::max(Stacks.length(To.Stack[0]), Stacks.length(To.Stack[1]));
      Queue.emplace(addLengths(To.Read, Rest), States.size());
      States.push_back(To);
    }
  }
  return std::nullopt;
}

bool AmbiguityFinder::deriveShortest(Item Symbol, Derivation &Out) const {
  std::vector<Item> Work = {Symbol};
  while (!Work.empty() && Out.size() < MaxSteps) {
    Item Top = Work.back();
    Work.pop_back();
    if (!Top.isNonterminal())
      continue;
    Out.push_back(Shortest.Via[Top.nonterminal()]);
    llvm::append_range(Work, llvm::reverse(B.Productions[Out.back()].Items));
  }
  return Work.empty();
}

std::vector<TerminalId> AmbiguityFinder::tokensOf(const Derivation &Steps) {
  std::vector<TerminalId> Tokens;
  StackPool::Id Stack = StackPool::Empty;
  for (ProductionId P : Steps)
    for (Stack = Stacks.push(Stacks.pop(Stack), P);
         Stack && Stacks.top(Stack).isTerminal(); Stack = Stacks.pop(Stack))
      Tokens.push_back(Stacks.top(Stack).terminal());
  return Tokens;
}

/// Tries the choice where the example for \p Leader makes it.
std::optional<Ambiguity> AmbiguityFinder::findAfter(const Clash &C,
                                                    ProductionId Leader) {
  if (!Budget || !Examples.find(Leader, C.Tokens.front()))
    return std::nullopt;
  Derivation Before;
  StackPool::Id After = StackPool::Empty;
  for (Site Call : llvm::reverse(Examples.calls())) {
    llvm::ArrayRef<Item> Items = B.Productions[Call.In].Items;
    Before.push_back(Call.In);
    for (Item I : Items.take_front(Call.Index))
      if (!deriveShortest(I, Before))
        return std::nullopt;
    for (Item I : llvm::reverse(Items.drop_front(Call.Index + 1)))
      if (I.isSymbol())
        After = Stacks.push(After, I);
  }

  std::vector<State> States = {
      {{Stacks.push(After, C.Winner), Stacks.push(After, C.Loser)},
       0,
       0,
       0,
       {}}};
  std::optional<std::size_t> Goal = unify(States);
  if (!Goal)
    return std::nullopt;
  Derivation Rest;
  for (auto Stack = States[*Goal].Stack[0]; Stack; Stack = Stacks.pop(Stack))
    if (!deriveShortest(Stacks.top(Stack), Rest))
      return std::nullopt;

  DerivationPair Apart;
  for (std::size_t I = *Goal; I != 0; I = States[I].Parent)
    Apart[States[I].Side].push_back(States[I].By);
  Ambiguity Found{{}, {Before, Before}};
  for (unsigned Side : {0, 1}) {
    Found.Readings[Side].push_back(Side ? C.Loser : C.Winner);
    llvm::append_range(Found.Readings[Side], llvm::reverse(Apart[Side]));
    llvm::append_range(Found.Readings[Side], Rest);
  }
  Found.Tokens = tokensOf(Found.Readings[0]);
  return Found;
}

std::optional<Ambiguity> AmbiguityFinder::find(const Clash &C) {
  std::optional<Ambiguity> Found = findAfter(C, C.Loser);
  // Two sides that start with the token have their examples in one place.
  if (!Found && C.What == Clash::Kind::FirstFollow)
    Found = findAfter(C, C.Winner);
  return Found;
}
