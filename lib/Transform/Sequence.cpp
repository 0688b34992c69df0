//===- Sequence.cpp - An alternative on its way to a production -----------===//

#include "Sequence.h"

using namespace llgen;
using namespace llgen::transform;

std::size_t Draft::head() const {
  return llvm::find_if(Steps, [](const Step &S) { return S.reads(); }) -
         Steps.begin();
}

bool transform::isOptional(const Element &E) {
  return E.What == Element::Kind::Group &&
         (E.Times == Element::Repeat::Optional ||
          E.Times == Element::Repeat::Star);
}

static Draft draftElements(const Alternative &A) {
  Draft D{{}, A.When, A.Where, {A.Prec, A.Prec.has_value()}};
  for (const Element &E : A.Elements) {
    D.Steps.push_back(E.What == Element::Kind::Action
                          ? Step::of(MarkerKind::Action, E.Code)
                          : Step::of(E));
    if (E.Label)
      D.Steps.push_back(Step::of(MarkerKind::Label, *E.Label));
  }
  return D;
}

std::vector<Draft> transform::draftRule(const Grammar &G, RuleId R) {
  std::vector<Draft> Drafts;
  unsigned Number = G.Rules[R].FirstAlternative;
  for (const Alternative &A : G.Rules[R].Alternatives) {
    Draft &D = Drafts.emplace_back(draftElements(A));
    D.Steps.push_front(Step::of(MarkerKind::Open, index(R)));
    D.Steps.push_back(Step::of(MarkerKind::Close, Number++));
  }
  return Drafts;
}

Marker transform::popOf(std::vector<Item> Symbols) {
  unsigned Count = Symbols.size();
  return {MarkerKind::Pop, Count, 0, std::move(Symbols)};
}

Draft transform::draftMember(const Alternative &A) {
  Draft D = draftElements(A);
  std::vector<Item> Symbols;
  for (const Element &E : A.Elements)
    if (E.isSymbol())
      Symbols.push_back(Item::of(E));
  if (!Symbols.empty())
    D.Steps.push_back({nullptr, popOf(std::move(Symbols)), {}});
  return D;
}

static bool isDistributable(const Element &E) {
  if (E.What != Element::Kind::Group || E.Times == Element::Repeat::Star ||
      E.Times == Element::Repeat::Plus)
    return false;
  return llvm::all_of(E.Alternatives,
                      [](const Alternative &A) { return A.When.empty(); });
}

std::vector<Draft> transform::distribute(const Draft &D) {
  std::size_t Head = D.head();
  if (Head == D.Steps.size() || !isDistributable(*D.Steps[Head].Written))
    return {};
  const Element &Group = *D.Steps[Head].Written;

  Draft Without = D;
  Without.Steps.erase(Without.Steps.begin() + Head);
  std::vector<Draft> Result;
  for (const Alternative &A : Group.Alternatives) {
    Draft Member = draftMember(A);
    Draft &With = Result.emplace_back(Without);
    With.Steps.insert(With.Steps.begin() + Head, Member.Steps.begin(),
                      Member.Steps.end());
    With.Where = Member.Where;
    if (Member.Binds.IsExplicit)
      With.Binds = Member.Binds;
  }
  if (isOptional(Group))
    Result.push_back(std::move(Without));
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

/// The index of the first step after which nothing need be read.
static std::size_t firstEnding(const Draft &D) {
  for (std::size_t I = D.Steps.size(); I-- > 0;)
    if (D.Steps[I].reads() && !isOptional(*D.Steps[I].Written))
      return I;
  return 0;
}

void transform::bind(const Grammar &G, Draft &D,
                     const std::optional<Binding> &Outer) {
  if (Outer && !D.Binds.IsExplicit)
    D.Binds = *Outer;
  std::size_t Ends = Outer ? firstEnding(D) : D.Steps.size();
  for (std::size_t I = 0; I != D.Steps.size(); ++I) {
    Step &S = D.Steps[I];
    if (!S.reads())
      continue;
    if (I >= Ends)
      S.Ending = D.Binds;
    if (!D.Binds.IsExplicit)
      D.Binds.Prec = precedenceAfter(G, *S.Written, D.Binds.Prec);
  }
}
