//===- Determinize.cpp - Expressions to a DFA over characters -------------===//
//
// Rabin and Scott's subset construction ("Finite Automata and Their Decision
// Problems", 1959).
//
// Lazy quantifiers work as in ANTLR's lexer. The paths through a rule are
// ranked: at a fork, those that take an earlier branch come first. When a path
// reaches the rule's end, the paths after it that have met a lazy quantifier
// are dropped. So a state lists the nodes of such a rule by rank, and the rule
// has two copies of its nodes, for before and after a lazy quantifier is met.
//
// Trailing context is a Test node before the rule's end. A state that has one
// is a test state (see LexTables.h). If the test holds, the rule's end takes
// the node's place and rank, and if it fails the node is dropped.
//
//===----------------------------------------------------------------------===//

#include "Contextual.h"
#include "NFA.h"

#include "llvm/ADT/BitVector.h"
#include "llvm/ADT/DenseMap.h"
#include "llvm/Support/Allocator.h"

using namespace llgen;
using namespace llgen::lex;
using namespace llvm;

namespace {

/// How many states the DFA may have beyond one for each character of a literal,
/// and how many visits to the NFA's nodes it may take to build.
constexpr size_t MaxStates = 20000;
constexpr size_t MaxSteps = 20000000;

class SubsetBuilder {
public:
  SubsetBuilder(const Grammar &G, const RegexPool &Pool,
                const Alphabet &Letters, Reporter &Report);

  std::optional<DFA> run(ArrayRef<Pattern> Patterns);

private:
  bool addStarts(ArrayRef<Pattern> Patterns);
  void addRow(StateId From);
  void addTestRow(StateId From);
  const NodeId *findTest(ArrayRef<NodeId> Nodes) const;
  void dropIdleNodes();
  void commitToOpener();
  void close(const NodeSet &Seeds);
  void dropOutranked();
  StateId stateOf(const NodeSet &Seeds);
  std::uint32_t chooseRule(const NodeSet &Nodes);
  unsigned busiestRule() const;
  bool checkSize();
  void reportUnmatched(ArrayRef<Pattern> Patterns);

  const Grammar &G;
  Reporter &Report;
  NFA Machine;
  DFA Result;
  /// By character set.
  std::vector<std::vector<Symbol>> Symbols;
  /// By rule, whether it has a lazy quantifier.
  BitVector IsRanked;
  bool HasRanked = false;
  /// By rule, whether it has `\1`. It is empty if none has.
  BitVector IsOpener;
  /// A state is its nodes other than forks. They are sorted, except that those
  /// of a ranked rule are in order of rank.
  DenseMap<ArrayRef<NodeId>, StateId> StateIds;
  std::vector<ArrayRef<NodeId>> States;
  BumpPtrAllocator StateStorage;
  /// Scratch space: by symbol, where a state's nodes go, and for close().
  std::vector<NodeSet> Targets;
  NodeSet Work, Closure;
  /// By node, the last closure to visit it.
  std::vector<size_t> VisitedBy;
  size_t NumClosures = 0, NumSteps = 0, StateLimit = MaxStates;
  /// By rule, one that wins a tie with it.
  std::vector<std::optional<unsigned>> BeatenBy;
};

} // namespace

SubsetBuilder::SubsetBuilder(const Grammar &G, const RegexPool &Pool,
                             const Alphabet &Letters, Reporter &Report)
    : G(G), Report(Report), Targets(Letters.size()),
      BeatenBy(G.LexRules.size()) {
  Result.NumSymbols = Letters.size();
  Result.NumRules = G.LexRules.size();
  for (const CharSet *Set : Pool.sets())
    Symbols.push_back(Letters.symbolsOf(*Set));
  for (const LexRule &Rule : G.LexRules)
    if (Rule.IsLiteral)
      StateLimit += Rule.Pattern.Text.size() * Rule.Modes.size();
  // Growing would cost more than address space that is never touched.
  Result.Next.reserve(
      std::min((StateLimit - MaxStates) * Letters.size(), MaxCells));
}

/// Leaves the result in Closure. The search is depth first, so it finds the
/// nodes in order of rank.
void SubsetBuilder::close(const NodeSet &Seeds) {
  Work.assign(Seeds.rbegin(), Seeds.rend());
  Closure.clear();
  ++NumClosures;
  for (; !Work.empty(); ++NumSteps) {
    NodeId Id = Work.back();
    Work.pop_back();
    if (std::exchange(VisitedBy[Id], NumClosures) == NumClosures)
      continue;
    const Node &N = Machine.Nodes[Id];
    if (N.What == Node::Kind::Fork)
      append_range(Work, reverse(N.Next));
    else
      Closure.push_back(Id);
  }
  if (!HasRanked)
    return std::sort(Closure.begin(), Closure.end());
  stable_sort(Closure, [&](NodeId A, NodeId B) {
    unsigned Rule = Machine.Nodes[A].Rule;
    return A < B && (Rule != Machine.Nodes[B].Rule || !IsRanked[Rule]);
  });
  dropOutranked();
}

/// Drops the paths that have met a lazy quantifier and rank after a match.
void SubsetBuilder::dropOutranked() {
  std::optional<unsigned> Matched;
  size_t NumKept = 0;
  for (NodeId Id : Closure) {
    const Node &N = Machine.Nodes[Id];
    if (N.IsPastLazy && Matched == N.Rule)
      continue;
    if (N.What == Node::Kind::Accept)
      Matched = N.Rule;
    Closure[NumKept++] = Id;
  }
  Closure.resize(NumKept);
}

std::uint32_t SubsetBuilder::chooseRule(const NodeSet &Nodes) {
  // Nodes are numbered in the order of their rules.
  SmallVector<unsigned> Rules;
  for (NodeId Id : Nodes)
    if (Machine.Nodes[Id].What == Node::Kind::Accept)
      Rules.push_back(Machine.Nodes[Id].Rule);
  if (Rules.empty())
    return 0;
  auto *Literal =
      find_if(Rules, [&](unsigned R) { return G.LexRules[R].IsLiteral; });
  unsigned Winner = Literal != Rules.end() ? *Literal : Rules.front();
  for (unsigned Rule : Rules)
    if (Rule != Winner && !BeatenBy[Rule])
      BeatenBy[Rule] = Winner;
  return Winner + 1;
}

const NodeId *SubsetBuilder::findTest(ArrayRef<NodeId> Nodes) const {
  const NodeId *Test = find_if(Nodes, [&](NodeId Id) {
    return Machine.Nodes[Id].What == Node::Kind::Test;
  });
  return Test == Nodes.end() ? nullptr : Test;
}

/// Drops from Closure the rest of a context that has matched, and the tests
/// that could neither win nor cut off a lazy path.
void SubsetBuilder::dropIdleNodes() {
  for (NodeId Id : Closure)
    if (Machine.Nodes[Id].What == Node::Kind::ContextEnd) {
      Closure = {Id};
      return;
    }
  std::uint32_t Accept = chooseRule(Closure);
  if (!Accept)
    return;
  unsigned Winner = Accept - 1;
  erase_if(Closure, [&](NodeId Id) {
    const Node &N = Machine.Nodes[Id];
    if (N.What != Node::Kind::Test || IsRanked[N.Rule] ||
        (N.Rule < Winner && !G.LexRules[Winner].IsLiteral))
      return false;
    if (N.Rule != Winner && !BeatenBy[N.Rule])
      BeatenBy[N.Rule] = Winner;
    return true;
  });
}

/// Where the opener of a pattern with `\1` wins, drops the later patterns from
/// Closure. They would otherwise beat a match whose length the DFA cannot know.
void SubsetBuilder::commitToOpener() {
  std::uint32_t Accept = chooseRule(Closure);
  if (!Accept || !IsOpener[Accept - 1])
    return;
  erase_if(Closure, [&](NodeId Id) {
    unsigned Rule = Machine.Nodes[Id].Rule;
    if (Rule < Accept || G.LexRules[Rule].IsLiteral)
      return false;
    BeatenBy[Rule] = BeatenBy[Rule].value_or(Accept - 1);
    return true;
  });
}

StateId SubsetBuilder::stateOf(const NodeSet &Seeds) {
  close(Seeds);
  if (!IsOpener.empty())
    commitToOpener();
  if (Result.HasTests)
    dropIdleNodes();
  if (auto Known = StateIds.find(Closure); Known != StateIds.end())
    return Known->second;
  States.push_back(ArrayRef<NodeId>(Closure).copy(StateStorage));
  if (const NodeId *Test = Result.HasTests ? findTest(Closure) : nullptr)
    Result.Accept.push_back(Result.acceptOf(
        Machine.Nodes[*Test].IsNegated ? TestAgainst : TestFor));
  else if (Closure.size() == 1 &&
           Machine.Nodes[Closure[0]].What == Node::Kind::ContextEnd)
    Result.Accept.push_back(Result.acceptOf(ContextEnd));
  else
    Result.Accept.push_back(chooseRule(Closure));
  return StateIds[States.back()] = States.size() - 1;
}

bool SubsetBuilder::addStarts(ArrayRef<Pattern> Patterns) {
  // Each group has the entries for each mode, and last the anchored ones.
  std::vector<std::vector<NodeSet>> Groups(
      1 + contextualTerminals(G).size(),
      std::vector<NodeSet>(G.Modes.size() + 1));
  bool IsAnchoring = false;
  for (unsigned Rule = 0; Rule < Patterns.size(); ++Rule) {
    const Regex &Body = *Patterns[Rule].Body;
    IsRanked.push_back(Body.HasLazy);
    if (Patterns[Rule].Parts) {
      IsOpener.resize(Patterns.size());
      IsOpener.set(Rule);
    }
    IsAnchoring |=
        Patterns[Rule].IsAnchored && is_contained(G.LexRules[Rule].Modes, 0);
    if (Body.IsRecursive)
      continue;
    HasRanked |= Body.HasLazy;
    Result.HasTests |= Body.HasAhead;
    if (Machine.Nodes.size() + Body.Size * (Body.HasLazy ? 2 : 1) > MaxNodes) {
      reportTooLarge(G.LexRules[Rule], MaxNodes, "NFA nodes", Report);
      return false;
    }
    NodeId Entry = Machine.addRule(Rule, Body);
    std::vector<NodeSet> &Modes = Groups[startGroupOf(G, G.LexRules[Rule])];
    for (unsigned Mode : G.LexRules[Rule].Modes)
      if (!Patterns[Rule].IsAnchored)
        Modes[Mode].push_back(Entry);
      else if (Mode == 0)
        Modes.back().push_back(Entry);
  }
  for (std::vector<NodeSet> &Modes : Groups)
    if (IsAnchoring)
      append_range(Modes.back(), Modes[0]);
    else
      Modes.pop_back();

  if (Result.HasTests) {
    Result.NumSymbols += NumTestEdges;
    Targets.resize(Result.NumSymbols);
  }
  VisitedBy.resize(Machine.Nodes.size());
  stateOf({}); // The dead state.
  for (const std::vector<NodeSet> &Modes : Groups)
    for (const NodeSet &Entries : Modes)
      Result.Starts.push_back(stateOf(Entries));
  return true;
}

void SubsetBuilder::addTestRow(StateId From) {
  ArrayRef<NodeId> Nodes = States[From];
  size_t Place = findTest(Nodes) - Nodes.begin();
  const Node &Test = Machine.Nodes[Nodes[Place]];
  NodeSet Holds = Nodes.vec(), Fails = Holds;
  Holds[Place] = Test.Next[0];
  Fails.erase(Fails.begin() + Place);

  Result.Next.insert(Result.Next.end(), Result.numLetters(), Dead);
  // These are in the order of TestEdge.
  for (const NodeSet &Seeds : {NodeSet{Test.Next[1]}, Holds, Fails})
    Result.Next.push_back(stateOf(Seeds));
}

void SubsetBuilder::addRow(StateId From) {
  if (Result.isTest(From))
    return addTestRow(From);
  for (NodeSet &Seeds : Targets)
    Seeds.clear();
  for (NodeId Id : States[From])
    if (const Node &N = Machine.Nodes[Id]; N.What == Node::Kind::Read)
      for (Symbol On : Symbols[N.Set])
        Targets[On].push_back(N.Next[0]);

  // Neighbours, such as the letters of a name, mostly go to the same state.
  for (Symbol On = 0; On < Result.NumSymbols; ++On)
    if (Targets[On].empty())
      Result.Next.push_back(Dead);
    else if (On > 0 && Targets[On] == Targets[On - 1])
      Result.Next.push_back(Result.Next.back());
    else
      Result.Next.push_back(stateOf(Targets[On]));
}

/// The rule with the most nodes in the newest state: the likely cause of a
/// blow-up.
unsigned SubsetBuilder::busiestRule() const {
  std::vector<unsigned> Counts(G.LexRules.size());
  for (NodeId Id : States.back())
    ++Counts[Machine.Nodes[Id].Rule];
  return std::max_element(Counts.begin(), Counts.end()) - Counts.begin();
}

bool SubsetBuilder::checkSize() {
  auto Exceeds = [&](size_t Size, size_t Limit, StringRef Parts) {
    if (Size > Limit)
      reportTooLarge(G.LexRules[busiestRule()], Limit, Parts, Report);
    return Size > Limit;
  };
  return !Exceeds(States.size(), StateLimit, "states") &&
         !Exceeds(States.size() * Result.NumSymbols, MaxCells, "transitions") &&
         !Exceeds(NumSteps, MaxSteps, "steps to build");
}

void SubsetBuilder::reportUnmatched(ArrayRef<Pattern> Patterns) {
  std::vector<bool> Wins(Result.acceptOf(ContextEnd) + 1);
  for (std::uint32_t Accept : Result.Accept)
    Wins[Accept] = true;
  for (unsigned Rule = 0; Rule < G.LexRules.size(); ++Rule) {
    // The empty class, `[^\s\S]`, is how to say that nothing should match.
    const Regex &Body = *Patterns[Rule].Body;
    if (Wins[Rule + 1] || Body.IsRecursive ||
        (Body.What == Regex::Kind::Set && Symbols[Body.Set].empty()))
      continue;
    Diagnostic &D =
        Report.warning("unmatched-pattern", G.LexRules[Rule].Pattern.Where,
                       "this can never match");
    if (std::optional<unsigned> Winner = BeatenBy[Rule])
      D.Notes.push_back({G.LexRules[*Winner].Pattern.Where,
                         "this matches the same text and wins: literals come "
                         "first, then the earlier pattern"});
  }
}

std::optional<DFA> SubsetBuilder::run(ArrayRef<Pattern> Patterns) {
  if (!addStarts(Patterns))
    return std::nullopt;
  for (StateId From = 0; From < States.size(); ++From) {
    if (!checkSize())
      return std::nullopt;
    addRow(From);
  }
  reportUnmatched(Patterns);
  return std::move(Result);
}

std::optional<DFA> lex::determinize(const Grammar &G,
                                    ArrayRef<Pattern> Patterns,
                                    const RegexPool &Pool,
                                    const Alphabet &Letters, Reporter &Report) {
  return SubsetBuilder(G, Pool, Letters, Report).run(Patterns);
}
