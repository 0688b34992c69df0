//===- Forks.cpp - The choices that %lookahead auto leaves open -----------===//

#include "llgen/Analysis/Forks.h"

#include <map>

using namespace llgen;

bool llgen::forksAt(const BNF &B, ProductionId Id, TerminalId Next) {
  const Production &P = B.Productions[Id];
  return B.IsAuto && !P.hasWrittenGuard() &&
         !llvm::is_contained(B.Nonterminals[P.Left].Unforked, Next);
}

bool llgen::mustTry(const BNF &B, const PredictTable &Table, ProductionId P,
                    TerminalId Next) {
  const NonterminalId Left = B.Productions[P].Left;
  const Nonterminal &N = B.Nonterminals[Left];
  auto IsGuarded = [&](ProductionId Q) {
    return !llvm::all_of(B.Productions[Q].When, std::mem_fn(&Condition::isGap));
  };
  auto IsPlain = [&](ProductionId Q) {
    const Production &Side = B.Productions[Q];
    return !IsGuarded(Q) && !Side.WinsByPrecedence && Side.Outranked.empty() &&
           !Side.IsEof;
  };
  // The table is not asked about a plain choice, so that a fault in it shows.
  if (N.Refused.empty() && N.Unforked.empty() && N.Ranked.empty() &&
      llvm::all_of(N.Productions, IsPlain))
    return true;
  for (ProductionId Q : Table.cell(Left, Next))
    if (IsGuarded(Q) || Q == P)
      return !IsGuarded(Q);
  return false;
}

std::vector<Fork> llgen::findForks(const BNF &B, const Sets &S,
                                   const PredictTable &Table) {
  auto IsLess = [](PredictTable::Cell X, PredictTable::Cell Y) {
    return std::lexicographical_compare(X.begin(), X.end(), Y.begin(), Y.end());
  };
  std::vector<Fork> Forks;
  for (NonterminalId N : B.Nonterminals.ids()) {
    if (!B.IsAuto || !S.Reachable[N])
      continue;
    std::map<PredictTable::Cell, std::size_t, decltype(IsLess)> Known(IsLess);
    Table.forEachCell(N, [&](TerminalId T, PredictTable::Cell Tried) {
      if (llvm::none_of(Tried.drop_back(),
                        [&](ProductionId P) { return forksAt(B, P, T); }))
        return;
      auto [Entry, IsNew] = Known.try_emplace(Tried, Forks.size());
      if (IsNew)
        Forks.push_back({N, Tried, {}});
      Forks[Entry->second].Tokens.push_back(T);
    });
  }
  return Forks;
}
