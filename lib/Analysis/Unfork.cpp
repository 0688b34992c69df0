//===- Unfork.cpp - Choices that must be settled before a %now ------------===//
//
// A choice is open until one side reads a token that the other cannot, or the
// two stacks meet. The search follows both sides over every input that keeps it
// open, and looks for a %now that either can run meanwhile.
//
// If the sides can nest without end, the search never finishes. The machine
// puts off a %now that it meets in an open choice until that is settled, and
// only a predicate could notice the delay. So such a choice still forks, unless
// the grammar has predicates.
//
//===----------------------------------------------------------------------===//

#include "Calls.h"
#include "PairSearch.h"
#include "llgen/Analysis/Forks.h"

using namespace llgen;
using llvm::BitVector;

namespace {
class NowFinder {
public:
  NowFinder(const Grammar &G, const BNF &B, const Sets &S,
            const PredictTable &Table);

  struct Result {
    /// A %now that a side reaches while the choice is open.
    std::optional<unsigned> Now;
    bool IsOutOfSteps = false;
  };
  Result find(const Fork &Among, TerminalId Next);

private:
  void findLeadingAndFollowing(std::size_t NumBlocks);
  std::optional<unsigned> nowAhead(const PairSearch::State &At,
                                   unsigned Side) const;

  const BNF &B;
  const Sets &S;
  PairSearch Search;
  /// By nonterminal, the %now blocks that can run before its first token, and
  /// those that can run between its end and the next token.
  TokenSets Leading, Following;
  /// By nonterminal, whether a %now can run at any time after it starts.
  IndexedVector<NonterminalId, bool> LeadsToNow;
  std::size_t Budget = 2000000;
};
} // namespace

static bool isNow(const Item &I) { return I.What == Item::Kind::Now; }

/// By nonterminal, whether a %now can run within it or after it.
static IndexedVector<NonterminalId, bool> findLeadsToNow(const BNF &B) {
  TokenSets Within(B.Nonterminals.size(), BitVector(1)), After = Within;
  Digraph Callees(B.Nonterminals.size()), Callers = Callees;
  for (const Production &P : B.Productions)
    for (const Item &I : P.Items)
      if (isNow(I)) {
        Within[P.Left].set();
      } else if (I.isNonterminal()) {
        Callees[P.Left].push_back(I.nonterminal());
        Callers[I.nonterminal()].push_back(P.Left);
      }
  closeOver(Callees, Within);

  for (const Production &P : B.Productions) {
    bool IsBeforeNow = false;
    for (const Item &I : llvm::reverse(P.Items)) {
      if (I.isNonterminal() && IsBeforeNow)
        After[I.nonterminal()].set();
      IsBeforeNow |=
          isNow(I) || (I.isNonterminal() && Within[I.nonterminal()].any());
    }
  }
  closeOver(Callers, After);

  IndexedVector<NonterminalId, bool> Result;
  for (NonterminalId N : B.Nonterminals.ids())
    Result.push_back(Within[N].any() || After[N].any());
  return Result;
}

NowFinder::NowFinder(const Grammar &G, const BNF &B, const Sets &S,
                     const PredictTable &Table)
    : B(B), S(S), Search(G, B, S, &Table, PairSearch::Purpose::Reach),
      LeadsToNow(findLeadsToNow(B)) {
  findLeadingAndFollowing(G.NowBlocks.size());
}

/// These are FIRST and FOLLOW, with the blocks in place of tokens.
void NowFinder::findLeadingAndFollowing(std::size_t NumBlocks) {
  Leading.assign(B.Nonterminals.size(), BitVector(NumBlocks));
  Following = Leading;
  for (const Production &P : B.Productions)
    for (const Item &I : P.Items) {
      if (isNow(I))
        Leading[P.Left].set(I.Value);
      if (!S.isNullable(I))
        break;
    }
  closeOver(startsWith(B, S), Leading);

  Digraph Ends(B.Nonterminals.size());
  for (const Production &P : B.Productions) {
    if (!S.Reachable[P.Left])
      continue;
    BitVector Next(NumBlocks);
    bool AtEnd = true;
    for (const Item &I : llvm::reverse(P.Items)) {
      if (I.isNonterminal()) {
        Following[I.nonterminal()] |= Next;
        if (AtEnd)
          Ends[I.nonterminal()].push_back(P.Left);
      }
      if (!S.isNullable(I)) {
        Next.reset();
        AtEnd = false;
      }
      if (isNow(I))
        Next.set(I.Value);
      else if (I.isNonterminal())
        Next |= Leading[I.nonterminal()];
    }
  }
  closeOver(Ends, Following);
}

/// A %now that one parser can run before it reads its next token.
std::optional<unsigned> NowFinder::nowAhead(const PairSearch::State &At,
                                            unsigned Side) const {
  const StackPool &Stacks = Search.stacks();
  for (auto Stack = At.Stack[Side]; Stack; Stack = Stacks.pop(Stack)) {
    const Item Top = Stacks.top(Stack);
    if (isNow(Top))
      return Top.Value;
    // The fork's own token decides what is expanded, so the search goes there
    // step by step.
    if (Top.isTerminal() || !At.HasRead)
      return std::nullopt;
    if (Leading[Top.nonterminal()].any())
      return Leading[Top.nonterminal()].find_first();
    if (!S.isNullable(Top))
      return std::nullopt;
  }
  if (At.HasRead && At.Within && Following[*At.Within].any())
    return Following[*At.Within].find_first();
  return std::nullopt;
}

NowFinder::Result NowFinder::find(const Fork &Among, TerminalId Next) {
  constexpr std::size_t MaxSteps = 10000;
  Result Found;
  if (!LeadsToNow[Among.Choice])
    return Found;
  for (auto Rest = Among.Productions; Rest.size() > 1;) {
    const ProductionId Earlier = Rest.front();
    Rest = Rest.drop_front();
    if (!forksAt(B, Earlier, Next))
      continue;
    for (ProductionId Later : Rest) {
      if (!Budget)
        return {std::nullopt, true};
      std::size_t Steps = std::min(Budget, MaxSteps);
      Budget -= Steps;
      Search.start({Earlier, Later}, Next);
      while (const auto *At = Found.Now ? nullptr : Search.next(Steps))
        for (unsigned Side : {0, 1})
          if (!At->isMerged() && !Found.Now)
            Found.Now = nowAhead(*At, Side);
      Budget += Steps;
      if (Found.Now)
        return Found;
      Found.IsOutOfSteps |= !Search.isComplete();
    }
  }
  return Found;
}

std::vector<UnforkedChoice> llgen::unforkBeforeNow(const Grammar &G, BNF &B,
                                                   const Sets &S) {
  std::vector<UnforkedChoice> Unforked;
  if (!B.IsAuto || G.NowBlocks.empty())
    return Unforked;
  const PredictTable Table(B, S);
  NowFinder Finder(G, B, S, Table);
  for (const Fork &Among : findForks(B, S, Table))
    for (TerminalId T : Among.Tokens)
      if (auto [Now, IsOutOfSteps] = Finder.find(Among, T);
          Now || (IsOutOfSteps && !G.Predicates.empty()))
        Unforked.push_back({Among.Choice, T, Now});

  llvm::sort(Unforked, [](const UnforkedChoice &X, const UnforkedChoice &Y) {
    return std::tie(X.Choice, X.Token) < std::tie(Y.Choice, Y.Token);
  });
  for (const UnforkedChoice &Entry : Unforked)
    B.Nonterminals[Entry.Choice].Unforked.push_back(Entry.Token);
  return Unforked;
}
