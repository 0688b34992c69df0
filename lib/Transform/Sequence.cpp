//===- Sequence.cpp - An alternative on its way to a production -----------===//

#include "Sequence.h"

using namespace llgen;
using namespace llgen::transform;

std::size_t Sequence::head() const {
  return llvm::find_if(Parts, [](const Part &S) { return S.reads(); }) -
         Parts.begin();
}

bool transform::isOptional(const Element &E) {
  return E.What == Element::Kind::Group &&
         (E.Times == Element::Repeat::Optional ||
          E.Times == Element::Repeat::Star);
}

bool transform::isLoop(const Element &E) {
  return E.Times == Element::Repeat::Star || E.Times == Element::Repeat::Plus;
}

bool Part::isOptional() const {
  return IsLaterRounds || (Written && transform::isOptional(*Written));
}

static Sequence expandElements(const Alternative &A, RuleId Owner) {
  Sequence D{{}, A.When, A.Where, {A.Prec, A.Prec.has_value()}, Owner};
  for (const Element &E : A.Elements) {
    D.Parts.push_back(E.What == Element::Kind::Action
                          ? Part::of(MarkerKind::Action, E.Code)
                          : Part::of(E));
    if (E.Label)
      D.Parts.push_back(Part::of(MarkerKind::Label, *E.Label));
  }
  return D;
}

std::vector<Sequence> transform::expandRule(const Grammar &G, RuleId R) {
  std::vector<Sequence> Sequences;
  unsigned Number = G.Rules[R].FirstAlternative;
  for (const Alternative &A : G.Rules[R].Alternatives) {
    Sequence &D = Sequences.emplace_back(expandElements(A, R));
    D.Parts.push_front(Part::of(MarkerKind::Open, index(R)));
    D.Parts.push_back(Part::of(MarkerKind::Close, Number++));
  }
  return Sequences;
}

Marker transform::popOf(std::vector<Item> Symbols) {
  unsigned Count = Symbols.size();
  return {MarkerKind::Pop, Count, 0, std::move(Symbols)};
}

void transform::involve(Marker &M, RuleId R) {
  auto At = llvm::partition_point(
      M.Symbols, [&](Item Other) { return Other.Value < index(R); });
  if (index(R) != M.Arg && (At == M.Symbols.end() || At->Value != index(R)))
    M.Symbols.insert(At, {Item::Kind::Nonterminal, index(R)});
}

Sequence transform::expandMember(const Alternative &A, RuleId Owner) {
  Sequence D = expandElements(A, Owner);
  std::vector<Item> Symbols;
  for (const Element &E : A.Elements)
    if (E.isSymbol())
      Symbols.push_back(Item::of(E));
  if (!Symbols.empty())
    D.Parts.push_back({nullptr, popOf(std::move(Symbols)), {}});
  return D;
}

bool transform::isUnguardedGroup(const Element &E) {
  return E.What == Element::Kind::Group &&
         llvm::all_of(E.Alternatives,
                      [](const Alternative &A) { return A.When.empty(); });
}

std::vector<Sequence> transform::distribute(const Sequence &D) {
  std::size_t Head = D.head();
  if (Head == D.Parts.size() || D.Parts[Head].IsLaterRounds ||
      !isUnguardedGroup(*D.Parts[Head].Written))
    return {};
  const Element &Group = *D.Parts[Head].Written;

  Sequence Without = D;
  Without.Parts.erase(Without.Parts.begin() + Head);
  std::vector<Sequence> Result;
  for (const Alternative &A : Group.Alternatives) {
    Sequence Member = expandMember(A, D.Owner);
    if (isLoop(Group))
      Member.Parts.emplace_back(Part::of(Group)).IsLaterRounds = true;
    Sequence &With = Result.emplace_back(Without);
    With.Parts.insert(With.Parts.begin() + Head, Member.Parts.begin(),
                      Member.Parts.end());
    With.Where = Member.Where;
    if (Member.Binds.IsExplicit)
      With.Binds = Member.Binds;
  }
  if (isOptional(Group))
    Result.insert(Group.IsLazy ? Result.begin() : Result.end(),
                  std::move(Without));
  return Result;
}

/// The precedence in force after \p E, given the one before. A group that must
/// match counts if its alternatives agree, and leaves none if they do not.
static std::optional<Precedence>
precedenceAfter(const Grammar &G, const Element &E,
                const std::optional<Precedence> &Before) {
  if (E.What == Element::Kind::Terminal && G.Terminals[E.Term].Prec)
    return G.Terminals[E.Term].Prec;
  if (E.What != Element::Kind::Group || isOptional(E))
    return Before;

  std::optional<Precedence> Agreed;
  for (const Alternative &A : E.Alternatives) {
    std::optional<Precedence> After = Before;
    for (const Element &Inner : A.Elements)
      After = precedenceAfter(G, Inner, After);
    if (A.Prec)
      After = A.Prec;
    if (!After || (Agreed && Agreed->Level != After->Level))
      return std::nullopt;
    Agreed = After;
  }
  return Agreed;
}

/// The index of the first part after which nothing need be read.
static std::size_t firstEnding(const Sequence &D) {
  for (std::size_t I = D.Parts.size(); I-- > 0;)
    if (D.Parts[I].reads() && !D.Parts[I].isOptional())
      return I;
  return 0;
}

void transform::bind(const Grammar &G, Sequence &D,
                     const std::optional<Binding> &Outer) {
  if (Outer && !D.Binds.IsExplicit)
    D.Binds = *Outer;
  std::size_t Ends = Outer ? firstEnding(D) : D.Parts.size();
  for (std::size_t I = 0; I != D.Parts.size(); ++I) {
    Part &S = D.Parts[I];
    if (!S.reads())
      continue;
    if (I >= Ends)
      S.Ending = D.Binds;
    if (!D.Binds.IsExplicit && !S.IsLaterRounds)
      D.Binds.Prec = precedenceAfter(G, *S.Written, D.Binds.Prec);
  }
}
