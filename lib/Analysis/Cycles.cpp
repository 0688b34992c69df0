//===- Cycles.cpp - Left recursion and empty loops ------------------------===//
//
// The parser goes round without reading just if the left-corner relation has a
// cycle. One that stays among a rule's helpers is a loop over the empty string;
// any other is left recursion.
//
//===----------------------------------------------------------------------===//

#include "Digraph.h"
#include "Shortest.h"
#include "Wording.h"
#include "llgen/Analysis/Checks.h"

#include <map>
#include <set>

using namespace llgen;
using Role = Nonterminal::Role;

namespace {
class CycleChecker {
public:
  CycleChecker(const Grammar &G, const BNF &B, const Sets &S, Reporter &Report);

  void checkLoops();
  void checkLeftRecursion();

private:
  using Cycle = std::vector<Site>;

  NonterminalId source(Site At) const { return B.Productions[At.In].Left; }
  NonterminalId target(Site At) const {
    return B.Productions[At.In].Items[At.Index].nonterminal();
  }
  bool hasSymbolBefore(Site At) const {
    const std::vector<Item> &Items = B.Productions[At.In].Items;
    return std::any_of(Items.begin(), Items.begin() + At.Index,
                       [](const Item &I) { return I.isSymbol(); });
  }

  Digraph cornerGraph(bool HelpersOnly) const;
  Cycle shortestCycle(NonterminalId Start,
                      const Components<NonterminalId> &Parts) const;
  const char *remedyFor(const Rule &R, bool IsDirect, bool IsHidden) const;
  void reportCycle(const Cycle &Path);

  const Grammar &G;
  const BNF &B;
  Reporter &Report;
  /// By nonterminal, the calls that it can make before reading a token.
  IndexedVector<NonterminalId, std::vector<Site>> Corners;
};
} // namespace

static bool followsOperand(const Nonterminal &N) {
  return N.Is == Role::Operators || N.Is == Role::Suffixes;
}

CycleChecker::CycleChecker(const Grammar &G, const BNF &B, const Sets &S,
                           Reporter &Report)
    : G(G), B(B), Report(Report), Corners(B.Nonterminals.size()) {
  for (ProductionId Id : B.Productions.ids()) {
    const Production &P = B.Productions[Id];
    for (unsigned I = 0; I != P.Items.size(); ++I) {
      if (P.Items[I].isNonterminal())
        Corners[P.Left].push_back({Id, I});
      if (!S.isNullable(P.Items[I]))
        break;
    }
  }
}

Digraph CycleChecker::cornerGraph(bool HelpersOnly) const {
  Digraph Graph(Corners.size());
  for (NonterminalId N : Corners.ids())
    for (Site At : Corners[N])
      if (!HelpersOnly || !isWholeRule(B.Nonterminals[target(At)]))
        Graph[N].push_back(target(At));
  return Graph;
}

void CycleChecker::checkLoops() {
  auto Parts = findComponents(cornerGraph(/*HelpersOnly=*/true));
  std::set<Place> Reported;
  for (NonterminalId Id : Corners.ids()) {
    const Nonterminal &N = B.Nonterminals[Id];
    if (N.Is != Role::Loop && !followsOperand(N))
      continue;
    for (Site At : Corners[Id]) {
      Range Where = N.Is == Role::Loop ? N.Where : B.Productions[At.In].Where;
      if (Parts.Of[target(At)] != Parts.Of[Id] ||
          !Reported.insert(placeOf(Where)).second)
        continue;
      std::string Fault = "the body of this loop can be empty";
      if (N.Is == Role::Suffixes && !hasSymbolBefore(At))
        Fault =
            quoteRule(G, N) + " can be just itself by way of this alternative";
      else if (N.Is != Role::Loop)
        Fault = "what follows " + quoteRule(G, N) + " here can be empty";
      Report.error("empty-loop", Where,
                   Fault +
                       ", so it could repeat for ever without reading input");
    }
  }
}

/// Searches breadth first. The result is empty if \p Start is on no cycle.
CycleChecker::Cycle
CycleChecker::shortestCycle(NonterminalId Start,
                            const Components<NonterminalId> &Parts) const {
  std::map<NonterminalId, Site> ReachedBy;
  std::vector<NonterminalId> Queue = {Start};
  for (std::size_t I = 0; I != Queue.size() && !ReachedBy.count(Start); ++I)
    for (Site At : Corners[Queue[I]])
      if (Parts.Of[target(At)] == Parts.Of[Start] &&
          ReachedBy.emplace(target(At), At).second)
        Queue.push_back(target(At));
  if (!ReachedBy.count(Start))
    return {};

  Cycle Path = {ReachedBy[Start]};
  while (source(Path.back()) != Start)
    Path.push_back(ReachedBy[source(Path.back())]);
  std::reverse(Path.begin(), Path.end());
  return Path;
}

const char *CycleChecker::remedyFor(const Rule &R, bool IsDirect,
                                    bool IsHidden) const {
  if (IsHidden)
    return "write the alternative twice, with the part that can be empty and "
           "without it";
  if (llvm::any_of(R.Alternatives, [](const Alternative &A) {
        return !A.Elements.empty() && !A.Elements.front().Bans.empty();
      }))
    return "a left operand cannot have a %without or a %with, unless that "
           "bans the alternative that it starts";
  if (B.IsAuto)
    return "llgen removes left recursion if each rule is the first thing in "
           "its alternative, no group around it has a guard, and another "
           "alternative starts otherwise";
  if (IsDirect)
    return "llgen removes left recursion if the rule itself is the first thing "
           "in an alternative, another alternative starts otherwise, and "
           "--strict is off";
  return "llgen removes indirect left recursion only with %lookahead auto, and "
         "without --strict; or substitute these rules into one of them";
}

void CycleChecker::reportCycle(const Cycle &Path) {
  const Nonterminal &Start = B.Nonterminals[source(Path.front())];
  std::string Names = G.Rules[Start.Origin].Name;
  std::vector<Note> Notes;
  bool StepIsHidden = false, CycleIsHidden = false;
  for (const Site &At : Path) {
    const Nonterminal &From = B.Nonterminals[source(At)];
    const Nonterminal &To = B.Nonterminals[target(At)];
    // A path gets past a left operand only if that can be empty.
    StepIsHidden |=
        hasSymbolBefore(At) || (followsOperand(From) && !followsOperand(To));
    if (From.Origin == To.Origin && &At != &Path.back())
      continue;
    Names += " -> " + G.Rules[To.Origin].Name;
    Notes.push_back(
        {B.Productions[At.In].Where,
         quoteRule(G, From) + " can start with " + quoteRule(G, To) +
             (StepIsHidden ? ", after a part that can be empty" : "")});
    CycleIsHidden |= std::exchange(StepIsHidden, false);
  }
  Notes.push_back({Start.Where, remedyFor(G.Rules[Start.Origin],
                                          Notes.size() == 1, CycleIsHidden)});
  Report.error("left-recursion", Start.Where, "left recursion: " + Names)
      .Notes = std::move(Notes);
}

/// There can be exponentially many cycles, so this reports a shortest one
/// through each rule that is on none reported yet.
void CycleChecker::checkLeftRecursion() {
  auto Parts = findComponents(cornerGraph(/*HelpersOnly=*/false));
  IndexedVector<RuleId, bool> Reported(G.Rules.size(), false);
  for (NonterminalId Id : Corners.ids()) {
    const Nonterminal &N = B.Nonterminals[Id];
    if (!isWholeRule(N) || Reported[N.Origin])
      continue;
    Cycle Path = shortestCycle(Id, Parts);
    for (Site At : Path)
      Reported[B.Nonterminals[target(At)].Origin] = true;
    if (!Path.empty())
      reportCycle(Path);
  }
}

void llgen::checkCycles(const Grammar &G, const BNF &B, const Sets &S,
                        Reporter &Report) {
  CycleChecker Checker(G, B, S, Report);
  Checker.checkLeftRecursion();
  Checker.checkLoops();
}
