//===- Structure.cpp - What was added, removed, changed or renamed --------===//

#include "Facts.h"
#include "Renames.h"
#include "llgen/Diff/Diff.h"

using namespace llgen;
using namespace llgen::diff;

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
  Names Called = findRenames(Old.Written, New.Written, Found);
  compareFacts(collectFacts(Old, Called), collectFacts(New, Names(New.Written)),
               Found);
  return Found;
}
