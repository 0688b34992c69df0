//===- DeadEnds.cpp - Points that no input completes ----------------------===//
//
// Resolving a conflict can leave the parser with work that it cannot finish: in
// `"a"* "a"` the loop never leaves an "a" for what follows.
//
// The check reads each production backwards, keeping the set of next tokens
// from which the rest of the parse can still succeed. A dead end is where that
// set becomes empty. Guards may go either way.
//
// Only a contested token, one that some nonterminal refuses to be empty before,
// can be harder to reach than another. So all other tokens count as one, which
// keeps the work linear for a grammar with few conflicts.
//
//===----------------------------------------------------------------------===//

#include "Digraph.h"
#include "Wording.h"
#include "llgen/Analysis/Checks.h"

#include "llvm/ADT/DenseMap.h"
#include "llvm/ADT/DenseSet.h"
#include "llvm/ADT/SetVector.h"

#include <deque>
#include <set>

using namespace llgen;
using llvm::BitVector;

namespace {

/// Tells from which next tokens the table can get through a symbol. A set has
/// a bit for each terminal, and a last one for any uncontested token.
class Completions {
public:
  Completions(const Grammar &G, const BNF &B, const Sets &S,
              const PredictTable &Table);

  /// The tokens on which \p I can start and then end before one of \p After.
  BitVector before(const Item &I, const BitVector &After);

  BitVector only(unsigned Token) const {
    return BitVector(Uncontested + 1).set(Token);
  }
  BitVector anyUncontested() const { return only(Uncontested); }
  bool hasUncontested(const BitVector &Set) const {
    return Set.test(Contested);
  }

private:
  /// The tokens on which a nonterminal can start and then end before one token.
  /// Goals are made on demand, and grow to their least fixed point.
  struct Goal {
    NonterminalId Of;
    unsigned Exit;
    BitVector Entries;
    llvm::SmallSetVector<unsigned, 4> Users;
  };

  void findPasses(const Sets &S);
  const BitVector &entries(NonterminalId N, unsigned Exit);
  BitVector estimate(const Item &I, const BitVector &After);
  void update(unsigned Id);

  const BNF &B;
  const PredictTable &Table;
  unsigned Uncontested;
  /// By terminal, the tokens that match it.
  std::vector<llvm::SmallVector<unsigned, 1>> Matches;
  /// By nonterminal, the tokens before which it can be empty.
  TokenSets Passes;
  BitVector Contested;

  std::deque<Goal> Goals;
  llvm::DenseMap<std::pair<unsigned, unsigned>, unsigned> GoalIds;
  llvm::SetVector<unsigned> Stale;
  std::optional<unsigned> Updating;
};

/// Visits each nonterminal once for each set of tokens that has to follow it.
class DeadEndFinder {
public:
  DeadEndFinder(const Grammar &G, const BNF &B, const Sets &S,
                const PredictTable &Table, Reporter &Report)
      : G(G), B(B), Table(Table), Report(Report), Complete(G, B, S, Table) {}

  void run();

private:
  void visit(NonterminalId N, BitVector After);
  void scan(llvm::ArrayRef<Item> Items, Range Where, BitVector After);
  void reportBlocked(const Nonterminal &N, Range Where, const BitVector &After);

  const Grammar &G;
  const BNF &B;
  const PredictTable &Table;
  Reporter &Report;
  Completions Complete;
  llvm::DenseSet<std::pair<unsigned, BitVector>> Seen;
  std::deque<std::pair<NonterminalId, BitVector>> Work;
  std::set<Place> Reported;
  /// The innermost nonterminal found that ends before no token at all.
  std::optional<NonterminalId> Endless;
};

} // namespace

Completions::Completions(const Grammar &G, const BNF &B, const Sets &S,
                         const PredictTable &Table)
    : B(B), Table(Table), Uncontested(G.Terminals.size()), Matches(Uncontested),
      Contested(Uncontested + 1) {
  for (TerminalId T : G.Terminals.ids()) {
    Matches[index(T)].push_back(index(T));
    if (auto Base = G.Terminals[T].Base)
      Matches[index(*Base)].push_back(index(T));
  }
  findPasses(S);
  for (NonterminalId N : B.Nonterminals.ids())
    if (S.Nullable[N])
      Contested |= withRefinements(G, S.Follow[N]).reset(Passes[N]);
}

void Completions::findPasses(const Sets &S) {
  // With no left recursion, this graph has no cycle.
  Digraph EmptyThrough(B.Nonterminals.size());
  for (const Production &P : B.Productions)
    if (S.isNullable(P))
      for (const Item &I : P.Items)
        if (I.isNonterminal())
          EmptyThrough[P.Left].push_back(I.nonterminal());

  Passes.assign(B.Nonterminals.size(), BitVector(Uncontested + 1));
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

const BitVector &Completions::entries(NonterminalId N, unsigned Exit) {
  auto [It, IsNew] = GoalIds.try_emplace({index(N), Exit}, Goals.size());
  if (IsNew) {
    Goals.push_back({N, Exit, BitVector(Uncontested + 1), {}});
    Stale.insert(It->second);
  }
  if (Updating)
    Goals[It->second].Users.insert(*Updating);
  return Goals[It->second].Entries;
}

/// What before() returns, as far as the goals have grown.
BitVector Completions::estimate(const Item &I, const BitVector &After) {
  if (!I.isSymbol() || After.none())
    return After;
  if (I.isTerminal()) {
    BitVector Before(After.size());
    for (unsigned T : Matches[I.Value])
      Before.set(T);
    return Before;
  }
  BitVector Before = After;
  Before &= Passes[I.nonterminal()];
  if (hasUncontested(After))
    Before |= entries(I.nonterminal(), Uncontested);
  else
    for (unsigned T : After.set_bits())
      Before |= entries(I.nonterminal(), T);
  return Before;
}

void Completions::update(unsigned Id) {
  Goal &Current = Goals[Id];
  BitVector Found = Current.Entries;
  Updating = Id;
  for (ProductionId P : B.Nonterminals[Current.Of].Productions) {
    BitVector Tokens = only(Current.Exit);
    for (const Item &I : llvm::reverse(B.Productions[P].Items))
      Tokens = estimate(I, Tokens);
    Tokens &= Table.tokensOf(P);
    Found |= Tokens;
  }
  Updating.reset();
  if (Found == Current.Entries)
    return;
  Current.Entries = std::move(Found);
  Stale.insert(Current.Users.begin(), Current.Users.end());
}

BitVector Completions::before(const Item &I, const BitVector &After) {
  BitVector Before = estimate(I, After);
  if (Stale.empty())
    return Before;
  while (!Stale.empty())
    update(Stale.pop_back_val());
  return estimate(I, After);
}

void DeadEndFinder::visit(NonterminalId N, BitVector After) {
  // Sets of contested tokens alone can be exponentially many, so only so many
  // are followed.
  constexpr std::size_t ContextsPerNonterminal = 256;
  if (Complete.hasUncontested(After))
    After = Complete.anyUncontested();
  else if (Seen.size() > ContextsPerNonterminal * B.Nonterminals.size())
    return;
  if (Seen.insert({index(N), After}).second)
    Work.emplace_back(N, std::move(After));
}

void DeadEndFinder::scan(llvm::ArrayRef<Item> Items, Range Where,
                         BitVector After) {
  for (const Item &I : llvm::reverse(Items)) {
    BitVector Before = Complete.before(I, After);
    if (Before.none()) {
      if (Complete.before(I, Complete.anyUncontested()).any())
        return reportBlocked(B.Nonterminals[I.nonterminal()], Where, After);
      // What follows is not to blame, so the cause lies within.
      Endless = I.nonterminal();
      return visit(I.nonterminal(), Complete.anyUncontested());
    }
    if (I.isNonterminal())
      visit(I.nonterminal(), After);
    After = std::move(Before);
  }
}

void DeadEndFinder::reportBlocked(const Nonterminal &N, Range Where,
                                  const BitVector &After) {
  using Role = Nonterminal::Role;
  std::string Subject = quoteRule(G, N) + " here";
  if (N.Is == Role::Loop || N.Is == Role::Option || N.Is == Role::Group) {
    Subject = N.Is == Role::Loop ? "this loop" : "this group";
    Where = N.Where;
  }
  std::vector<TerminalId> Tokens;
  for (unsigned T : After.set_bits())
    Tokens.push_back(TerminalId{T});
  if (Reported.insert(placeOf(Where)).second)
    Report.error("dead-end", Where,
                 "no input gets past " + Subject + ": it never ends before " +
                     listTokens(G, Tokens) + ", which must follow it");
}

void DeadEndFinder::run() {
  for (RuleId Start : G.Starts)
    scan(Item{Item::Kind::Nonterminal, index(Start)}, G.Rules[Start].Where,
         Complete.only(index(EndTerminal)));
  for (; !Work.empty(); Work.pop_front()) {
    const auto &[N, After] = Work.front();
    for (ProductionId P : B.Nonterminals[N].Productions)
      if (Table.tokensOf(P).any())
        scan(B.Productions[P].Items, B.Productions[P].Where, After);
  }
  if (Endless && Reported.empty())
    Report.error("dead-end", B.Nonterminals[*Endless].Where,
                 "no input gets past " +
                     quoteRule(G, B.Nonterminals[*Endless]) +
                     ": every way to end it loses a conflict");
}

void llgen::checkDeadEnds(const Grammar &G, const BNF &B, const Sets &S,
                          const PredictTable &Table, Reporter &Report) {
  DeadEndFinder(G, B, S, Table, Report).run();
}
