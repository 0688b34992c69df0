//===- StandIns.cpp - Candidates for a misfit's place ---------------------===//
//
// No edit of the text can make a predicate hold for `shape` in `shape s = 3;`,
// and a fix must parse when it is read afresh. So the repair writes something
// else that can stand there.
//
//===----------------------------------------------------------------------===//

#include "Candidate.h"

#include <algorithm>
#include <set>

namespace llgen::detail {

void addOtherWords(Machine &M, const Surroundings &Around,
                   const Misfit &Suspect, bool OnlyAlike,
                   std::vector<Candidate> &Out) {
  TokenKind Base = M.tables().base(Suspect.Wanted);
  std::string_view Typed = M.text(M.lexeme(Suspect.Index));
  std::set<std::string_view> Seen{Typed};
  for (std::uint32_t I = Suspect.Index; I-- > Around.begin();) {
    std::string_view Word = M.text(M.lexeme(I));
    if (Around[I].Kind == Base && Seen.insert(Word).second &&
        (!OnlyAlike || isMisspelling(Typed, Word)))
      Out.emplace_back().Changes = {
          {Suspect.Index, 1, {{Base, std::string(Word)}}}};
  }
}

static bool startsWith(const Tables &T, ProductionId P, TokenKind Kind) {
  for (Address Pos : T.restOf(T.start(P)))
    if (Op O = T.op(Pos); O.isSymbol())
      return O.Code == OpCode::Match && O.terminal() == Kind;
  return false;
}

/// The terminal that is the only symbol of \p P, or else EndKind.
static TokenKind soleTerminal(const Tables &T, ProductionId P) {
  Address At = T.skipToSymbol(T.start(P));
  return T.op(At).Code == OpCode::Match &&
                 T.op(T.skipToSymbol(At + 1)).Code == OpCode::Return
             ? T.op(At).terminal()
             : EndKind;
}

std::vector<bool> findValueWords(const Tables &T) {
  std::vector<bool> IsValue(T.NumTerminals);
  for (NonterminalId N : T.nonterminals()) {
    IdRange<ProductionId> All = T.productionsOf(N);
    if (All.size() > 1 &&
        std::any_of(All.begin(), All.end(), [&](ProductionId P) {
          TokenKind Kind = soleTerminal(T, P);
          return Kind != EndKind && !T.isLiteral(Kind) && !T.isComputed(Kind) &&
                 !T.Lex.Lines.isLayout(Kind) && Kind != T.ErrorKind;
        }))
      for (ProductionId P : All)
        if (TokenKind Kind = soleTerminal(T, P); T.isKeyword(Kind))
          IsValue[Kind] = true;
  }
  return IsValue;
}

std::vector<TokenString> choicesOffering(const Tables &T, TokenKind Kind) {
  std::vector<TokenString> Choices;
  for (NonterminalId N : T.nonterminals()) {
    IdRange<ProductionId> All = T.productionsOf(N);
    if (std::none_of(All.begin(), All.end(),
                     [&](ProductionId P) { return startsWith(T, P, Kind); }))
      continue;
    TokenString &Offered = Choices.emplace_back();
    for (TokenKind Other : T.terminals())
      if (T.predict(N, Other))
        Offered.push_back(Other);
  }
  std::stable_sort(Choices.begin(), Choices.end(),
                   [](const TokenString &A, const TokenString &B) {
                     return A.size() < B.size();
                   });
  return Choices;
}

} // namespace llgen::detail
