//===- Continuations.cpp - The tokens after a choice ----------------------===//

#include "Continuations.h"

#include "Calls.h"
#include "Wording.h"

#include "llvm/ADT/DenseSet.h"

using namespace llgen;
using llvm::BitVector;

Continuations::Continuations(const BNF &B, const Sets &S)
    : B(B), S(S), Calls(findCalls(B, S)) {}

void Continuations::start(llvm::ArrayRef<ProductionId> Productions,
                          bool InSentence) {
  IsInSentence = InSentence;
  Returns.clear();
  Current.clear();
  for (ProductionId P : Productions)
    Current.push_back({{P, 0}, Outside});
}

void Continuations::startAt(ProductionId P) { start(P, /*InSentence=*/true); }

void Continuations::startInside(NonterminalId N) {
  start(B.Nonterminals[N].Productions, /*InSentence=*/false);
}

BitVector Continuations::read(BitVector Tokens) {
  for (auto [Refined, Base] : S.Refinements)
    if (Tokens[index(Refined)])
      Tokens.set(index(Base));

  const unsigned Here = Returns.size();
  Returns.emplace_back();
  BitVector Possible(S.NumTerminals);
  std::vector<State> Work = std::exchange(Current, {});
  llvm::DenseSet<std::tuple<unsigned, unsigned, unsigned>> Seen;
  llvm::DenseSet<std::pair<unsigned, unsigned>> Ended;

  // Both of these skip the states that cannot lead to one of Tokens.
  auto Call = [&](NonterminalId N, State After) {
    Possible |= S.First[N];
    if (S.Nullable[N])
      Work.push_back(After);
    if (!S.First[N].anyCommon(Tokens))
      return;
    std::vector<State> &Callers = Returns[Here][N];
    if (Callers.empty())
      for (ProductionId P : B.Nonterminals[N].Productions)
        Work.push_back({{P, 0}, Here});
    Callers.push_back(After);
  };
  auto Return = [&](NonterminalId N, unsigned Origin) {
    // Call has already stepped over an empty phrase.
    if (Origin == Here || !Ended.insert({index(N), Origin}).second)
      return;
    if (Origin != Outside) {
      llvm::append_range(Work, Returns[Origin][N]);
    } else if (IsInSentence) {
      Possible |= S.Follow[N];
      if (S.Follow[N].anyCommon(Tokens))
        for (Site At : Calls[N])
          Work.push_back({{At.In, At.Index + 1}, Outside});
    }
  };

  for (; !Work.empty() && !isExhausted(); charge(1)) {
    auto [At, Origin] = Work.back();
    Work.pop_back();
    if (!Seen.insert({index(At.In), At.Index, Origin}).second)
      continue;
    const Production &P = B.Productions[At.In];
    if (At.Index == P.Items.size()) {
      Return(P.Left, Origin);
      continue;
    }
    const Item &I = P.Items[At.Index];
    State After{{At.In, At.Index + 1}, Origin};
    if (I.isNonterminal()) {
      Call(I.nonterminal(), After);
    } else if (I.isTerminal()) {
      Possible.set(I.Value);
      if (Tokens[I.Value])
        Current.push_back(After);
    } else {
      Work.push_back(After);
    }
  }
  return withRefinements(S, std::move(Possible));
}

bool Continuations::hasEntered(RuleId R) const {
  return llvm::any_of(llvm::make_first_range(Returns.back()),
                      [&](NonterminalId Callee) {
                        const Nonterminal &N = B.Nonterminals[Callee];
                        return N.Origin == R && isWholeRule(N);
                      });
}
