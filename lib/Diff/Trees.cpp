//===- Trees.cpp - When two trees are the same ----------------------------===//

#include "Trees.h"

#include "llgen/Driver/Driver.h"

#include <sstream>

using namespace llgen;
using namespace llgen::diff;
using llvm::StringRef;

Renaming::Renaming(llvm::ArrayRef<std::string> Old,
                   llvm::ArrayRef<std::string> New) {
  llvm::StringSet<> Former;
  Former.insert(Old.begin(), Old.end());
  for (const std::string &Name : New)
    if (Former.count(Name))
      Forward[Name] = Backward[Name] = Name;
}

bool Renaming::matches(StringRef Old, StringRef New) {
  if (auto Known = Forward.find(Old); Known != Forward.end())
    return Known->second == New;
  if (!Backward.try_emplace(New, Old).second)
    return false;
  Forward[Old] = New.str();
  return true;
}

std::string Renaming::obstacle(StringRef Old, StringRef New) const {
  auto Say = [](StringRef From, StringRef To) {
    return From.empty() || To.empty() || From == To
               ? ""
               : ("elsewhere '" + From + "' has become '" + To + "'").str();
  };
  std::string Reason = Say(Old, Forward.lookup(Old));
  return Reason.empty() ? Say(Backward.lookup(New), New) : Reason;
}

static std::vector<std::string> ruleNames(const Grammar &G) {
  std::vector<std::string> Names;
  for (const Rule &R : G.Rules)
    Names.push_back(R.Name);
  return Names;
}

TreeMatcher::TreeMatcher(const Grammar &Old, const Grammar &New)
    : Rules(ruleNames(Old), ruleNames(New)), Labels(Old.Labels, New.Labels) {}

static bool haveSameShape(Node Old, Node New) {
  auto IsAlike = [](Node A, Node B) {
    if (A.isRule() || B.isRule())
      return A.isRule() == B.isRule() &&
             A.children().size() == B.children().size();
    return A.range().Begin == B.range().Begin && A.range().End == B.range().End;
  };
  const NodeRange A = Old.subtree(), B = New.subtree();
  return std::equal(A.begin(), A.end(), B.begin(), B.end(), IsAlike);
}

/// Returns the TreeChange::Reason. Names are paired only once the shapes agree,
/// so that a changed shape cannot suggest a wrong rename.
std::optional<std::string> TreeMatcher::findDifference(Node Old, Node New) {
  if (!haveSameShape(Old, New))
    return "";
  auto Counterpart = New.subtree().begin();
  for (Node A : Old.subtree()) {
    const Node B = *Counterpart++;
    if (A.isRule() && !Rules.matches(A.name(), B.name()))
      return Rules.obstacle(A.name(), B.name());
    const std::string Before(A.label()), After(B.label());
    if (Before.empty() || (!After.empty() && Labels.matches(Before, After)))
      continue;
    std::string Reason = "in '" + std::string(A.parent().name()) +
                         "', the child " + std::string(A.name()) +
                         " had the label '" + Before + "' and has " +
                         (After.empty() ? "none" : "'" + After + "'");
    const std::string Obstacle = Labels.obstacle(Before, After);
    return Obstacle.empty() ? Reason : Reason + "; " + Obstacle;
  }
  return std::nullopt;
}

static std::string show(const Tree &Syntax) {
  std::ostringstream OS;
  detail::printSExpr(OS, Syntax.root());
  return StringRef(OS.str()).rtrim('\n').str();
}

std::optional<TreeChange> TreeMatcher::compare(const Tree &Old,
                                               const Tree &New) {
  if (std::optional<std::string> Why = findDifference(Old.root(), New.root()))
    return TreeChange{show(Old), show(New), std::move(*Why)};
  return std::nullopt;
}
