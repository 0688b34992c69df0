//===- PredictTable.cpp - The choices, with conflicts resolved ------------===//

#include "llgen/Analysis/PredictTable.h"

#include "Digraph.h"

using namespace llgen;
using llvm::BitVector;

BitVector llgen::withRefinements(const Grammar &G, BitVector Tokens) {
  for (TerminalId T : G.Terminals.ids())
    if (auto Base = G.Terminals[T].Base; Base && Tokens[index(*Base)])
      Tokens.set(index(T));
  return Tokens;
}

BitVector llgen::peekTokens(const Grammar &G, const Sets &S,
                            const PeekSet &Set) {
  BitVector Tokens(G.Terminals.size());
  for (TerminalId T : Set.Terminals)
    Tokens.set(index(T));
  for (RuleId R : Set.Rules)
    Tokens |= S.First[nonterminalOf(R)];
  return withRefinements(G, std::move(Tokens));
}

namespace {
/// Fills the cells of one nonterminal at a time.
class RowBuilder {
public:
  using Row = std::vector<llvm::SmallVector<ProductionId, 2>>;

  RowBuilder(const Grammar &G, const BNF &B, const Sets &S)
      : G(G), B(B), S(S), Cells(G.Terminals.size()) {
    for (TerminalId T : G.Terminals.ids())
      if (auto Base = G.Terminals[T].Base)
        Refinements.emplace_back(T, *Base);
  }

  const Row &build(const Nonterminal &N);

private:
  void offer(ProductionId P, BitVector Tokens);
  BitVector refinementsOf(const BitVector &Bases) const;

  const Grammar &G;
  const BNF &B;
  const Sets &S;
  /// Pairs of a terminal and its base.
  std::vector<std::pair<TerminalId, TerminalId>> Refinements;
  Row Cells;
  /// The cells that take no more productions.
  BitVector Closed;
};
} // namespace

BitVector RowBuilder::refinementsOf(const BitVector &Bases) const {
  BitVector Tokens(Cells.size());
  for (auto [T, Base] : Refinements)
    if (Bases[index(Base)])
      Tokens.set(index(T));
  return Tokens;
}

void RowBuilder::offer(ProductionId P, BitVector Tokens) {
  const Guard &When = B.Productions[P].When;
  Tokens.reset(Closed);
  if (!When.Peek.empty())
    Tokens &= peekTokens(G, S, When.Peek.front());
  for (unsigned T : Tokens.set_bits())
    if (!llvm::is_contained(Cells[T], P))
      Cells[T].push_back(P);
  if (When.empty())
    Closed |= Tokens;
}

const RowBuilder::Row &RowBuilder::build(const Nonterminal &N) {
  for (auto &Cell : Cells)
    Cell.clear();
  BitVector Refused(Cells.size());
  for (TerminalId T : N.Refused)
    Refused.set(index(T));

  Closed = Refused;
  for (ProductionId P : N.Productions)
    offer(P, S.Predict[P]);
  Closed |= refinementsOf(Refused);
  for (ProductionId P : N.Productions)
    offer(P, refinementsOf(S.Predict[P]));
  return Cells;
}

PredictTable::PredictTable(const Grammar &G, const BNF &B, const Sets &S)
    : NumTerminals(G.Terminals.size()),
      Tokens(B.Productions.size(), BitVector(NumTerminals)) {
  Offsets.reserve(B.Nonterminals.size() * NumTerminals + 1);
  Offsets.push_back(0);
  RowBuilder Rows(G, B, S);
  for (const Nonterminal &N : B.Nonterminals) {
    const RowBuilder::Row &Cells = Rows.build(N);
    for (unsigned T = 0; T != NumTerminals; ++T) {
      for (ProductionId P : Cells[T]) {
        Candidates.push_back(P);
        Tokens[P].set(T);
      }
      Offsets.push_back(Candidates.size());
    }
  }
}
