//===- Wildcards.cpp - %any and %except as choices of tokens --------------===//
//
// With the tokens "a", "b" and "c", `%except("b")` becomes `( "a" | "c" )`, so
// no later stage needs a case for it.
//
// A soft keyword or a computed token gets no alternative, since the alternative
// of its base takes it and a second would be ambiguous. To leave one out, that
// alternative becomes `%not("keyword") base`.
//
//===----------------------------------------------------------------------===//

#include "Resolve.h"

#include "llgen/Grammar/Walk.h"

#include <map>
#include <set>

namespace llgen::syntax {

/// \p Wildcard comes with one alternative, the model for each token's.
static void expand(const Grammar &G, llgen::Element &Wildcard) {
  const std::set<TerminalId> Excepted(Wildcard.Excepted.begin(),
                                      Wildcard.Excepted.end());
  std::map<TerminalId, PeekSet> ExceptedByBase;
  for (TerminalId T : Excepted)
    if (std::optional<TerminalId> Base = G.Terminals[T].Base)
      ExceptedByBase[*Base].Terminals.push_back(T);

  const llgen::Alternative Model =
      std::exchange(Wildcard.Alternatives, {}).front();
  for (TerminalId T : G.Terminals.ids()) {
    if (T == EndTerminal || T == G.ErrorTerminal || G.Terminals[T].Base ||
        Excepted.count(T))
      continue;
    llgen::Alternative &Alt = Wildcard.Alternatives.emplace_back(Model);
    Alt.Elements.front().Term = T;
    if (auto Found = ExceptedByBase.find(T); Found != ExceptedByBase.end())
      Alt.When.push_back({llgen::Condition::Kind::Not, {Found->second}});
  }
}

void expandWildcards(Resolution &R) {
  constexpr std::size_t MaxAlternatives = 1 << 20;
  std::vector<llgen::Element *> Wildcards;
  for (llgen::Rule &Owner : R.G.Rules)
    forEachElement(Owner.Alternatives, [&](llgen::Element &E) {
      if (E.isWildcard())
        Wildcards.push_back(&E);
    });

  std::size_t NumAlternatives = 0;
  for (llgen::Element *Wildcard : Wildcards) {
    expand(R.G, *Wildcard);
    if (Wildcard->Alternatives.empty())
      R.Report.error("empty-wildcard", Wildcard->Where,
                     "the grammar has no token for this to match");
    NumAlternatives += Wildcard->Alternatives.size();
    if (NumAlternatives > MaxAlternatives) {
      R.Report.error("table-too-large", Wildcard->Where,
                     "the uses of %any and %except stand for more than " +
                         llvm::Twine(MaxAlternatives) +
                         " tokens in all; let them share a rule");
      return;
    }
  }
}

} // namespace llgen::syntax
