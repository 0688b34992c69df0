//===- Needs.cpp - What a grammar's actions need kept ---------------------===//

#include "Needs.h"

#include "llgen/Grammar/Components.h"

using namespace llgen;
using namespace llgen::cpp;

static bool hasAction(const Alternative &Alt) {
  return llvm::any_of(Alt.Elements, [](const Element &E) {
    return E.What == Element::Kind::Action ||
           llvm::any_of(E.Alternatives, hasAction);
  });
}

const Element *cpp::lastAction(const Alternative &Alt) {
  if (Alt.Elements.empty() || Alt.Elements.back().What != Element::Kind::Action)
    return nullptr;
  return &Alt.Elements.back();
}

const Element *cpp::inheritedBy(const Alternative &Alt, RuleId R,
                                const TypeNumbers &Types) {
  auto First = llvm::find_if(Alt.Elements, [](const Element &E) {
    return E.isSymbol() || E.What == Element::Kind::Group;
  });
  if (!Types.Value[R] || First == Alt.Elements.end() || !Types.of(*First) ||
      hasAction(Alt))
    return nullptr;
  return &*First;
}

namespace {

struct NeedFinder {
  void visit(const Alternative &Alt, bool IsTop);
  void visit(const Binding &Use, const Element &User, const Alternative &Alt,
             bool IsTop);
  /// Comes after all alternatives.
  void visit(const Marker &M);

  const BoundGrammar &Bound;
  CodeNeeds &Needs;
  RuleId Current{};
};

} // namespace

void NeedFinder::visit(const Alternative &Alt, bool IsTop) {
  for (const Element &E : Alt.Elements) {
    Needs.HasCommit |= E.What == Element::Kind::Commit;
    if (const BoundCode *Code = Bound.codeOf(E))
      for (const Binding &Use : Code->Bindings)
        visit(Use, E, Alt, IsTop);
    for (const Alternative &Inner : E.Alternatives)
      visit(Inner, /*IsTop=*/false);
  }
  const Element *First =
      IsTop ? inheritedBy(Alt, Current, Bound.Types) : nullptr;
  if (First && isToken(*First) && Alt.Elements.size() > 1)
    Needs.Pushed.set(index(First->Term));
}

void NeedFinder::visit(const Binding &Use, const Element &User,
                       const Alternative &Alt, bool IsTop) {
  bool IsLast = &User == lastAction(Alt);
  if (Use.What == Binding::Kind::Result) {
    Needs.Rules[Current].TracksRange |= Use.IsRange;
    Needs.Rules[Current].EarlyResult |= !Use.IsRange && !(IsTop && IsLast);
  }
  if (Use.What != Binding::Kind::Symbol)
    return;
  if (isToken(*Use.Symbol)) {
    // A token that is read at once, and never again, needs no place.
    if (!IsLast || Use.Symbol + 1 != &User)
      Needs.Pushed.set(index(Use.Symbol->Term));
  } else if (Use.IsRange) {
    RuleNeeds &Callee = Needs.Rules[Use.Symbol->Rule];
    Callee.TracksRange = Callee.KeepsRange = true;
  }
}

void NeedFinder::visit(const Marker &M) {
  if (M.Kind == MarkerKind::Reopen)
    Needs.Rules[RuleId{M.Arg}].KeepsRange =
        Needs.Rules[RuleId{M.Arg}].TracksRange;
  if (M.Kind != MarkerKind::Action || !M.Back)
    return;
  for (const Binding &Use : Bound.Actions[M.Arg].Bindings) {
    if (Use.What == Binding::Kind::Next)
      Needs.Pushed.set(M.Symbols.front().Value);
    if (Use.What == Binding::Kind::Result && Use.IsRange)
      Needs.MaxRangeBack = std::max(Needs.MaxRangeBack, M.Back);
  }
}

/// A marker does the same whichever rule it opens, and a Reopen starts its
/// range at that of the first child. So the rules that one marker involves all
/// have a range, or none has.
static void shareRanges(const BNF &Lowered, CodeNeeds &Needs) {
  IndexedVector<RuleId, std::vector<RuleId>> Involved(Needs.Rules.size());
  for (const Marker &M : Lowered.Markers)
    if (M.Kind == MarkerKind::Open || M.Kind == MarkerKind::Reopen)
      for (Item Other : M.Symbols) {
        Involved[RuleId{M.Arg}].push_back(RuleId{Other.Value});
        Involved[RuleId{Other.Value}].push_back(RuleId{M.Arg});
      }
  for (const std::vector<RuleId> &Rules : findComponents(Involved).Members)
    if (Rules.size() > 1 && llvm::any_of(Rules, [&](RuleId R) {
          return Needs.Rules[R].TracksRange;
        }))
      for (RuleId R : Rules)
        Needs.Rules[R].TracksRange = Needs.Rules[R].KeepsRange = true;
}

CodeNeeds cpp::findNeeds(const Grammar &G, const BNF &Lowered,
                         const BoundGrammar &Bound) {
  CodeNeeds Needs;
  Needs.Rules.resize(G.Rules.size());
  Needs.Pushed.resize(G.Terminals.size());
  NeedFinder Finder{Bound, Needs};
  for (RuleId R : G.Rules.ids()) {
    Finder.Current = R;
    for (const Alternative &Alt : G.Rules[R].Alternatives)
      Finder.visit(Alt, /*IsTop=*/true);
  }
  shareRanges(Lowered, Needs);
  for (const Marker &M : Lowered.Markers)
    Finder.visit(M);
  Needs.HasRanges = llvm::any_of(
      Needs.Rules, [](const RuleNeeds &R) { return R.TracksRange; });
  return Needs;
}
