//===- Wording.cpp - Lowered parts in terms of the written rules ----------===//

#include "Wording.h"

#include "llvm/ADT/StringExtras.h"

using namespace llgen;

bool llgen::isWayOut(const BNF &B, ProductionId P) {
  return B.Productions[P].IsWayOut;
}

RuleFinder::RuleFinder(const Grammar &G, const BNF &B) : B(B) {
  for (RuleId R : G.Rules.ids())
    Rules.emplace(G.Rules[R].Where.Begin, R);
  // The alternatives of a `|=` stand apart from their rule.
  for (RuleId R : G.Rules.ids())
    for (const Alternative &A : G.Rules[R].Alternatives)
      Rules.emplace(A.Where.Begin, R);
}

RuleId RuleFinder::ruleOf(ProductionId Id) const {
  const Production &P = B.Productions[Id];
  auto After = Rules.upper_bound(P.Where.Begin);
  return After == Rules.begin() ? B.Nonterminals[P.Left].Origin
                                : std::prev(After)->second;
}

std::set<RuleId> RuleFinder::rulesOf(ProductionId First) const {
  std::set<RuleId> Found;
  for (std::vector<ProductionId> Work = {First}; !Work.empty();) {
    const ProductionId P = Work.back();
    Work.pop_back();
    Found.insert(ruleOf(P));
    for (Item I : B.Productions[P].Items)
      if (callsRemainder(B, I))
        llvm::append_range(Work, B.Nonterminals[I.nonterminal()].Productions);
  }
  return Found;
}

std::string llgen::quoteRule(const Grammar &G, const Nonterminal &N) {
  return "'" + G.Rules[N.Origin].Name + "'";
}

std::string llgen::listTokens(const Grammar &G,
                              llvm::ArrayRef<TerminalId> Tokens) {
  constexpr std::size_t MaxShown = 6;
  std::vector<std::string> Names;
  for (TerminalId T : Tokens.take_front(MaxShown))
    Names.push_back(T == EndTerminal ? "end of input"
                                     : G.Terminals[T].spelling());
  if (Tokens.size() > MaxShown)
    Names.back() = std::to_string(Tokens.size() - MaxShown + 1) + " others";
  if (Names.size() == 1)
    return Names.front();
  return llvm::join(Names.begin(), Names.end() - 1, ", ") + " or " +
         Names.back();
}
