//===- Factor.cpp - Left factoring ----------------------------------------===//
//
// Algorithm 4.21 of Aho, Lam, Sethi and Ullman, "Compilers" (2nd edition), for
// alternatives that carry markers. The markers in front of a shared symbol must
// be the same in every alternative, or else be put off until after it:
//
//  - A label may pass a token or a rule, each of which adds one child.
//  - An action may pass a token only, since a rule has actions of its own.
//  - Nothing passes a group, whose number of children varies, or a call with
//    arguments, which may refer to the labels before it.
//
// Within indirect left recursion, alternatives of several rules meet in one
// choice. One Open can then serve them all, since the Close names the rule.
//
//===----------------------------------------------------------------------===//

#include "Factor.h"

#include "llgen/Grammar/Spelling.h"

#include <map>

using namespace llgen;
using namespace llgen::transform;

static bool isSame(const Grammar &G, const Element &A, const Element &B);

static bool isSame(const Grammar &G, const Alternative &A,
                   const Alternative &B) {
  return A.When.empty() && B.When.empty() && A.PrecName == B.PrecName &&
         std::equal(A.Elements.begin(), A.Elements.end(), B.Elements.begin(),
                    B.Elements.end(), [&](const Element &X, const Element &Y) {
                      return X.Label == Y.Label && isSame(G, X, Y);
                    });
}

static llvm::StringRef argumentsOf(const Grammar &G, const Element &E) {
  return E.Arguments ? llvm::StringRef(G.Arguments[*E.Arguments].Text).trim()
                     : "";
}

/// Whether either element can stand for the other, their own labels aside.
static bool isSame(const Grammar &G, const Element &A, const Element &B) {
  if (A.What != B.What)
    return false;
  switch (A.What) {
  case Element::Kind::Terminal:
    return A.Term == B.Term;
  case Element::Kind::Rule:
    return A.Rule == B.Rule && argumentsOf(G, A) == argumentsOf(G, B) &&
           spellBans(A) == spellBans(B);
  case Element::Kind::Group:
    if (A.IsLazy != B.IsLazy)
      return false;
    if (A.isWildcard() && B.isWildcard() && A.Excepted == B.Excepted)
      return A.Times == B.Times && A.Separator == B.Separator &&
             A.Alternatives.front().Elements.front().Label ==
                 B.Alternatives.front().Elements.front().Label;
    return A.Times == B.Times && A.Separator == B.Separator &&
           std::equal(A.Alternatives.begin(), A.Alternatives.end(),
                      B.Alternatives.begin(), B.Alternatives.end(),
                      [&](const Alternative &X, const Alternative &Y) {
                        return isSame(G, X, Y);
                      });
  case Element::Kind::Action:
  case Element::Kind::Now:
    return A.Code == B.Code;
  case Element::Kind::Gap:
    return A.Test == B.Test;
  case Element::Kind::Commit:
  case Element::Kind::Eof:
    break;
  }
  return true;
}

/// Markers that follow the same prefix and agree so far have the same Symbols.
static bool isSame(const Grammar &G, const Part &A, const Part &B) {
  if (A.Written || B.Written)
    return A.Written && B.Written && A.IsLaterRounds == B.IsLaterRounds &&
           isSame(G, *A.Written, *B.Written);
  return A.Mark.Kind == B.Mark.Kind && A.Mark.Back == B.Mark.Back &&
         (A.Mark.Arg == B.Mark.Arg || (A.IsShareable && B.IsShareable));
}

static bool mayPass(const Part &S, const Element &Symbol) {
  if (S.is(MarkerKind::Label))
    return Symbol.isSymbol() && !Symbol.Arguments;
  return S.is(MarkerKind::Action) && Symbol.What == Element::Kind::Terminal;
}

/// How many parts of \p D have to stay in front of its head.
static std::size_t countPinned(const Sequence &D) {
  std::size_t Pinned = D.head();
  const Element &Symbol = *D.Parts[Pinned].Written;
  while (Pinned > 0 && mayPass(D.Parts[Pinned - 1], Symbol))
    --Pinned;
  return Pinned;
}

/// The level of precedence that limits the head of \p D, or 0.
static unsigned limitOfHead(const Sequence &D) {
  const Part &Head = D.Parts[D.head()];
  return Head.IsLimited ? Head.Ending->Prec->Level : 0;
}

/// Whether a token with a precedence comes right after the head of \p D.
static bool goesOnByPrecedence(const Grammar &G, const Sequence &D) {
  for (const Part &S : llvm::drop_begin(D.Parts, D.head() + 1))
    if (S.reads())
      return S.is(Element::Kind::Terminal) && G.Terminals[S.Written->Term].Prec;
  return false;
}

/// A shared operand has one limit. In `E "?" E ":" E | E "?" E` that would
/// narrow the middle operand, which `%lookahead auto` has no need to do. It
/// does so only where precedence is to choose between the two, as in yacc.
static bool mayShareLimit(const Grammar &G, const Sequence &A,
                          const Sequence &B) {
  return !G.AutoLookahead || limitOfHead(A) == limitOfHead(B) ||
         goesOnByPrecedence(G, A) || goesOnByPrecedence(G, B);
}

static bool startAlike(const Grammar &G, const Sequence &A, const Sequence &B) {
  return A.reads() && B.reads() &&
         isSame(G, A.Parts[A.head()], B.Parts[B.head()]) &&
         mayShareLimit(G, A, B) &&
         std::equal(
             A.Parts.begin(), A.Parts.begin() + countPinned(A), B.Parts.begin(),
             B.Parts.begin() + countPinned(B),
             [&](const Part &X, const Part &Y) { return isSame(G, X, Y); });
}

/// Takes the head out of \p D, and so past the markers before it.
static Part takeHead(Sequence &D) {
  auto Head = D.Parts.begin() + D.head();
  for (Part &Passing : llvm::make_range(D.Parts.begin(), Head)) {
    ++Passing.Mark.Back;
    if (Passing.is(MarkerKind::Action))
      Passing.Mark.Symbols.push_back(Item::of(*Head->Written));
  }
  Part Taken = *Head;
  D.Parts.erase(Head);
  return Taken;
}

/// Moves to the prefix the markers that all rests start with, which include the
/// pinned ones.
static void shareMarkers(const Grammar &G, Branch &B) {
  const std::deque<Part> &First = B.Rests.front().Parts;
  auto Agrees = [&](const Sequence &D) {
    return isSame(G, First.front(), D.Parts.front());
  };
  while (!First.front().reads() && llvm::all_of(B.Rests, Agrees)) {
    Part &Shared = B.Prefix.Parts.emplace_back(First.front());
    for (Sequence &Rest : B.Rests) {
      if (Shared.IsShareable)
        involve(Shared.Mark, Rest.Owner);
      Rest.Parts.pop_front();
    }
  }
}

/// Moves the head that all rests share to the prefix. If it ends one of them,
/// that one's precedence holds for all: yacc has them in one state.
static void shareHead(Branch &B) {
  std::optional<Part> Shared;
  for (Sequence &Rest : B.Rests) {
    Part Head = takeHead(Rest);
    if (!Shared)
      Shared = Head;
    if (!Shared->Ending) {
      Shared->Ending = Head.Ending;
      Shared->IsLimited = Head.IsLimited;
    }
  }
  B.Prefix.Parts.push_back(*Shared);
}

static Branch merge(const Grammar &G, std::vector<Sequence> Alike) {
  if (Alike.size() == 1)
    return {std::move(Alike.front()), {}};

  const Sequence &First = Alike.front();
  Branch B{{{}, {}, First.Where, First.Binds, First.Owner}, std::move(Alike)};
  auto StartsLikeFirst = [&](const Sequence &D) {
    return startAlike(G, B.Rests.front(), D);
  };
  do {
    shareMarkers(G, B);
    shareHead(B);
  } while (llvm::all_of(B.Rests, StartsLikeFirst));

  // The longer reading wins, as a shift does in yacc.
  std::stable_partition(B.Rests.begin(), B.Rests.end(),
                        [](const Sequence &D) { return D.reads(); });
  return B;
}

/// Sorts \p Sequences into classes that start alike, in order of first member.
static std::vector<std::vector<Sequence>>
classify(const Grammar &G, std::vector<Sequence> Sequences) {
  std::vector<std::vector<Sequence>> Classes;
  std::map<std::pair<TerminalId, RuleId>, std::vector<std::size_t>> ByHead;
  for (Sequence &D : Sequences) {
    std::size_t Class = Classes.size();
    if (D.reads() && D.When.empty()) {
      const Element &Head = *D.Parts[D.head()].Written;
      std::vector<std::size_t> &Candidates = ByHead[{Head.Term, Head.Rule}];
      auto Found = llvm::find_if(Candidates, [&](std::size_t C) {
        return startAlike(G, Classes[C].front(), D);
      });
      if (Found == Candidates.end())
        Candidates.push_back(Class);
      else
        Class = *Found;
    }
    if (Class == Classes.size())
      Classes.emplace_back();
    Classes[Class].push_back(std::move(D));
  }
  return Classes;
}

std::vector<Branch> transform::factor(const Grammar &G,
                                      std::vector<Sequence> Sequences) {
  std::vector<Branch> Branches;
  for (std::vector<Sequence> &Alike : classify(G, std::move(Sequences)))
    Branches.push_back(merge(G, std::move(Alike)));
  return Branches;
}
