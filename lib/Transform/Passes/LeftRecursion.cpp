//===- LeftRecursion.cpp - Removing left recursion ------------------------===//
//
// Paull's algorithm, as in Aho, Sethi and Ullman, "Compilers", 1986, applied to
// each cycle of rules on its own. The textbook first removes all empty rules.
// Here they stay, unless one hides a recursive call: then `X` is split into the
// empty string and `XNonempty`, which brings the call to the front.
//
//===----------------------------------------------------------------------===//

#include "Editor.h"
#include "llgen/Grammar/Components.h"

#include <map>

using namespace llgen;
using namespace llgen::passes;

namespace {

class RecursionRemover {
public:
  RecursionRemover(Grammar &G, Reporter &Report) : Edit(G, Report), G(G) {}

  bool run();

private:
  /// Rules that can all start one another, in ascending order.
  using Cycle = std::vector<RuleId>;

  /// Substitution can take exponential space, so its elements are counted.
  static constexpr std::size_t MaxElements = 200000;

  void classifyNewRules();
  bool isNullable(const Element &E);
  bool isSkippable(const Element &E);
  void addCorners(llvm::ArrayRef<Element> Elements, std::vector<RuleId> &Out);
  bool enters(llvm::ArrayRef<Element> Elements, const Cycle &Members);
  std::vector<Cycle> findCycles();
  void warnOfLosses(RuleId R);

  Choice withoutEmpty(RuleId Owner, Alternative Alt);
  RuleId nonemptyRule(RuleId R);
  void defineNonemptyRules();

  bool openGroups(RuleId R, const Cycle &Members);
  bool hidesCall(RuleId R, const Cycle &Members);
  void exposeCalls(const Cycle &Members);
  void substitute(RuleId R, const Cycle &Members);
  void removeImmediate(RuleId R);
  void breakCycle(const Cycle &Members);

  void charge(const Alternative &Alt);
  bool isTooLarge() const { return Spent > MaxElements; }

  Editor Edit;
  Grammar &G;
  RuleSet Nullable, Skippable;
  std::map<RuleId, RuleId> Nonempty;
  /// Keys of Nonempty whose rule has no alternatives yet.
  std::vector<RuleId> Undefined;
  llvm::StringSet<> Warned;
  std::size_t Spent = 0;
  bool LosesBans = false;
};

} // namespace

void RecursionRemover::charge(const Alternative &Alt) {
  llvm::ArrayRef<Alternative> One(Alt);
  forEachAlternative(One,
                     [&](const Alternative &A) { Spent += A.Elements.size(); });
}

/// No edit changes what a rule derives, so only new rules need a look. Each
/// calls older rules, or has an empty alternative.
void RecursionRemover::classifyNewRules() {
  std::uint32_t Known = Nullable.size();
  Nullable.resize(G.Rules.size());
  Skippable.resize(G.Rules.size());
  for (; Known != G.Rules.size(); ++Known)
    for (const Alternative &Alt : G.Rules[RuleId{Known}].Alternatives) {
      Nullable[RuleId{Known}] |= derives(Alt, Goal::EmptyString, Nullable);
      Skippable[RuleId{Known}] |=
          derives(Alt, Goal::EmptyWithoutEof, Skippable);
    }
}

bool RecursionRemover::isNullable(const Element &E) {
  classifyNewRules();
  return derives(E, Goal::EmptyString, Nullable);
}

bool RecursionRemover::isSkippable(const Element &E) {
  classifyNewRules();
  return derives(E, Goal::EmptyWithoutEof, Skippable);
}

void RecursionRemover::addCorners(llvm::ArrayRef<Element> Elements,
                                  std::vector<RuleId> &Out) {
  for (const Element &E : Elements) {
    if (E.What == Element::Kind::Rule)
      Out.push_back(E.Rule);
    for (const Alternative &Alt : E.Alternatives)
      addCorners(Alt.Elements, Out);
    if (!isNullable(E))
      return;
  }
}

bool RecursionRemover::enters(llvm::ArrayRef<Element> Elements,
                              const Cycle &Members) {
  std::vector<RuleId> Corners;
  addCorners(Elements, Corners);
  return llvm::any_of(Corners, [&](RuleId R) {
    return std::binary_search(Members.begin(), Members.end(), R);
  });
}

std::vector<RecursionRemover::Cycle> RecursionRemover::findCycles() {
  IndexedVector<RuleId, std::vector<RuleId>> Corners(G.Rules.size());
  for (RuleId R : G.Rules.ids())
    for (const Alternative &Alt : G.Rules[R].Alternatives)
      addCorners(Alt.Elements, Corners[R]);
  std::vector<Cycle> Cycles = findComponents(Corners).Members;
  llvm::erase_if(Cycles, [&](const Cycle &Members) {
    return Members.size() == 1 &&
           !llvm::is_contained(Corners[Members.front()], Members.front());
  });
  return Cycles;
}

void RecursionRemover::warnOfLosses(RuleId Id) {
  const Rule &R = G.Rules[Id];
  if (Edit.isHelper(Id) || !Warned.insert(R.Name).second)
    return;
  bool Binds = false, Tests = false, HasBans = Edit.isBanned(R.Name);
  forEachAlternative(R.Alternatives, [&](const Alternative &Alt) {
    Binds |= hasPrecedence(G, Alt) && !Alt.Elements.empty() &&
             Alt.Elements.back().What == Element::Kind::Rule;
    Tests |= !Alt.When.empty();
    HasBans |= Edit.isBanned(Alt.Name);
  });
  forEachElement(R.Alternatives, [&](const Element &E) {
    Tests |= E.What == Element::Kind::Now || E.What == Element::Kind::Commit ||
             E.What == Element::Kind::Gap;
    HasBans |= !E.Bans.empty();
  });
  LosesBans |= HasBans;
  if (HasBans)
    Edit.Report.error("lost-ban", R.Where,
                      "rewriting '" + R.Name +
                          "' could change what a %without or a %with means; "
                          "%lookahead auto takes left recursion as it is");
  if (Binds)
    Edit.Report.warning("lost-precedence", R.Where,
                        "precedence no longer groups the operators of '" +
                            R.Name +
                            "'; llgen takes direct left recursion as it is");
  if (Tests)
    Edit.Report.warning("moved-guard", R.Where,
                        "check the guards, %now and %commit of '" + R.Name +
                            "': rewriting may move or drop them");
}

/// Alternatives that derive all that \p Alt does but the empty string, and
/// whose first element cannot be empty.
Choice RecursionRemover::withoutEmpty(RuleId Owner, Alternative Alt) {
  Choice Result;
  while (!Alt.Elements.empty() && !isTooLarge()) {
    charge(Alt);
    Element Head = Alt.Elements.front();
    if (!isNullable(Head)) {
      Result.push_back(std::move(Alt));
      break;
    }
    // No token can come after a head that is empty only by way of an %eof.
    const bool IsLast = !isGroup(Head) && !isSkippable(Head);
    if (Head.What == Element::Kind::Rule) {
      Head.Rule = nonemptyRule(Head.Rule);
      Result.push_back(splice(Alt, 0, {Head}));
    }
    if (IsLast)
      break;
    Alt = splice(std::move(Alt), 0,
                 isGroup(Head) ? Edit.expand(Owner, Head) : Sequence());
  }
  return Result;
}

RuleId RecursionRemover::nonemptyRule(RuleId R) {
  auto [Entry, IsNew] = Nonempty.try_emplace(R);
  if (IsNew) {
    Entry->second = Edit.addHelper(R, G.Rules[R].Name, "Nonempty");
    Undefined.push_back(R);
  }
  return Entry->second;
}

void RecursionRemover::defineNonemptyRules() {
  while (!Undefined.empty()) {
    RuleId R = Undefined.back();
    Undefined.pop_back();
    Edit.touch(R);
    warnOfLosses(R);
    Choice Result;
    for (const Alternative &Alt : Choice(G.Rules[R].Alternatives))
      llvm::append_range(Result, withoutEmpty(R, Alt));
    G.Rules[Nonempty[R]].Alternatives = std::move(Result);
  }
}

/// Takes apart, by one level, the groups through which \p R enters the cycle.
/// Returns whether there were any.
bool RecursionRemover::openGroups(RuleId R, const Cycle &Members) {
  bool Found = false;
  Choice Result;
  for (const Alternative &Alt : Choice(G.Rules[R].Alternatives)) {
    auto Stop = llvm::find_if(Alt.Elements, [&](const Element &E) {
      return !isNullable(E) || (isGroup(E) && enters(E, Members));
    });
    if (Stop == Alt.Elements.end() || !isGroup(*Stop) ||
        !enters(*Stop, Members)) {
      Result.push_back(Alt);
      continue;
    }
    Found = true;
    std::size_t At = Stop - Alt.Elements.begin();
    Choice Parts = Stop->Alternatives;
    if (Stop->Times == Element::Repeat::Optional)
      Parts.emplace(Stop->IsLazy ? Parts.begin() : Parts.end());
    if (At != 0 || Stop->Times == Element::Repeat::Star ||
        Stop->Times == Element::Repeat::Plus) {
      Parts = Choice(1);
      Parts[0].Elements = Edit.expand(R, *Stop);
    }
    for (Alternative &New : distribute(Alt, At, Parts))
      charge(Result.emplace_back(std::move(New)));
  }
  G.Rules[R].Alternatives = std::move(Result);
  return Found;
}

bool RecursionRemover::hidesCall(RuleId R, const Cycle &Members) {
  return llvm::any_of(G.Rules[R].Alternatives, [&](const Alternative &Alt) {
    llvm::ArrayRef<Element> All = Alt.Elements;
    return !All.empty() && isNullable(All.front()) &&
           enters(All.drop_front(), Members);
  });
}

/// Leaves the cycle only rules and prefixes that cannot be empty.
void RecursionRemover::exposeCalls(const Cycle &Members) {
  for (RuleId R : Members) {
    Choice Result;
    if (isNullable(callTo(R))) {
      Result.resize(2);
      if (!isSkippable(callTo(R)))
        Result[1].Elements.emplace_back().What = Element::Kind::Eof;
      Result[0].Elements = {callTo(nonemptyRule(R))};
      defineNonemptyRules();
    } else {
      for (const Alternative &Alt : Choice(G.Rules[R].Alternatives))
        llvm::append_range(Result, enters(Alt.Elements, Members)
                                       ? withoutEmpty(R, Alt)
                                       : Choice{Alt});
    }
    G.Rules[R].Alternatives = std::move(Result);
  }
}

/// Replaces each earlier member that starts \p R with its alternatives.
void RecursionRemover::substitute(RuleId R, const Cycle &Members) {
  Choice Work = std::exchange(G.Rules[R].Alternatives, {});
  std::reverse(Work.begin(), Work.end());
  while (!Work.empty() && !isTooLarge()) {
    Alternative Alt = std::move(Work.back());
    Work.pop_back();
    const Element *Head = Alt.Elements.empty() ? nullptr : &Alt.Elements[0];
    if (!Head || Head->What != Element::Kind::Rule || Head->Rule >= R ||
        !enters(*Head, Members)) {
      G.Rules[R].Alternatives.push_back(std::move(Alt));
      continue;
    }
    Choice Parts = distribute(Alt, 0, G.Rules[Head->Rule].Alternatives);
    for (Alternative &Part : llvm::reverse(Parts))
      charge(Work.emplace_back(std::move(Part)));
  }
}

/// `A ::= A x | y` becomes `A ::= y ATail` and `ATail ::= x ATail | %empty`.
void RecursionRemover::removeImmediate(RuleId R) {
  Choice Seeds, Rounds;
  for (Alternative &Alt : Choice(G.Rules[R].Alternatives)) {
    if (Alt.Elements.empty() || !calls(Alt.Elements.front(), R)) {
      Seeds.push_back(std::move(Alt));
      continue;
    }
    Alternative Round = splice(std::move(Alt), 0, {});
    if (llvm::all_of(Round.Elements,
                     [&](const Element &E) { return isNullable(E); }))
      llvm::append_range(Rounds, withoutEmpty(R, std::move(Round)));
    else
      Rounds.push_back(std::move(Round));
  }
  if (Rounds.empty()) {
    G.Rules[R].Alternatives = std::move(Seeds);
    return;
  }
  // With only an empty seed, the rule is its own tail.
  bool IsList =
      Seeds.size() == 1 && Seeds[0].Elements.empty() && Seeds[0].When.empty();
  RuleId Tail = IsList ? R : Edit.addHelper(R, Edit.writtenName(R), "Tail");
  for (Alternative &Alt : llvm::concat<Alternative>(Seeds, Rounds))
    Alt.Elements.push_back(callTo(Tail));
  Rounds.emplace_back();
  G.Rules[R].Alternatives = std::move(Seeds);
  G.Rules[Tail].Alternatives = std::move(Rounds);
}

/// The first two steps only prepare a cycle, which the next round finds again.
void RecursionRemover::breakCycle(const Cycle &Members) {
  bool HadGroups = false;
  for (RuleId R : Members) {
    Edit.touch(R);
    warnOfLosses(R);
    HadGroups |= openGroups(R, Members);
  }
  if (HadGroups)
    return;
  if (llvm::any_of(Members, [&](RuleId R) { return hidesCall(R, Members); }))
    return exposeCalls(Members);
  for (RuleId R : Members) {
    substitute(R, Members);
    removeImmediate(R);
  }
}

bool RecursionRemover::run() {
  Nullable = rulesThatDerive(G, Goal::EmptyString);
  Skippable = rulesThatDerive(G, Goal::EmptyWithoutEof);
  std::vector<Cycle> Cycles = findCycles();
  if (Cycles.empty())
    return true;
  // Rules that were unreachable to begin with are not this pass's to remove.
  std::vector<RuleId> Roots = G.Starts;
  RuleSet Reached = rulesReachedFrom(G, Roots);
  for (RuleId R : G.Rules.ids())
    if (!Reached[R])
      Roots.push_back(R);

  for (; !Cycles.empty(); Cycles = findCycles())
    for (const Cycle &Members : Cycles) {
      breakCycle(Members);
      defineNonemptyRules();
      if (LosesBans)
        return false;
      if (isTooLarge())
        return Edit.reportTooLarge(Members.front(), MaxElements);
    }
  if (!Edit.removeUnproductive())
    return false;
  Reached = rulesReachedFrom(G, Roots);
  for (RuleId R : G.Rules.ids())
    if (!Reached[R])
      Edit.remove(R);
  return Edit.finish();
}

bool llgen::removeLeftRecursion(Grammar &G, Reporter &Report) {
  return RecursionRemover(G, Report).run();
}
