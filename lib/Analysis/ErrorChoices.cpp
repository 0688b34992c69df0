//===- ErrorChoices.cpp - Choices on the error token ----------------------===//

#include "llgen/Analysis/ErrorChoices.h"

#include "Continuations.h"

using namespace llgen;
using llvm::BitVector;

/// By production, the tokens that must follow `error` for it to be taken.
using Seconds = std::map<ProductionId, BitVector>;

/// Returns nothing unless one token after \p Error tells \p Rivals apart. The
/// last rival takes what the others leave, so it needs no entry.
static Seconds tellApart(llvm::ArrayRef<ProductionId> Rivals, TerminalId Error,
                         const Sets &S, Continuations &Ahead) {
  Seconds Found;
  BitVector Claimed(S.NumTerminals);
  for (ProductionId P : Rivals) {
    BitVector Second = Ahead.secondTokens(P, Error);
    if (Ahead.isExhausted() || Second.anyCommon(Claimed))
      return {};
    Claimed |= Second;
    if (P != Rivals.back())
      Found.emplace(P, std::move(Second));
  }
  return Found;
}

static Seconds findSeconds(const BNF &B, const Sets &S, TerminalId Error) {
  Seconds Found;
  Continuations Ahead(B, S);
  for (NonterminalId N : B.Nonterminals.ids()) {
    // What the author has settled with a guard or with precedence stands.
    std::vector<ProductionId> Rivals;
    bool HasPrecedence = false;
    for (ProductionId Id : B.Nonterminals[N].Productions) {
      const Production &P = B.Productions[Id];
      if (P.When.empty() && predicts(S, Error, P)) {
        Rivals.push_back(Id);
        HasPrecedence |= P.WinsByPrecedence;
      }
    }
    if (Rivals.size() > 1 && S.Reachable[N] && !HasPrecedence)
      Found.merge(tellApart(Rivals, Error, S, Ahead));
  }
  return Found;
}

void llgen::settleErrorChoices(const Grammar &G, BNF &B, const Sets &S) {
  if (!G.ErrorTerminal)
    return;
  const TerminalId Error = *G.ErrorTerminal;
  const Seconds Guards = findSeconds(B, S, Error);

  // The guard goes on a copy, since the production's other tokens must not be
  // tested, and must keep any conflicts that they have.
  auto Unguarded = std::exchange(B.Productions, {});
  for (Nonterminal &N : B.Nonterminals) {
    for (ProductionId Old : std::exchange(N.Productions, {})) {
      N.Productions.push_back(B.Productions.add(std::move(Unguarded[Old])));
      auto Second = Guards.find(Old);
      if (Second == Guards.end())
        continue;
      Production Copy = B.Productions.back();
      Copy.When = {{Condition::Kind::Peek,
                    {{{Error}, {}}, {tokenList(Second->second), {}}}}};
      B.Productions.back().LeftToCopy = Error;
      N.Productions.push_back(B.Productions.add(std::move(Copy)));
    }
  }
}
