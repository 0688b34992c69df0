//===- ToBNF.cpp - Groups, options and loops to rules ---------------------===//

#include "Editor.h"

#include "llvm/ADT/StringExtras.h"

namespace llgen::passes {

using Repeat = Element::Repeat;

static Alternative alternativeOf(Sequence Elements) {
  Alternative Alt;
  Alt.Elements = std::move(Elements);
  return Alt;
}

static Element groupOf(Choice Alternatives, Repeat Times) {
  Element Group;
  Group.What = Element::Kind::Group;
  Group.Alternatives = std::move(Alternatives);
  Group.Times = Times;
  return Group;
}

static bool isPlainSequence(const Choice &Alternatives) {
  return Alternatives.size() == 1 && Alternatives[0].When.empty() &&
         !Alternatives[0].Prec && Alternatives[0].Name.empty();
}

/// A group of one word or one rule, perhaps with punctuation, is named after
/// it, and any other after its owner.
std::string Editor::stemFor(RuleId Owner, const Element &Group) const {
  std::vector<std::string> Words;
  forEachElement(Group.Alternatives, [&](const Element &E) {
    if (E.What == Element::Kind::Rule && !isHelper(E.Rule))
      Words.push_back(G.Rules[E.Rule].Name);
    if (E.What != Element::Kind::Terminal)
      return;
    const Terminal &T = G.Terminals[E.Term];
    if (!T.IsLiteral || llvm::all_of(T.Name, llvm::isAlpha))
      Words.push_back(T.Name);
  });
  const std::string &Own = G.Rules[Owners[Owner]].Name;
  if (Words.size() != 1)
    return Own;
  if (Own.front() != llvm::toLower(Own.front()))
    Words[0].front() = llvm::toUpper(Words[0].front());
  return Words[0];
}

/// The rule for a choice, an option or a loop with no separator.
RuleId Editor::helperFor(RuleId Owner, const Element &Group,
                         llvm::StringRef Suffix) {
  auto [Entry, IsNew] = Expanded.try_emplace(keyOf(Group, true));
  if (!IsNew)
    return Entry->second;
  RuleId Helper = Entry->second =
      addHelper(Owner, stemFor(Owner, Group), Suffix);
  Choice Alternatives = Group.Alternatives;
  if (Group.Times == Repeat::Star)
    for (Alternative &Alt : Alternatives)
      Alt.Elements.push_back(callTo(Helper));
  // The place of the way out keeps the group greedy or lazy.
  if (isOptional(Group))
    Alternatives.emplace(Group.IsLazy ? Alternatives.begin()
                                      : Alternatives.end());
  G.Rules[Helper].Alternatives = std::move(Alternatives);
  return Helper;
}

/// One round of \p Loop. It is written twice, so it must hold no further group.
Sequence Editor::roundOf(RuleId Owner, const Element &Loop) {
  if (isPlainSequence(Loop.Alternatives) &&
      llvm::none_of(Loop.Alternatives[0].Elements, isGroup))
    return Loop.Alternatives[0].Elements;
  return {callTo(
      helperFor(Owner, groupOf(Loop.Alternatives, Repeat::Once), "Item"))};
}

Sequence Editor::expand(RuleId Owner, const Element &Group) {
  if (Group.Times == Repeat::Once && isPlainSequence(Group.Alternatives))
    return Group.Alternatives[0].Elements;
  if (Group.Times == Repeat::Once)
    return {callTo(helperFor(Owner, Group, "Choice"))};
  if (Group.Times == Repeat::Optional)
    return {callTo(helperFor(Owner, Group, "Opt"))};
  if (Group.Times == Repeat::Star && !Group.Separator)
    return {callTo(helperFor(Owner, Group, "List"))};

  Sequence Result = roundOf(Owner, Group);
  Element More = groupOf({alternativeOf(Result)}, Repeat::Star);
  More.IsLazy = Group.IsLazy;
  if (Group.Separator) {
    Sequence &Round = More.Alternatives[0].Elements;
    Round.emplace(Round.begin())->Term = *Group.Separator;
  }
  Result.push_back(
      callTo(helperFor(Owner, More, Group.Separator ? "Tail" : "List")));
  if (Group.Times == Repeat::Plus)
    return Result;
  Element Maybe = groupOf({alternativeOf(Result)}, Repeat::Optional);
  return {callTo(helperFor(Owner, Maybe, "List"))};
}

/// Writes `E ("+" | "*") E` once for each operator, since a helper rule would
/// have no precedence.
static Choice splitOperators(const Grammar &G, RuleId R,
                             const Alternative &Alt) {
  const Sequence &All = Alt.Elements;
  if (All.size() < 2 || (!calls(All.front(), R) && !calls(All.back(), R)))
    return {Alt};
  std::size_t At = calls(All.front(), R);
  const Element &Group = All[At];
  if (!isGroup(Group) || Group.Times != Repeat::Once ||
      !hasPrecedence(G, alternativeOf({Group})) ||
      llvm::any_of(Group.Alternatives,
                   [](const Alternative &A) { return !A.When.empty(); }))
    return {Alt};
  return distribute(Alt, At, Group.Alternatives);
}

static void convertRule(Editor &Edit, RuleId R) {
  Edit.touch(R);
  Choice Written = Edit.G.Rules[R].Alternatives, Result;
  if (isPlainSequence(Written) && Written[0].Elements.size() == 1 &&
      isGroup(Written[0].Elements[0]) &&
      Written[0].Elements[0].Times == Repeat::Once)
    Written = Choice(Written[0].Elements[0].Alternatives);
  for (const Alternative &Alt : Written)
    llvm::append_range(Result, splitOperators(Edit.G, R, Alt));
  for (Alternative &Alt : Result) {
    // The elements still to convert, the next one last. A group's expansion
    // goes back on top, since it may hold groups itself.
    Sequence Work = std::exchange(Alt.Elements, {});
    std::reverse(Work.begin(), Work.end());
    while (!Work.empty()) {
      Element Next = std::move(Work.back());
      Work.pop_back();
      if (!isGroup(Next)) {
        Alt.Elements.push_back(std::move(Next));
        continue;
      }
      Sequence Symbols = Edit.expand(R, Next);
      llvm::append_range(Work, llvm::reverse(Symbols));
    }
  }
  Edit.G.Rules[R].Alternatives = std::move(Result);
}

} // namespace llgen::passes

bool llgen::convertToBNF(Grammar &G, Reporter &Report) {
  passes::Editor Edit(G, Report);
  for (std::uint32_t I = 0; I != G.Rules.size(); ++I)
    if (llvm::any_of(G.Rules[RuleId{I}].Alternatives,
                     [](const Alternative &Alt) {
                       return llvm::any_of(Alt.Elements, passes::isGroup);
                     }))
      convertRule(Edit, RuleId{I});
  return Edit.finish();
}
