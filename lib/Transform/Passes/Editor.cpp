//===- Editor.cpp - The edits that the passes share -----------------------===//

#include "Editor.h"

#include "llgen/Grammar/Limits.h"
#include "llgen/Grammar/Spelling.h"

#include "llvm/ADT/StringExtras.h"

namespace llgen::passes {

Element callTo(RuleId R) {
  Element Call;
  Call.What = Element::Kind::Rule;
  Call.Rule = R;
  return Call;
}

Alternative splice(Alternative Alt, std::size_t At, const Sequence &With) {
  Alt.Elements.insert(Alt.Elements.erase(Alt.Elements.begin() + At),
                      With.begin(), With.end());
  return Alt;
}

Choice distribute(const Alternative &Alt, std::size_t At, const Choice &Parts) {
  Choice Result;
  for (const Alternative &Part : Parts) {
    Alternative &New = Result.emplace_back(splice(Alt, At, Part.Elements));
    if (New.When.empty())
      New.When = Part.When;
    if (!New.Prec && Part.Prec) {
      New.Prec = Part.Prec;
      New.PrecName = Part.PrecName;
    }
  }
  return Result;
}

static std::string keyOf(const Guard &When) {
  std::string Key;
  for (const Condition &Test : When) {
    Key += Test.keyword() + llvm::utostr(Test.Predicate);
    for (const PeekSet &Set : Test.Window) {
      for (TerminalId T : Set.Terminals)
        Key += "t" + llvm::utostr(index(T));
      for (RuleId R : Set.Rules)
        Key += "r" + llvm::utostr(index(R));
      Key += '?';
    }
  }
  return Key;
}

std::string keyOf(const Element &E, bool WithLabels) {
  if (E.What == Element::Kind::Action)
    return "";
  std::string Key;
  for (unsigned Field : {unsigned(E.What), index(E.Term), index(E.Rule), E.Code,
                         unsigned(E.Times), unsigned(E.IsLazy),
                         index(E.Separator.value_or(EndTerminal)),
                         WithLabels && E.Label ? *E.Label + 1 : 0})
    Key += llvm::utostr(Field) + ",";
  Key += spellBans(E);
  for (const Alternative &Alt : E.Alternatives) {
    Key += "(" + keyOf(Alt.When);
    for (const Element &Inner : Alt.Elements)
      Key += keyOf(Inner, WithLabels);
    Key += Alt.PrecName + ")";
  }
  return Key;
}

bool hasPrecedence(const Grammar &G, const Alternative &Alt) {
  return Alt.Prec || llvm::any_of(Alt.Elements, [&](const Element &E) {
           return (E.What == Element::Kind::Terminal &&
                   G.Terminals[E.Term].Prec) ||
                  llvm::any_of(E.Alternatives, [&](const Alternative &Inner) {
                    return hasPrecedence(G, Inner);
                  });
         });
}

bool derives(const Element &E, Goal Wanted, const RuleSet &Known) {
  if (E.What == Element::Kind::Terminal)
    return Wanted == Goal::AnyString;
  if (E.What == Element::Kind::Rule)
    return Known[E.Rule];
  if (E.What == Element::Kind::Eof)
    return Wanted != Goal::EmptyWithoutEof;
  return !isGroup(E) || isOptional(E) ||
         llvm::any_of(E.Alternatives, [&](const Alternative &Alt) {
           return derives(Alt, Wanted, Known);
         });
}

bool derives(const Alternative &Alt, Goal Wanted, const RuleSet &Known) {
  return llvm::all_of(Alt.Elements, [&](const Element &E) {
    return derives(E, Wanted, Known);
  });
}

RuleSet rulesThatDerive(const Grammar &G, Goal Wanted) {
  using Site = std::pair<RuleId, const Alternative *>;
  IndexedVector<RuleId, std::vector<Site>> Callers(G.Rules.size());
  std::vector<Site> Work;
  for (RuleId R : G.Rules.ids())
    for (const Alternative &Alt : G.Rules[R].Alternatives) {
      llvm::ArrayRef<Alternative> One(Alt);
      forEachRule(One, [&](RuleId To) { Callers[To].emplace_back(R, &Alt); });
      Work.emplace_back(R, &Alt);
    }
  RuleSet Known(G.Rules.size());
  while (!Work.empty()) {
    auto [R, Alt] = Work.back();
    Work.pop_back();
    if (!Known[R] && derives(*Alt, Wanted, Known)) {
      Known[R] = true;
      llvm::append_range(Work, Callers[R]);
    }
  }
  return Known;
}

RuleSet rulesReachedFrom(const Grammar &G, std::vector<RuleId> Roots) {
  RuleSet Reached(G.Rules.size());
  while (!Roots.empty()) {
    RuleId R = Roots.back();
    Roots.pop_back();
    if (!std::exchange(Reached[R], true))
      forEachRule(G.Rules[R].Alternatives,
                  [&](RuleId To) { Roots.push_back(To); });
  }
  return Reached;
}

Editor::Editor(Grammar &G, Reporter &Report) : G(G), Report(Report) {
  for (RuleId R : G.Rules.ids()) {
    Owners.add(R);
    Names.insert(G.Rules[R].Name);
    forEachAlternative(G.Rules[R].Alternatives, [&](const Alternative &Alt) {
      Names.insert(Alt.PrecName);
      Names.insert(Alt.Name);
      for (const Element &E : Alt.Elements)
        for (const Ban &Entry : E.Bans)
          Banned.insert(Entry.Name);
    });
  }
  for (const Terminal &T : G.Terminals)
    Names.insert(T.spelling());
}

void Editor::touch(RuleId First) {
  Changed = true;
  // Arguments are C++ too. A rule that loses them loses its parameters, and so
  // the actions that read those.
  for (std::vector<RuleId> Work = {First}; !Work.empty();) {
    Rule &R = G.Rules[Work.back()];
    bool Lost = Work.back() != First;
    Work.pop_back();
    forEachAlternative(R.Alternatives, [&](Alternative &Alt) {
      llvm::erase_if(Alt.Elements, [&](const Element &E) {
        Lost |= E.What == Element::Kind::Action;
        return E.What == Element::Kind::Action;
      });
      for (Element &E : Alt.Elements) {
        if (E.Arguments &&
            !std::exchange(G.Rules[E.Rule].Parameters, {}).empty())
          Work.push_back(E.Rule);
        E.Arguments.reset();
      }
    });
    if (Lost)
      Report.warning("dropped-actions", R.Where,
                     "the actions and arguments of '" + R.Name +
                         "' are dropped, since they do not fit the new rules");
  }
}

std::string Editor::uniqueName(const std::string &Stem) {
  std::string Name = Stem;
  while (!Names.insert(Name).second)
    Name = Stem + llvm::utostr(++Numbers[Stem] + 1);
  return Name;
}

/// `Expr` gets `ExprTail`, and `expr` gets `expr_tail`.
RuleId Editor::addHelper(RuleId Owner, std::string Stem,
                         llvm::StringRef Suffix) {
  const std::string &Style = G.Rules[Owners[Owner]].Name;
  Stem += llvm::StringRef(Style).lower() == Style ? "_" + Suffix.lower()
                                                  : Suffix.str();
  Rule Helper;
  Helper.Name = uniqueName(identifierOf(Stem));
  Helper.Where = G.Rules[Owner].Where;
  Owners.add(Owners[Owner]);
  return G.Rules.add(std::move(Helper));
}

static bool hasEmptySet(const Condition &Test) {
  return llvm::any_of(Test.Window, [](const PeekSet &Set) {
    return Set.Rules.empty() && Set.Terminals.empty();
  });
}

void Editor::prune(RuleId R, const RuleSet &Productive) {
  auto IsDead = [&](Alternative &Alt) {
    for (Condition &Test : Alt.When)
      for (PeekSet &Set : Test.Window)
        llvm::erase_if(Set.Rules, [&](RuleId To) { return !Productive[To]; });
    // With an empty set, a %not always holds, and a %peek never does.
    llvm::erase_if(Alt.When, [](const Condition &Test) {
      return Test.isNot() && hasEmptySet(Test);
    });
    return !derives(Alt, Goal::AnyString, Productive) ||
           llvm::any_of(Alt.When, hasEmptySet);
  };
  auto Filter = [&](Choice &Alternatives) {
    Choice Live;
    for (Alternative &Alt : Alternatives)
      if (!IsDead(Alt))
        Live.push_back(std::move(Alt));
    Alternatives = std::move(Live);
  };
  Filter(G.Rules[R].Alternatives);
  bool LostGroup = false;
  forEachAlternative(G.Rules[R].Alternatives, [&](Alternative &Alt) {
    for (Element &E : Alt.Elements)
      Filter(E.Alternatives);
    llvm::erase_if(Alt.Elements, [&](const Element &E) {
      bool IsLost = isGroup(E) && E.Alternatives.empty() && isOptional(E);
      LostGroup |= IsLost;
      return IsLost;
    });
  });
  if (LostGroup)
    touch(R);
}

bool Editor::removeUnproductive() {
  // A %peek that can no longer hold may make more rules unproductive.
  for (RuleSet Before(G.Rules.size(), true);;) {
    RuleSet Productive = rulesThatDerive(G, Goal::AnyString);
    if (Productive == Before)
      return true;
    for (RuleId R : G.Starts)
      if (!Productive[R]) {
        Report.error("empty-language", G.Rules[R].Where,
                     "start rule '" + G.Rules[R].Name +
                         "' derives no sentence");
        return false;
      }
    for (RuleId R : G.Rules.ids()) {
      if (Before[R] && !Productive[R] && !isHelper(R))
        Report.warning("removed-rule", G.Rules[R].Where,
                       "removed '" + G.Rules[R].Name +
                           "', which derives no string");
      prune(R, Productive);
    }
    Before = std::move(Productive);
  }
}

bool Editor::reportTooLarge(RuleId R, std::size_t Limit) {
  const Rule &Written = G.Rules[Owners[R]];
  Report.error(RewriteLimitCode, Written.Where,
               "rewriting '" + Written.Name +
                   "' makes the grammar too large, at more than " +
                   llvm::Twine(Limit) + " symbols");
  return false;
}

/// A pass may split an alternative into several, and no two may share a name. A
/// ban then lists all that have come of its name, which may be none.
void Editor::renameCopies() {
  llvm::StringMap<std::vector<std::string>> Heirs;
  for (Rule &R : G.Rules) {
    Heirs[R.Name] = {R.Name};
    for (Alternative &Alt : R.Alternatives) {
      if (Alt.Name.empty())
        continue;
      std::vector<std::string> &Copies = Heirs[Alt.Name];
      if (!Copies.empty())
        Alt.Name = uniqueName(Alt.Name);
      Copies.push_back(Alt.Name);
    }
  }
  for (Rule &R : G.Rules)
    forEachElement(R.Alternatives, [&](Element &E) {
      for (const Ban &Entry : std::exchange(E.Bans, {}))
        for (const std::string &Name : Heirs[Entry.Name])
          E.Bans.push_back({Name, Entry.Where, Entry.IsLifted});
    });
}

void Editor::dissolveTemplates() {
  G.Templates.clear();
  llvm::StringMap<std::string> Renamed;
  for (Rule &R : G.Rules)
    if (R.isInstance()) {
      std::string &Plain = Renamed[R.Name];
      R.Name = Plain = uniqueName(identifierOf(R.Name));
    }
  for (Rule &R : G.Rules)
    forEachElement(R.Alternatives, [&](Element &E) {
      for (Ban &Entry : E.Bans)
        if (auto Found = Renamed.find(Entry.Name); Found != Renamed.end())
          Entry.Name = Found->second;
    });
}

void Editor::dropExpects() {
  if (std::exchange(G.ExpectedConflicts, std::nullopt))
    Report.warning("dropped-expect", G.ExpectWhere,
                   "%expect is dropped, since the new rules may have another "
                   "number of conflicts");
  for (const AcceptedConflict &Entry : std::exchange(G.AcceptedConflicts, {}))
    Report.warning("dropped-expect", Entry.Where,
                   "%expect of this token is dropped, since its conflict may "
                   "now be in another rule");
}

bool Editor::finish() {
  std::vector<RuleId> Order;
  for (RuleId R : G.Rules.ids())
    if (!G.Rules[R].Alternatives.empty())
      Order.push_back(R);
  llvm::stable_sort(Order,
                    [&](RuleId A, RuleId B) { return Owners[A] < Owners[B]; });

  for (Rule &R : G.Rules)
    forEachElement(R.Alternatives, [&](Element &E) {
      if (E.Arguments && G.Rules[E.Rule].Parameters.empty())
        E.Arguments.reset();
    });
  IndexedVector<RuleId, RuleId> Renamed(G.Rules.size());
  IndexedVector<RuleId, Rule> Rules;
  for (RuleId R : Order)
    Renamed[R] = Rules.add(std::move(G.Rules[R]));
  unsigned NumAlternatives = 0;
  for (Rule &R : Rules) {
    forEachRule(R.Alternatives, [&](RuleId &To) { To = Renamed[To]; });
    R.FirstAlternative = NumAlternatives;
    NumAlternatives += R.Alternatives.size();
  }
  for (RuleId &R : G.Starts)
    R = Renamed[R];
  Changed |= Rules.size() != G.Rules.size();
  G.Rules = std::move(Rules);

  if (Changed || G.Templates.empty())
    renameCopies();
  if (Changed) {
    dissolveTemplates();
    dropExpects();
  }

  Reporter Counts;
  bool Fits = limits::checkCounts(G, Counts);
  for (const Diagnostic &D : Counts.Diagnostics)
    Report.error(RewriteLimitCode, D.Where, "once rewritten, " + D.Message);
  return Fits;
}

} // namespace llgen::passes
