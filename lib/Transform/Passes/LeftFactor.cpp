//===- LeftFactor.cpp - Common prefixes to rules --------------------------===//
//
// `A ::= x y | x z` becomes `A ::= x ARest` and `ARest ::= y | z`, as in Aho,
// Sethi and Ullman, "Compilers", 1986. Prefixes are compared as written.
//
//===----------------------------------------------------------------------===//

#include "Editor.h"

using namespace llgen;
using namespace llgen::passes;

/// The indices of \p Alternatives, in sets that start alike.
static std::vector<std::vector<std::size_t>>
partition(const Editor &Edit, RuleId R, const Choice &Alternatives) {
  std::vector<std::vector<std::size_t>> Sets;
  llvm::StringMap<std::size_t> ByHead;
  for (std::size_t I = 0; I != Alternatives.size(); ++I) {
    const Alternative &Alt = Alternatives[I];
    auto Head = llvm::find_if(Alt.Elements, [](const Element &E) {
      return E.What != Element::Kind::Action;
    });
    bool IsEmpty = Head == Alt.Elements.end();
    // Precedence applies only to operators that stand in their own rule.
    bool IsOperator = !IsEmpty && calls(*Head, R) && hasPrecedence(Edit.G, Alt);
    std::size_t Set = Sets.size();
    if (Alt.When.empty() && !IsOperator && !Edit.isBanned(Alt.Name))
      Set = ByHead.try_emplace(IsEmpty ? "" : keyOf(*Head, false), Set)
                .first->second;
    Sets.resize(std::max(Sets.size(), Set + 1));
    Sets[Set].push_back(I);
  }
  return Sets;
}

static bool canFactor(const Editor &Edit, RuleId R) {
  const Grammar &G = Edit.G;
  auto Shares = [&](const Choice &Alternatives) {
    return partition(Edit, R, Alternatives).size() != Alternatives.size();
  };
  bool Found = Shares(G.Rules[R].Alternatives);
  forEachElement(G.Rules[R].Alternatives,
                 [&](const Element &E) { Found |= Shares(E.Alternatives); });
  return Found;
}

/// It keeps only the labels that all of \p Alike have.
static Sequence commonPrefix(const Choice &Alike) {
  Sequence Prefix = Alike.front().Elements;
  for (const Alternative &Alt : Alike) {
    std::size_t I = 0;
    for (; I != std::min(Prefix.size(), Alt.Elements.size()); ++I) {
      if (keyOf(Prefix[I], false) != keyOf(Alt.Elements[I], false))
        break;
      if (Prefix[I].Label != Alt.Elements[I].Label)
        Prefix[I].Label.reset();
    }
    Prefix.resize(I);
  }
  return Prefix;
}

static Alternative merge(Editor &Edit, RuleId R, Choice Alike) {
  Alternative Merged;
  Merged.Where = Alike.front().Where;
  Merged.Elements = commonPrefix(Alike);
  const std::size_t Length = Merged.Elements.size();
  // An empty remainder comes last, so that an `else` takes the nearest `if`.
  auto Empty = std::stable_partition(
      Alike.begin(), Alike.end(),
      [&](const Alternative &Alt) { return Alt.Elements.size() != Length; });
  if (Empty == Alike.begin())
    return Alike.front();
  if (Empty != Alike.end())
    Alike.erase(Empty + 1, Alike.end());
  for (Alternative &Alt : Alike)
    Alt.Elements.erase(Alt.Elements.begin(), Alt.Elements.begin() + Length);
  RuleId Rest = Edit.addHelper(R, Edit.writtenName(R), "Rest");
  Edit.G.Rules[Rest].Alternatives = std::move(Alike);
  Merged.Elements.push_back(callTo(Rest));
  return Merged;
}

static void factor(Editor &Edit, RuleId R, Choice &Alternatives) {
  Choice Result;
  for (const std::vector<std::size_t> &Set : partition(Edit, R, Alternatives)) {
    Choice Alike;
    for (std::size_t I : Set)
      Alike.push_back(std::move(Alternatives[I]));
    Result.push_back(Set.size() == 1 ? std::move(Alike[0])
                                     : merge(Edit, R, std::move(Alike)));
  }
  for (Alternative &Alt : Result)
    for (Element &E : Alt.Elements)
      factor(Edit, R, E.Alternatives);
  Alternatives = std::move(Result);
}

bool llgen::leftFactor(Grammar &G, Reporter &Report) {
  Editor Edit(G, Report);
  for (std::uint32_t I = 0; I != G.Rules.size(); ++I)
    for (RuleId R{I}; canFactor(Edit, R);) {
      Edit.touch(R);
      Choice Alternatives = G.Rules[R].Alternatives;
      factor(Edit, R, Alternatives);
      G.Rules[R].Alternatives = std::move(Alternatives);
    }
  return Edit.finish();
}
