//===- Structure.cpp - What was added, removed, changed or renamed --------===//

#include "Facts.h"
#include "llgen/Diff/Diff.h"

using namespace llgen;
using namespace llgen::diff;

/// Blanks the names that \p Others lacks, and returns their symbols.
template <typename Id>
static std::vector<Id> hideUnmatched(IndexedVector<Id, std::string> &Own,
                                     const std::vector<std::string> &Others) {
  Parts Known(Others.begin(), Others.end());
  std::vector<Id> Unmatched;
  for (Id I : Own.ids())
    if (!Known.count(Own[I])) {
      Unmatched.push_back(I);
      Own[I] = "?";
    }
  return Unmatched;
}

/// Gives an old symbol the name of a new one whose definition is the same, but
/// for names that are not matched yet. A pair that has no rival goes first, as
/// it may tell other definitions apart. Returns whether it renamed any.
template <typename Id>
static bool matchRenames(const Grammar &Old, const Grammar &New, Names &Called,
                         IndexedVector<Id, std::string> Names::*Table,
                         const char *Category, std::vector<Difference> &Out) {
  const Names NewNames(New);
  Names OldView = Called, NewView = NewNames;
  std::vector<Id> Gone = hideUnmatched(OldView.*Table, NewNames.*Table);
  std::vector<Id> Come = hideUnmatched(NewView.*Table, Called.*Table);
  std::map<Parts, std::pair<std::vector<Id>, std::vector<Id>>> ByDefinition;
  for (Id I : Gone)
    ByDefinition[definitionOf(Old, OldView, I)].first.push_back(I);
  for (Id I : Come)
    ByDefinition[definitionOf(New, NewView, I)].second.push_back(I);
  ByDefinition.erase(Parts());

  std::size_t Before = Out.size();
  for (bool AllowRivals : {false, true})
    for (const auto &[From, To] : llvm::make_second_range(ByDefinition)) {
      if (From.empty() || To.empty() ||
          (AllowRivals ? Out.size() != Before : From.size() + To.size() > 2))
        continue;
      const std::string &Name = (NewNames.*Table)[To.front()];
      std::string Former = std::exchange((Called.*Table)[From.front()], Name);
      Out.push_back(
          {Difference::Kind::Renamed, Category, Name, {Former}, {Name}});
    }
  return Out.size() != Before;
}

static const char *nameOf(Category C) {
  static const char *const Strings[] = {
      "start", "token", "lexer",  "precedence", "cost",    "rule",
      "code",  "first", "follow", "cell",       "conflict"};
  return Strings[static_cast<unsigned>(C)];
}

static std::vector<std::string> without(const Parts &All, const Parts &Some) {
  std::vector<std::string> Rest;
  std::set_difference(All.begin(), All.end(), Some.begin(), Some.end(),
                      std::back_inserter(Rest));
  return Rest;
}

static void compareFacts(const Facts &Before, const Facts &After,
                         std::vector<Difference> &Out) {
  static const Parts Nothing;
  auto Find = [](const Facts &In, const Subject &Key) {
    auto Found = In.find(Key);
    return Found == In.end() ? &Nothing : Found->second.get();
  };
  Facts Either = Before;
  Either.insert(After.begin(), After.end());
  std::map<std::pair<const Parts *, const Parts *>, Difference> Compared;
  for (const Subject &Key : llvm::make_first_range(Either)) {
    const Parts *Old = Find(Before, Key), *New = Find(After, Key);
    auto [Entry, IsNew] = Compared.try_emplace({Old, New});
    Difference &D = Entry->second;
    if (IsNew) {
      D.Removed = without(*Old, *New);
      D.Added = without(*New, *Old);
    }
    if (Old == &Nothing)
      D.What = Difference::Kind::Added;
    else if (New == &Nothing)
      D.What = Difference::Kind::Removed;
    else if (D.Removed.empty() && D.Added.empty())
      continue;
    D.Category = nameOf(Key.first);
    D.Name = Key.second;
    Out.push_back(D);
  }
}

std::vector<Difference> llgen::compareStructure(const Compilation &Old,
                                                const Compilation &New) {
  std::vector<Difference> Found;
  Names Called(Old.Written);
  while (matchRenames(Old.Written, New.Written, Called, &Names::Terminals,
                      "token", Found) ||
         matchRenames(Old.Written, New.Written, Called, &Names::Rules, "rule",
                      Found))
    continue;

  compareFacts(collectFacts(Old, Called), collectFacts(New, Names(New.Written)),
               Found);
  return Found;
}
