//===- Useless.cpp - Unreachable and unproductive rules -------------------===//

#include "Digraph.h"
#include "Shortest.h"
#include "llgen/Analysis/Checks.h"
#include "llgen/Grammar/Walk.h"

#include <set>

using namespace llgen;

/// The rules that \p R calls or names in a %peek.
static std::vector<NonterminalId> rulesUsedBy(const Rule &R) {
  std::vector<NonterminalId> Used;
  forEachRule(R.Alternatives,
              [&](RuleId To) { Used.push_back(nonterminalOf(To)); });
  return Used;
}

void llgen::checkReachable(const Grammar &G, Reporter &Report) {
  Digraph Uses;
  for (const Rule &R : G.Rules)
    Uses.add(rulesUsedBy(R));
  auto Reachable = reachableFrom(Uses, G.Starts);
  for (RuleId R : G.Rules.ids())
    if (!Reachable[nonterminalOf(R)] && !G.Rules[R].MayBeUnused)
      Report.warning("unreachable-rule", G.Rules[R].Where,
                     "rule '" + G.Rules[R].Name +
                         "' is unreachable: no start rule leads to it");
}

void llgen::checkProductive(const Grammar &G, const BNF &B, Reporter &Report) {
  ShortestStrings Shortest(B);
  Digraph Needs(B.Nonterminals.size());
  for (const Production &P : B.Productions)
    if (Shortest.Lengths[P.Left] == NoString)
      for (const Item &I : P.Items)
        if (Shortest.lengthOf(I) == NoString)
          Needs[P.Left].push_back(I.nonterminal());

  // The fault lies in the components that need no other unproductive one.
  auto Parts = findComponents(Needs);
  auto NeedsAnother = [&](NonterminalId N) {
    return llvm::any_of(Needs[N], [&](NonterminalId To) {
      return Parts.Of[To] != Parts.Of[N];
    });
  };
  // Indirect left recursion can put the helpers of a sound rule among them.
  std::set<RuleId> AtFault;
  for (const auto &Members : Parts.Members)
    if (Shortest.Lengths[Members.front()] == NoString &&
        llvm::none_of(Members, NeedsAnother))
      for (NonterminalId N : Members)
        if (const RuleId R = B.Nonterminals[N].Origin;
            Shortest.Lengths[nonterminalOf(R)] == NoString)
          AtFault.insert(R);

  for (RuleId R : AtFault)
    Report.error("unproductive-rule", G.Rules[R].Where,
                 "rule '" + G.Rules[R].Name +
                     "' matches no input: every alternative recurses without "
                     "end");
}
