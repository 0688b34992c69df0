//===- Recursion.cpp - Finding and splitting left recursion ---------------===//

#include "Recursion.h"

#include "llgen/Grammar/Components.h"

using namespace llgen;
using namespace llgen::transform;
using llvm::ArrayRef;

/// A left operand is parsed before the parser knows that it is one, so a call
/// that changes the bans cannot be one.
static bool isPlainCall(const Element &E) {
  return E.What == Element::Kind::Rule && E.Bans.empty();
}

/// Adds the rule that \p E is, or those that distribute() can bring to the
/// front.
static void addCorners(const Element &E, std::vector<RuleId> &Corners) {
  if (isPlainCall(E))
    Corners.push_back(E.Rule);
  if (!isUnguardedGroup(E))
    return;
  for (const Alternative &A : E.Alternatives)
    if (!A.Elements.empty())
      addCorners(A.Elements.front(), Corners);
}

std::vector<std::vector<RuleId>>
transform::findRecursiveRules(const Grammar &G) {
  IndexedVector<RuleId, std::vector<RuleId>> Corners(G.Rules.size());
  for (RuleId R : G.Rules.ids())
    for (const Alternative &A : G.Rules[R].Alternatives)
      if (!A.Elements.empty())
        addCorners(A.Elements.front(), Corners[R]);
  std::vector<std::vector<RuleId>> Sets = findComponents(Corners).Members;
  llvm::erase_if(Sets, [&](const std::vector<RuleId> &Members) {
    return Members.size() == 1 &&
           !llvm::is_contained(Corners[Members.front()], Members.front());
  });
  return Sets;
}

/// Whether \p D starts with a choice of operators, as in `("+" | "*") E`.
static bool startsWithChoice(const Sequence &D) {
  if (!D.reads())
    return false;
  const Element &Head = *D.Parts[D.head()].Written;
  return Head.Times == Element::Repeat::Once &&
         llvm::all_of(Head.Alternatives, [](const Alternative &A) {
           auto First = llvm::find_if(A.Elements, [](const Element &E) {
             return E.What != Element::Kind::Gap;
           });
           return First != A.Elements.end() && First->isSymbol();
         });
}

/// Adds \p D to \p Out, once for each operator if it has a choice of them, so
/// that each has its own precedence.
static void addEachOperator(Sequence D, std::vector<Sequence> &Out) {
  std::vector<Sequence> Each;
  if (startsWithChoice(D))
    Each = distribute(D);
  if (Each.empty())
    Out.push_back(std::move(D));
  llvm::append_range(Out, Each);
}

namespace {

class Splitter {
public:
  Splitter(const Grammar &G, ArrayRef<RuleId> Members)
      : G(G), Members(Members) {}

  /// Returns false if \p Written has too many forms to list.
  bool add(Sequence Written);

  Recursion Result;

private:
  bool isMember(RuleId R) const {
    return std::binary_search(Members.begin(), Members.end(), R);
  }
  bool hidesMember(const Element &Group) const;
  void addPrimary(Sequence D);
  void addRound(Sequence D);

  const Grammar &G;
  ArrayRef<RuleId> Members;
};

} // namespace

/// Whether \p Group must be taken apart to bring a member to the front.
bool Splitter::hidesMember(const Element &Group) const {
  if (isLoop(Group) && !G.AutoLookahead)
    return false;
  std::vector<RuleId> Corners;
  addCorners(Group, Corners);
  return llvm::any_of(Corners, [&](RuleId R) { return isMember(R); });
}

void Splitter::addPrimary(Sequence D) {
  auto Last = llvm::find_if(llvm::reverse(D.Parts),
                            [](const Part &S) { return S.reads(); });
  if (Last != D.Parts.rend() && Last->is(Element::Kind::Rule) &&
      isMember(Last->Written->Rule) && !D.Binds.IsExplicit)
    addEachOperator(std::move(D), Result.Primaries);
  else
    Result.Primaries.push_back(std::move(D));
}

void Splitter::addRound(Sequence D) {
  D.Parts.pop_front();
  RuleId Operand = D.Parts.front().Written->Rule;
  D.Parts.front() = Part::of(MarkerKind::Reopen, index(D.Owner));
  involve(D.Parts.front().Mark, Operand);
  addEachOperator(std::move(D), Result.Rounds[Operand]);
}

bool Splitter::add(Sequence Written) {
  // Each group of `( [E] | [E] ) ( [E] | [E] ) ...` doubles the number.
  constexpr unsigned MaxForms = 1 << 16;
  std::vector<Sequence> Work = {std::move(Written)};
  for (unsigned NumForms = 0; !Work.empty(); ++NumForms) {
    if (NumForms == MaxForms)
      return false;
    Sequence D = std::move(Work.back());
    Work.pop_back();
    // Part 0 is Open, so a left operand is part 1.
    const Element *First = D.Parts[1].Written;
    if (First && isPlainCall(*First) && isMember(First->Rule)) {
      addRound(std::move(D));
      continue;
    }
    std::vector<Sequence> Forms;
    if (First && hidesMember(*First))
      Forms = distribute(D);
    if (Forms.empty())
      addPrimary(std::move(D));
    llvm::append_range(Work, llvm::reverse(Forms));
  }
  return true;
}

Recursion transform::splitRecursion(const Grammar &G,
                                    ArrayRef<RuleId> Members) {
  std::vector<Sequence> Written;
  for (RuleId R : Members)
    llvm::append_range(Written, expandRule(G, R));
  Splitter Split(G, Members);
  if (!llvm::all_of(Written, [&](const Sequence &D) { return Split.add(D); }) ||
      Split.Result.Primaries.empty() || Split.Result.Rounds.empty())
    return {std::move(Written), {}};
  return std::move(Split.Result);
}
