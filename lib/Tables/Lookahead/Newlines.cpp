//===- Newlines.cpp - Lookahead and %newline ------------------------------===//

#include "Newlines.h"

#include "llvm/ADT/SetVector.h"

using namespace llgen;
using namespace llgen::lookahead;
using llvm::BitVector;

/// Returns whether \p Set has grown.
static bool addAll(BitVector &Set, const BitVector &More) {
  const bool Grows = More.test(Set);
  Set |= More;
  return Grows;
}

Newlines::Newlines(const Compilation &C, const Outline &Program)
    : C(C), Program(Program), Newline(C.Table.View.NumTerminals) {
  auto Passes = [&](NonterminalId N) {
    return llvm::any_of(Program.ways(N),
                        [](const Outline::Way &W) { return W.PassesNewline; });
  };
  if (llvm::none_of(C.Table.View.nonterminals(), Passes))
    return;
  findFirsts();
  findFollows();
}

void Newlines::scan(Address At, BitVector &First, BitVector &Ahead) const {
  for (; At != NoAddress && Ahead.any(); At = Program.point(At).Next) {
    const Op Symbol = Program.point(At).Symbol;
    if (Symbol.Code == OpCode::Match) {
      if (Ahead[Symbol.terminal()])
        First.set(Symbol.terminal());
      Ahead.reset();
    } else {
      First |= BitVector(Ahead) &= Firsts[Symbol.callee()];
      Ahead &= Empties[Symbol.callee()];
    }
  }
}

/// What may come next where \p W is taken. A guard such as `%peek("}")` thus
/// keeps an empty way from letting all of FOLLOW through.
BitVector Newlines::allowedBy(const Outline::Way &W) const {
  BitVector Allowed(Newline + 1, true);
  auto IsBarred = [&](TokenKind Kind) {
    return Program.tokenSet(W.Barred)[Kind];
  };
  for (TokenKind Terminal = 0; W.Barred && Terminal != Newline; ++Terminal)
    if (llvm::all_of(Program.lexedFor(Terminal), IsBarred))
      Allowed.reset(Terminal);
  return Allowed;
}

void Newlines::findFirsts() {
  const unsigned Count = C.Table.View.numNonterminals();
  Firsts.assign(Count, BitVector(Newline + 1));
  Empties = Firsts;
  llvm::SetVector<unsigned> Work;
  for (unsigned N = 0; N != Count; ++N)
    Work.insert(N);
  while (!Work.empty()) {
    const NonterminalId N{Work.pop_back_val()};
    BitVector First(Newline + 1), Empty(Newline + 1);
    for (const Outline::Way &W : Program.ways(N)) {
      if (W.PassesNewline) {
        First.set(Newline);
        continue;
      }
      BitVector Ahead = allowedBy(W);
      scan(W.First, First, Ahead);
      Empty |= Ahead;
    }
    const bool StartsMore = addAll(Firsts[N], First);
    if (addAll(Empties[N], Empty) || StartsMore)
      for (Outline::CallSite Site : Program.callSites(N))
        if (index(Site.Owner) != Count)
          Work.insert(index(Site.Owner));
  }
}

void Newlines::findFollows() {
  const unsigned Count = C.Table.View.numNonterminals();
  Follows.assign(Count, BitVector(Newline + 1));
  // By caller, each callee with the part of the caller's FOLLOW that it gets.
  std::vector<std::vector<std::pair<NonterminalId, BitVector>>> Heirs(Count);
  llvm::SetVector<unsigned> Work;
  for (NonterminalId N : Follows.ids()) {
    Work.insert(index(N));
    for (auto [Owner, Rest] : Program.callSites(N)) {
      BitVector Ahead(Newline + 1, true);
      scan(Rest, Follows[N], Ahead);
      if (Ahead.any() && index(Owner) != Count)
        Heirs[index(Owner)].emplace_back(N, std::move(Ahead));
    }
  }
  while (!Work.empty()) {
    const NonterminalId Owner{Work.pop_back_val()};
    for (const auto &[N, Share] : Heirs[index(Owner)])
      if (addAll(Follows[N], BitVector(Share) &= Follows[Owner]))
        Work.insert(index(N));
  }
  for (BitVector &Follow : Follows) {
    Followed.push_back(Follow[Newline]);
    Follow.resize(Newline);
  }
}

Newlines::Reach Newlines::reachedFrom(Address At) const {
  BitVector First(Newline + 1), Ahead(Newline + 1);
  scan(At, First, Ahead.set(Newline));
  return First[Newline] ? Reach::Yes
         : Ahead.any()  ? Reach::IfAfterEnd
                        : Reach::No;
}
