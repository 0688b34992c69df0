//===- Yielding.cpp - The forks that %newline settles ---------------------===//

#include "llgen/Analysis/Yielding.h"

using namespace llgen;
using llvm::BitVector;

static bool isNewline(const Production &P) {
  return llvm::any_of(P.When, std::mem_fn(&Condition::isNewline));
}

/// The nonterminals that a stack can enter when it has passed %newline before
/// the same token. All their sides are then alike in that.
static BitVector findAfterNewline(const BNF &B, const Sets &S) {
  BitVector Entered(B.Nonterminals.size()), Ends(B.Nonterminals.size());
  for (std::size_t Known = ~0U; Known != Entered.count() + Ends.count();) {
    Known = Entered.count() + Ends.count();
    for (const Production &P : B.Productions) {
      bool Before = Entered[index(P.Left)], Within = isNewline(P);
      for (const Item &I : P.Items) {
        if (I.isNonterminal() && (Before || Within))
          Entered.set(I.Value);
        if (!S.isNullable(I))
          Before = Within = false;
        Within |= I.isNonterminal() && Ends[I.Value];
      }
      if (Within)
        Ends.set(index(P.Left));
    }
  }
  return Entered;
}

/// The tokens that \p N takes first by some production, whatever its guards and
/// gap tests say. \p Sure holds that for the other nonterminals.
static BitVector findSure(const BNF &B, const Sets &S, const Nonterminal &N,
                          const IndexedVector<NonterminalId, BitVector> &Sure) {
  BitVector Found(S.NumTerminals), Doubtful = tokenSet(S, N.Unforked);
  for (ProductionId Id : N.Productions) {
    const Production &P = B.Productions[Id];
    auto First = llvm::find_if(P.Items, std::mem_fn(&Item::isSymbol));
    // A guard that holds excludes the later productions.
    if (!P.When.empty()) {
      Doubtful |= admittedTokens(S, P.When) &=
          withRefinements(S, predictOf(S, P));
    } else if (First != P.Items.end()) {
      BitVector Own = predictOf(S, P);
      Own &= First->isTerminal() ? tokenSet(S, First->terminal())
                                 : Sure[First->nonterminal()];
      for (auto [Refined, Base] : S.Refinements)
        if (Doubtful[index(Refined)])
          Own.reset(index(Base));
      Found |= Own.reset(Doubtful);
    }
  }
  return Found;
}

/// Productions whose sets leave out the tokens that need a %newline. If that
/// reads the end of input, no other token gets past it. A %peek, which often
/// stands beside one, does the same, and then adds back its own tokens.
static BNF withoutNewlines(const BNF &B, const Sets &S) {
  BNF Plain = B;
  auto Read = [](unsigned T) { return Item{Item::Kind::Terminal, T}; };
  for (ProductionId Id : B.Productions.ids()) {
    const Production &P = B.Productions[Id];
    const bool Peeks = llvm::any_of(P.When, std::mem_fn(&Condition::isPeek));
    std::vector<Item> &Items = Plain.Productions[Id].Items;
    if (Peeks || isNewline(P))
      Items.insert(Items.begin(), Read(index(EndTerminal)));
    if (!Peeks)
      continue;
    const BitVector Admitted = admittedTokens(S, P.When);
    for (unsigned T : Admitted.set_bits())
      Plain.Nonterminals[P.Left].Productions.push_back(
          Plain.Productions.add({P.Left, {Read(T)}, {}, P.Where}));
  }
  return Plain;
}

void llgen::settleByYielding(const Grammar &G, BNF &B, const Sets &S) {
  if (!B.IsAuto || llvm::none_of(B.Productions, isNewline))
    return;
  const BNF Plain = withoutNewlines(B, S);
  const Sets PlainSets = computeSets(G, Plain);

  IndexedVector<NonterminalId, BitVector> Sure(B.Nonterminals.size(),
                                               BitVector(S.NumTerminals));
  for (bool HasGrown = true; std::exchange(HasGrown, false);)
    for (NonterminalId N : llvm::reverse(B.Nonterminals.ids())) {
      BitVector Found = findSure(B, S, B.Nonterminals[N], Sure);
      HasGrown |= Found != Sure[N];
      Sure[N] = std::move(Found);
    }

  const BitVector AfterNewline = findAfterNewline(B, S);
  for (ProductionId Id : B.Productions.ids()) {
    Production &P = B.Productions[Id];
    // Taking away a guarded production would let in those that it excludes.
    if (AfterNewline[index(P.Left)] || !P.When.empty())
      continue;
    BitVector Yields = predictOf(S, P);
    Yields &= Sure[P.Left];
    Yields.reset(predictOf(PlainSets, Plain.Productions[Id]));
    P.Outranked = tokenList(Yields |= tokenSet(S, P.Outranked));
  }
}
