//===- DeadEnds.cpp - Points that no input completes ----------------------===//
//
// Resolving a conflict can leave the parser with work that it cannot finish: in
// `"a"* "a"` the loop never leaves an "a" for what follows.
//
// The check reads each production backwards, keeping the set of next tokens
// from which the rest of the parse can still succeed. A dead end is where that
// set becomes empty. Guards may go either way.
//
//===----------------------------------------------------------------------===//

#include "Completions.h"
#include "Shortest.h"
#include "Wording.h"
#include "llgen/Analysis/Checks.h"

#include "llvm/ADT/DenseMap.h"

#include <deque>
#include <map>
#include <set>

using namespace llgen;
using llvm::BitVector;

namespace {

/// Visits each nonterminal once for each set of tokens that has to follow it.
class DeadEndFinder {
public:
  DeadEndFinder(const Grammar &G, const BNF &B, const Sets &S,
                const PredictTable &Table, Reporter &Report)
      : G(G), B(B), S(S), Table(Table), Report(Report), Complete(B, S, Table),
        Sizes(B.Nonterminals.size()) {
    // Sets of contested tokens can be exponentially many, so there is a limit:
    // the work of scanning the whole grammar this many times.
    constexpr std::size_t MaxScans = 256;
    for (const Production &P : B.Productions) {
      Sizes[P.Left] += 1 + P.Items.size();
      MaxScanned += MaxScans * (1 + P.Items.size());
    }
  }

  void run();

private:
  /// A site in a context, or nothing for the call of a start rule.
  using Caller = std::optional<std::pair<unsigned, Site>>;

  struct Context {
    NonterminalId Of;
    BitVector After;
    std::vector<Caller> Callers;
  };

  /// A call that cannot end before any of the tokens that have to follow it.
  struct Block {
    NonterminalId Callee;
    BitVector After;
    Caller From;
    /// Whether the call cannot end at all, whatever token follows it.
    bool IsEndless;
  };

  void visit(NonterminalId N, BitVector After, Caller From);
  BitVector cross(const Item &I, const BitVector &After, Caller From);
  void scan(unsigned In, ProductionId P);
  bool isEntered(unsigned In, ProductionId P);
  bool isReal(const Block &Found) {
    return !Found.From || isEntered(Found.From->first, Found.From->second.In);
  }
  void reportBlocked(const Block &Found);
  void report(Range Where, const std::string &What);

  const Grammar &G;
  const BNF &B;
  const Sets &S;
  const PredictTable &Table;
  Reporter &Report;
  Completions Complete;
  /// By nonterminal, how many items and productions a scan of it goes through.
  IndexedVector<NonterminalId, std::size_t> Sizes;
  /// The sum of those sizes over all contexts, and its limit.
  std::size_t NumScanned = 0, MaxScanned = 0;
  std::deque<Context> Contexts;
  llvm::DenseMap<std::pair<unsigned, BitVector>, unsigned> ContextIds;
  /// The outermost first.
  std::vector<Block> Blocks;
  std::set<Place> Reported;
};

} // namespace

void DeadEndFinder::visit(NonterminalId N, BitVector After, Caller From) {
  if (Complete.hasUncontested(N, After))
    After = Complete.anyUncontested();
  else if (NumScanned > MaxScanned)
    return;
  auto [It, IsNew] = ContextIds.try_emplace({index(N), After}, Contexts.size());
  if (IsNew) {
    Contexts.push_back({N, std::move(After), {}});
    NumScanned += Sizes[N];
  }
  Contexts[It->second].Callers.push_back(From);
}

/// Steps back over \p I. Returns the tokens on which it can start and then end
/// before one of \p After, and records a block if a call has none.
BitVector DeadEndFinder::cross(const Item &I, const BitVector &After,
                               Caller From) {
  BitVector Before = Complete.before(I, After);
  if (!I.isNonterminal())
    return Before;
  if (Before.any()) {
    visit(I.nonterminal(), After, From);
    return Before;
  }
  bool IsEndless = Complete.before(I, Complete.anyUncontested()).none();
  Blocks.push_back({I.nonterminal(), After, From, IsEndless});
  // A call that never ends has its dead end inside the callee, so look there.
  if (IsEndless)
    visit(I.nonterminal(), Complete.anyUncontested(), From);
  return Before;
}

void DeadEndFinder::scan(unsigned In, ProductionId P) {
  const std::vector<Item> &Items = B.Productions[P].Items;
  BitVector Tokens = Contexts[In].After;
  for (unsigned I = Items.size(); I-- != 0 && Tokens.any();)
    Tokens = cross(Items[I], Tokens, {{In, {P, I}}});
}

/// Whether some input makes \p P read a token in context \p In. A block in a
/// part that never matches does no harm.
bool DeadEndFinder::isEntered(unsigned In, ProductionId P) {
  // By context, the tokens on which it can start and then reach P.
  std::map<unsigned, BitVector> Leads;
  std::deque<unsigned> Work;
  auto Add = [&](unsigned To, ProductionId Via, BitVector Tokens) {
    Tokens &= Table.tokensOf(Via);
    Tokens.resize(G.Terminals.size() + 1);
    if (Tokens.test(Leads[To]))
      Work.push_back(To);
    Leads[To] |= Tokens;
  };

  Add(In, P, withRefinements(S, firstOf(S, B.Productions[P])));
  for (; !Work.empty(); Work.pop_front()) {
    for (const Caller &From : Contexts[Work.front()].Callers) {
      if (!From)
        return true;
      auto [Outer, At] = *From;
      BitVector Tokens = Leads[Work.front()];
      for (unsigned I = At.Index; I-- != 0;)
        Tokens = Complete.before(B.Productions[At.In].Items[I], Tokens);
      Add(Outer, At.In, std::move(Tokens));
    }
  }
  return false;
}

void DeadEndFinder::report(Range Where, const std::string &What) {
  const char *Cause =
      "loops are greedy and the first alternative wins; reorder the rule, "
      "guard the winner with %peek or %if, or call a rule here that lacks the "
      "winner";
  if (!Table.hasLosers())
    Cause = "it ends with an %eof, which only the end of input can follow";
  else if (B.IsAuto)
    Cause = "%lookahead auto does not undo precedence, a guard, an %eof or a "
            "conflict that a %now causes; call a rule here that can end";
  Report.error("dead-end", Where, "no input gets past " + What)
      .Notes.push_back({Where, Cause});
}

void DeadEndFinder::reportBlocked(const Block &Found) {
  using Role = Nonterminal::Role;
  const Nonterminal &N = B.Nonterminals[Found.Callee];
  std::string Subject = quoteRule(G, N) + " here";
  Range Where = N.Where;
  const bool IsEof = B.Productions[N.Productions.front()].IsEof;
  if (N.Is == Role::Loop)
    Subject = "this loop";
  else if (N.Is == Role::Option || N.Is == Role::Group)
    Subject = "this group";
  else if (Found.From)
    Where = B.Productions[Found.From->second.In].Where;
  if (Reported.count(placeOf(Where)) || !isReal(Found))
    return;

  Reported.insert(placeOf(Where));
  std::vector<TerminalId> Tokens;
  for (unsigned T : Found.After.set_bits())
    Tokens.push_back(TerminalId{T});
  if (IsEof)
    Report.error("dead-end", Where,
                 "no input gets past this %eof, since a token must follow it");
  else
    report(Where, Subject + ": it never ends before " + listTokens(G, Tokens) +
                      ", which must follow it");
}

void DeadEndFinder::run() {
  for (RuleId Start : G.Starts)
    cross({Item::Kind::Nonterminal, index(Start)},
          Complete.only(index(EndTerminal)), std::nullopt);
  for (unsigned In = 0; In != Contexts.size(); ++In)
    for (ProductionId P : B.Nonterminals[Contexts[In].Of].Productions)
      if (Table.tokensOf(P).any())
        scan(In, P);

  for (const Block &Found : Blocks)
    if (!Found.IsEndless)
      reportBlocked(Found);
  if (!Reported.empty())
    return;
  auto Innermost =
      llvm::find_if(llvm::reverse(Blocks), [&](const Block &Found) {
        return Found.IsEndless && isReal(Found);
      });
  if (Innermost == Blocks.rend())
    return;
  const Nonterminal &N = B.Nonterminals[Innermost->Callee];
  report(N.Where, quoteRule(G, N) + ": every way to end it loses a conflict");
}

void llgen::checkDeadEnds(const Grammar &G, const BNF &B, const Sets &S,
                          const PredictTable &Table, Reporter &Report) {
  // A table in which no production loses a token follows every derivation,
  // unless an %eof cuts one short.
  if (Table.hasLosers() || B.hasEof())
    DeadEndFinder(G, B, S, Table, Report).run();
}
