//===- Separators.cpp - The marks that only part and end things -----------===//
//
// A separator says nothing, so it is the cheapest token to make up, and it is
// written against the token before. It is known by its uses, not by its
// spelling. At least half of them must part the items of a list or end
// something:
//
//   Item ** ","      Item ( "," Item )*      List "," Item      "goto" name ";"
//
// The `+` of `Term ( "+" Term )*` has that shape too, but stands between the
// operands of an expression.
//
//===----------------------------------------------------------------------===//

#include "Builders.h"

#include "llgen/Grammar/Components.h"

#include <map>

using namespace llgen;

namespace {
/// Languages have one mark for lists and one for statements, if that.
constexpr std::size_t MaxSeparators = 2;

class SeparatorFinder {
public:
  SeparatorFinder(const Grammar &G, const Spellings &Fixed,
                  const std::set<TerminalId> &Brackets)
      : G(G), Fixed(Fixed), Brackets(Brackets) {}

  std::set<TerminalId> run();

private:
  struct Uses {
    unsigned Parting = 0, Other = 0;
    /// Whether it follows a `**` or a `++`, which makes it cheap in any case.
    bool IsDeclared = false;
  };

  bool isMark(TerminalId T) const {
    return Fixed[T] && !hasLetter(*Fixed[T]) && !Brackets.count(T);
  }
  void findExpressions();
  bool isOperand(const Element *E, RuleId In) const {
    return E->What == Element::Kind::Rule && IsExpression[In] &&
           Cycles.Of[E->Rule] == Cycles.Of[In];
  }
  void count(const Alternative &A, RuleId In, const Element *Group,
             const Element *Before, bool IsLast);
  std::vector<TerminalId> terminalsOf(const Element *E) const;
  void note(TerminalId T, bool Parts) {
    if (isMark(T))
      ++(Parts ? Counts[T].Parting : Counts[T].Other);
  }

  const Grammar &G;
  const Spellings &Fixed;
  const std::set<TerminalId> &Brackets;
  Components<RuleId> Cycles;
  IndexedVector<RuleId, bool> IsExpression;
  std::map<TerminalId, Uses> Counts;
};
} // namespace

Sequence llgen::partsOf(const Alternative &A) {
  Sequence Parts;
  for (const Element &E : A.Elements)
    if (E.What == Element::Kind::Group || E.isSymbol())
      Parts.push_back(&E);
  return Parts;
}

/// Calls \p Visit on each alternative that can start one of \p Alternatives,
/// with each of its parts that can come first.
template <typename Fn>
static void forEachStart(const std::vector<Alternative> &Alternatives,
                         Fn &&Visit) {
  for (const Alternative &A : Alternatives) {
    Sequence Parts = partsOf(A);
    for (const Element *E : Parts) {
      Visit(Parts, E);
      forEachStart(E->Alternatives, Visit);
      if (E->Times == Element::Repeat::Once ||
          E->Times == Element::Repeat::Plus)
        break;
    }
  }
}

/// The rules of an expression start with one another, down to a primary that
/// has the first of them in brackets. Brackets that may be empty hold a list.
void SeparatorFinder::findExpressions() {
  IndexedVector<RuleId, std::vector<RuleId>> Graph(G.Rules.size());
  std::vector<std::pair<RuleId, RuleId>> Parentheses;
  auto IsBracket = [&](const Element *E) {
    return E->What == Element::Kind::Terminal && Brackets.count(E->Term);
  };
  for (RuleId R : G.Rules.ids()) {

    std::set<TerminalId> MayBeEmpty;
    std::vector<Sequence> Enclosing;
    forEachStart(G.Rules[R].Alternatives, [&](const Sequence &Parts,
                                              const Element *First) {
      if (First->What == Element::Kind::Rule)
        Graph[R].push_back(First->Rule);
      if (Parts.size() < 2 || !IsBracket(Parts[0]) || !IsBracket(Parts.back()))
        return;
      if (Parts.size() == 2)
        MayBeEmpty.insert(Parts[0]->Term);
      else if (Parts.size() == 3 && Parts[1]->What == Element::Kind::Rule)
        Enclosing.push_back(Parts);
    });
    for (const Sequence &Parts : Enclosing)
      if (!MayBeEmpty.count(Parts[0]->Term)) {
        Graph[R].push_back(Parts[1]->Rule);
        Parentheses.emplace_back(R, Parts[1]->Rule);
      }
  }
  Cycles = findComponents(Graph);
  IsExpression.assign(G.Rules.size(), false);
  for (auto [Outer, Inner] : Parentheses)
    if (Cycles.Of[Outer] == Cycles.Of[Inner] && !IsExpression[Outer])
      for (RuleId R : Cycles.Members[Cycles.Of[Outer]])
        IsExpression[R] = true;
}

/// The terminals that \p E stands for, if it is a terminal, a choice of single
/// ones, or a rule that is such a choice.
std::vector<TerminalId> SeparatorFinder::terminalsOf(const Element *E) const {
  if (E->What == Element::Kind::Terminal)
    return {E->Term};
  if (E->Times != Element::Repeat::Once || E->isWildcard())
    return {};
  std::vector<TerminalId> Found;
  for (const Alternative &A :
       E->isSymbol() ? G.Rules[E->Rule].Alternatives : E->Alternatives) {
    Sequence Parts = partsOf(A);
    if (Parts.size() > 1 ||
        (Parts.size() == 1 && Parts[0]->What != Element::Kind::Terminal))
      return {};
    if (!Parts.empty())
      Found.push_back(Parts[0]->Term);
  }
  return Found;
}

/// Counts the uses in \p A, which is in the rule \p In. If it is an alternative
/// of a \p Group, then \p Before is the part before that group, if any.
/// \p IsLast tells whether nothing follows \p A in its rule or its round.
void SeparatorFinder::count(const Alternative &A, RuleId In,
                            const Element *Group, const Element *Before,
                            bool IsLast) {
  Sequence Parts = partsOf(A);
  bool IsRound = Group && (Group->Times == Element::Repeat::Star ||
                           Group->Times == Element::Repeat::Plus);
  auto Calls = [](const Element *E, RuleId R) {
    return E->What == Element::Kind::Rule && E->Rule == R;
  };
  for (std::size_t I = 0; I != Parts.size(); ++I) {
    const Element *E = Parts[I], *Left = I ? Parts[I - 1] : Before;
    std::vector<TerminalId> Marks = terminalsOf(E);
    if (Marks.empty())
      for (const Alternative &Inner : E->Alternatives)
        count(Inner, In, E, Left, (IsLast || IsRound) && I + 1 == Parts.size());
    if (E->Separator && isMark(*E->Separator)) {
      note(*E->Separator, true);
      Counts[*E->Separator].IsDeclared = true;
    }
    // A mark that stands alone may be anything.
    if (Marks.empty() || (Parts.size() == 1 && !Left))
      continue;
    const Element *Right = I + 1 == Parts.size() ? nullptr : Parts[I + 1];
    bool IsOperator =

        (Left && I < 2 && isOperand(Left, In) &&
         (!Right || isOperand(Right, In)) && (I || !IsRound || Right));
    bool IsInList = (!I && Right && Group && Group->Alternatives.size() == 1 &&
                     (IsRound || Calls(Right, In))) ||
                    (Right && Parts.size() == 3 && !IsExpression[In] &&
                     (Calls(Parts[0], In) || Calls(Parts[2], In)) && I < 2 &&
                     (!I || Right->What == Left->What)) ||
                    (Left && Right && Left->What == Element::Kind::Rule &&
                     Calls(Right, Left->Rule));
    bool Ends =
        !Right && (IsLast || IsRound) && (I || Group->Alternatives.size() == 1);
    // A choice at the end is more likely one of values or postfix operators.
    for (TerminalId T : Marks)
      note(T, !G.Terminals[T].Prec && !IsOperator &&
                  (IsInList || (Ends && Marks.size() == 1)));
  }
}

std::set<TerminalId> SeparatorFinder::run() {
  findExpressions();
  for (RuleId R : G.Rules.ids())
    for (const Alternative &A : G.Rules[R].Alternatives)
      count(A, R, nullptr, nullptr, /*IsLast=*/true);
  // What a line end implies ends a statement, whatever its other uses are.
  for (const ImpliedToken &Implied : G.Implied)
    if (isMark(Implied.Kind))
      Counts[Implied.Kind] = {
          Counts[Implied.Kind].Parting + Counts[Implied.Kind].Other + 1, 0};
  std::vector<std::pair<TerminalId, Uses>> Ranked;
  for (auto [T, Count] : Counts)
    if (Count.Parting && Count.Parting >= Count.Other)
      Ranked.emplace_back(T, Count);
  llvm::stable_sort(Ranked, [](const auto &A, const auto &B) {
    return std::pair(A.second.Parting + B.second.Other, !A.second.IsDeclared) >
           std::pair(B.second.Parting + A.second.Other, !B.second.IsDeclared);
  });
  std::set<TerminalId> Found;
  Ranked.resize(std::min<std::size_t>(Ranked.size(), MaxSeparators));
  for (auto [T, Count] : Ranked)
    Found.insert(T);
  return Found;
}

std::set<TerminalId>
llgen::findSeparators(const Grammar &G, const Spellings &Fixed,
                      const std::set<TerminalId> &Brackets) {
  return SeparatorFinder(G, Fixed, Brackets).run();
}
