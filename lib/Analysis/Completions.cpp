//===- Completions.cpp - The tokens from which a parse can go on ----------===//

#include "Completions.h"

#include "llvm/ADT/DenseMap.h"

using namespace llgen;
using llvm::BitVector;

Completions::Completions(const BNF &B, const Sets &S, const PredictTable &Table)
    : B(B), S(S), Table(Table), Uncontested(S.NumTerminals),
      Matches(Uncontested),
      Summaries(B.Nonterminals.size(), Summary{{}, {none(), none()}}) {
  for (unsigned T = 0; T != S.NumTerminals; ++T)
    Matches[T].push_back(T);
  for (auto [T, Base] : S.Refinements)
    Matches[index(Base)].push_back(index(T));
  findPasses();
  findContested();
  solve();
}

void Completions::findPasses() {
  // With no left recursion, this graph has no cycle.
  Digraph EmptyThrough(B.Nonterminals.size());
  for (const Production &P : B.Productions)
    if (S.isNullable(P))
      for (const Item &I : P.Items)
        if (I.isNonterminal())
          EmptyThrough[P.Left].push_back(I.nonterminal());

  Passes.assign(B.Nonterminals.size(), none());
  for (const auto &Members : findComponents(EmptyThrough).Members) {
    NonterminalId N = Members.front();
    for (ProductionId P : B.Nonterminals[N].Productions) {
      if (!S.isNullable(B.Productions[P]))
        continue;
      BitVector Tokens = anyUncontested();
      Tokens |= Table.tokensOf(P);
      for (const Item &I : B.Productions[P].Items)
        if (I.isNonterminal())
          Tokens &= Passes[I.nonterminal()];
      Passes[N] |= Tokens;
    }
  }
}

void Completions::findContested() {
  Contested.assign(B.Nonterminals.size(), none());
  for (NonterminalId N : B.Nonterminals.ids())
    if (S.Nullable[N])
      Contested[N] |= withRefinements(S, S.Follow[N]).reset(Passes[N]);

  closeOver(endingGraph(B, S), Contested);
}

/// Turns the tokens on which \p I starts into those before which it can end.
void Completions::advance(const Item &I, BitVector &Tokens) const {
  if (I.isTerminal()) {
    if (llvm::any_of(Matches[I.Value], [&](unsigned T) { return Tokens[T]; }))
      Tokens.set();
    else
      Tokens.reset();
  } else if (I.isNonterminal()) {
    const Summary &Callee = Summaries[I.nonterminal()];
    // Nearly always every entry is open, and the ways need no search.
    if (!Callee.Any.Entries.test(Tokens)) {
      Tokens &= Passes[I.nonterminal()];
      Tokens |= Callee.Any.Exits;
      return;
    }
    BitVector Entries = Tokens;
    Tokens &= Passes[I.nonterminal()];
    for (const Way &W : Callee.Reading)
      if (W.Entries.anyCommon(Entries))
        Tokens |= W.Exits;
  }
}

BitVector Completions::before(const Item &I, const BitVector &After) const {
  if (!I.isSymbol() || After.none())
    return After;
  if (I.isTerminal()) {
    BitVector Before = none();
    for (unsigned T : Matches[I.Value])
      Before.set(T);
    return Before;
  }
  const Summary &Callee = Summaries[I.nonterminal()];
  BitVector Before = After;
  Before &= Passes[I.nonterminal()];
  if (hasUncontested(I.nonterminal(), After))
    return Before |= Callee.Any.Entries;
  for (const Way &W : Callee.Reading)
    if (W.Exits.anyCommon(After))
      Before |= W.Entries;
  return Before;
}

/// The ways through \p P, as far as the summaries of its callees have grown.
Completions::Ways Completions::waysThrough(ProductionId P) const {
  Ways Found;
  // The tokens on which P is taken and all items so far are empty.
  BitVector Unread = none();
  Unread |= Table.tokensOf(P);
  auto Start = [&](BitVector Entries, const BitVector &Exits) {
    Entries &= Unread;
    if (Entries.any())
      Found.push_back({std::move(Entries), Exits});
  };

  for (const Item &I : B.Productions[P].Items) {
    if (!I.isSymbol())
      continue;
    // Ways often meet at an item, and then go through the rest as one.
    std::size_t NumKept = 0;
    for (Way &W : Found) {
      advance(I, W.Exits);
      if (NumKept && Found[NumKept - 1].Exits == W.Exits)
        Found[NumKept - 1].Entries |= W.Entries;
      else if (W.Exits.any())
        std::swap(Found[NumKept++], W);
    }
    Found.resize(NumKept);

    if (Unread.none())
      continue;
    if (I.isTerminal()) {
      Start(before(I, anyUncontested()), none().set());
      Unread.reset();
    } else {
      for (const Way &W : Summaries[I.nonterminal()].Reading)
        Start(W.Entries, W.Exits);
      Unread &= Passes[I.nonterminal()];
    }
  }
  return Found;
}

/// Gathers the ways through the productions of one nonterminal.
class Completions::WayMerger {
public:
  explicit WayMerger(const BitVector &None) : Any{None, None} {}

  void add(Way New);
  Summary finish();

private:
  Ways Disjoint;
  Way Any;
};

void Completions::WayMerger::add(Way New) {
  // Only guards give one entry several ways. It then has the exits of them all.
  bool Overlaps = New.Entries.anyCommon(Any.Entries);
  Any.Entries |= New.Entries;
  Any.Exits |= New.Exits;
  for (std::size_t I = Overlaps ? Disjoint.size() : 0; I-- != 0;) {
    if (!Disjoint[I].Entries.anyCommon(New.Entries))
      continue;
    Way Both = Disjoint[I];
    Both.Entries &= New.Entries;
    Both.Exits |= New.Exits;
    New.Entries.reset(Both.Entries);
    if (Disjoint[I].Entries.reset(Both.Entries).none())
      Disjoint[I] = std::move(Both);
    else
      Disjoint.push_back(std::move(Both));
  }
  if (New.Entries.any())
    Disjoint.push_back(std::move(New));
}

Completions::Summary Completions::WayMerger::finish() {
  Summary Result{{}, std::move(Any)};
  llvm::DenseMap<BitVector, std::size_t> ByExits;
  for (Way &W : Disjoint) {
    auto [Known, IsNew] = ByExits.try_emplace(W.Exits, Result.Reading.size());
    if (IsNew)
      Result.Reading.push_back(std::move(W));
    else
      Result.Reading[Known->second].Entries |= W.Entries;
  }
  for (const Way &W : Result.Reading)
    Result.NumPairs += std::uint64_t{W.Entries.count()} * W.Exits.count();
  return Result;
}

/// Returns whether the summary of \p N has grown.
bool Completions::update(NonterminalId N) {
  // Exits that never follow N would only keep ways apart.
  BitVector Follow = anyUncontested();
  Follow |= withRefinements(S, S.Follow[N]);
  WayMerger Merger(none());
  for (ProductionId P : B.Nonterminals[N].Productions)
    for (Way &W : waysThrough(P)) {
      W.Exits &= Follow;
      if (W.Exits.any())
        Merger.add(std::move(W));
    }
  std::uint64_t Before = Summaries[N].NumPairs;
  Summaries[N] = Merger.finish();
  return Summaries[N].NumPairs != Before;
}

/// By node, its place in a depth-first postorder. Only an edge that closes a
/// cycle leads to a later node.
static IndexedVector<NonterminalId, unsigned> postorder(const Digraph &Graph) {
  IndexedVector<NonterminalId, unsigned> Places(Graph.size());
  BitVector Seen(Graph.size());
  // Open nodes, each with the number of its edges that have been followed.
  std::vector<std::pair<NonterminalId, std::size_t>> Path;
  auto Enter = [&](NonterminalId N) {
    if (!Seen[index(N)])
      Path.emplace_back(N, 0);
    Seen.set(index(N));
  };
  unsigned NumClosed = 0;
  for (NonterminalId Root : Graph.ids())
    for (Enter(Root); !Path.empty();) {
      auto &[N, NumFollowed] = Path.back();
      if (NumFollowed != Graph[N].size()) {
        Enter(Graph[N][NumFollowed++]);
        continue;
      }
      Places[N] = NumClosed++;
      Path.pop_back();
    }
  return Places;
}

/// Sweeps each cycle of calls, callees first, until no summary grows.
void Completions::solve() {
  Digraph Calls(B.Nonterminals.size()), Callers(B.Nonterminals.size());
  for (const Production &P : B.Productions)
    for (const Item &I : P.Items)
      if (I.isNonterminal()) {
        Calls[P.Left].push_back(I.nonterminal());
        Callers[I.nonterminal()].push_back(P.Left);
      }
  IndexedVector<NonterminalId, unsigned> Places = postorder(Calls);

  IndexedVector<NonterminalId, bool> Stale = S.Reachable;
  for (std::vector<NonterminalId> &Cycle : findComponents(Calls).Members) {
    llvm::sort(Cycle, [&](NonterminalId X, NonterminalId Y) {
      return Places[X] < Places[Y];
    });
    for (bool HasGrown = true; std::exchange(HasGrown, false);)
      for (NonterminalId N : Cycle) {
        if (!Stale[N])
          continue;
        Stale[N] = false;
        if (!update(N))
          continue;
        HasGrown = true;
        for (NonterminalId Caller : Callers[N])
          Stale[Caller] = S.Reachable[Caller];
      }
  }
}
