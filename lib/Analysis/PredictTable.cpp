//===- PredictTable.cpp - The parser's choices ----------------------------===//

#include "llgen/Analysis/PredictTable.h"

using namespace llgen;
using llvm::BitVector;

/// Fills the cells of one nonterminal at a time.
class PredictTable::Builder {
public:
  Builder(const BNF &B, const Sets &S, PredictTable &Table)
      : B(B), S(S), Table(Table), Cells(S.NumTerminals),
        Filled(S.NumTerminals) {}

  void addRow(NonterminalId Id);

private:
  bool offer(ProductionId P, BitVector Tokens);
  void storeCells();

  const BNF &B;
  const Sets &S;
  PredictTable &Table;
  std::vector<llvm::SmallVector<ProductionId, 2>> Cells;
  /// The cells that hold a production, and those that take no more.
  BitVector Filled, Closed;
  /// The cells that take only one production without a guard.
  BitVector Unforked;
};

/// Returns whether \p P gets all of \p Tokens.
bool PredictTable::Builder::offer(ProductionId P, BitVector Tokens) {
  const Guard &When = B.Productions[P].When;
  BitVector Barred = Closed;
  if (!When.empty())
    Barred |= admittedTokens(S, When).flip();
  bool GetsAll = !Tokens.anyCommon(Barred);
  Tokens.reset(Barred);
  for (unsigned T : Tokens.set_bits())
    if (!llvm::is_contained(Cells[T], P))
      Cells[T].push_back(P);
  Filled |= Tokens;
  if (When.empty() || isException(When))
    Closed |= Tokens &= Unforked;
  return GetsAll;
}

void PredictTable::Builder::storeCells() {
  Row &Stored = Table.Rows.emplace_back();
  Stored.Tokens.reserve(Filled.count());
  Stored.Candidates.reserve(Stored.Tokens.capacity());
  for (unsigned T : Filled.set_bits()) {
    for (ProductionId P : Cells[T]) {
      Stored.Tokens.push_back(TerminalId{T});
      Stored.Candidates.push_back(P);
      Table.TokensOf[P].push_back(TerminalId{T});
    }
    Cells[T].clear();
  }
  Filled.reset();
}

void PredictTable::Builder::addRow(NonterminalId Id) {
  const Nonterminal &N = B.Nonterminals[Id];
  // With forks, %nonassoc works by Production::Outranked and by guards.
  const BitVector Refused =
      B.IsAuto ? BitVector(S.NumTerminals) : tokenSet(S, N.Refused);
  Closed = Refused;
  // Lowering leaves rules that nothing calls. A fork there would never be
  // taken, but a parser that has any fork at all is slower.
  const bool IsUncalled = B.IsAuto && !S.Reachable[Id];
  Unforked = B.IsAuto && !IsUncalled ? tokenSet(S, N.Unforked)
                                     : BitVector(S.NumTerminals, true);
  for (ProductionId P : N.Productions) {
    const bool GetsAll = offer(P, predictOf(S, B.Productions[P]));
    Table.Losers[index(P)] =
        !IsUncalled && (!GetsAll || !B.Productions[P].Outranked.empty());
  }

  if (!S.Refinements.empty()) {
    Closed |= refinementsOf(S, Refused);
    for (ProductionId P : N.Productions)
      offer(P, refinementsOf(S, predictOf(S, B.Productions[P])));
  }
  storeCells();
}

PredictTable::PredictTable(const BNF &B, const Sets &S)
    : NumTerminals(S.NumTerminals), TokensOf(B.Productions.size()),
      Losers(B.Productions.size()) {
  Builder Build(B, S, *this);
  for (NonterminalId N : B.Nonterminals.ids())
    Build.addRow(N);
}

PredictTable::Cell PredictTable::cell(NonterminalId N, TerminalId T) const {
  const auto &[Tokens, Candidates] = Rows[N];
  auto [Begin, End] = std::equal_range(Tokens.begin(), Tokens.end(), T);
  return Cell(Candidates).slice(Begin - Tokens.begin(), End - Begin);
}

void PredictTable::forEachCell(
    NonterminalId N, llvm::function_ref<void(TerminalId, Cell)> Visit) const {
  const auto &[Tokens, Candidates] = Rows[N];
  for (std::size_t Begin = 0, End = 0; Begin != Tokens.size(); Begin = End) {
    while (End != Tokens.size() && Tokens[End] == Tokens[Begin])
      ++End;
    Visit(Tokens[Begin], Cell(Candidates).slice(Begin, End - Begin));
  }
}

BitVector PredictTable::tokensOf(ProductionId P) const {
  BitVector Tokens(NumTerminals);
  for (TerminalId T : TokensOf[P])
    Tokens.set(index(T));
  return Tokens;
}
