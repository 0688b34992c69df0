//===- Start.cpp - The start rule and the end of input --------------------===//

#include "Rules.h"

#include "llgen/Grammar/Spelling.h"
#include "llgen/Grammar/Walk.h"

using namespace llgen;
using namespace llgen::import;

static bool hasEnd(const Rule &R) {
  bool Found = false;
  forEachElement(R.Alternatives, [&](const Element &E) {
    Found |= E.What == Element::Kind::Eof;
  });
  return Found;
}

static bool reachesEnd(const Grammar &G, RuleId Start) {
  IndexedVector<RuleId, char> Seen(G.Rules.size());
  for (std::vector<RuleId> Work = {Start}; !Work.empty();) {
    const RuleId R = Work.back();
    Work.pop_back();
    if (std::exchange(Seen[R], true))
      continue;
    if (hasEnd(G.Rules[R]))
      return true;
    forEachRule(G.Rules[R].Alternatives,
                [&](RuleId To) { Work.push_back(To); });
  }
  return false;
}

void antlr::chooseStart(llvm::StringRef Name, Range Grammar, Assembler &Out,
                        Reporter &Report) {
  llgen::Grammar &G = Out.G;
  IndexedVector<RuleId, char> IsCalled(G.Rules.size());
  for (const Rule &R : G.Rules)
    forEachRule(R.Alternatives, [&](RuleId To) { IsCalled[To] = true; });

  std::optional<RuleId> Start = Out.findRule(Name);
  if (Name.empty()) {
    auto Ids = G.Rules.ids();
    auto Whole = llvm::find_if(
        Ids, [&](RuleId R) { return !IsCalled[R] && hasEnd(G.Rules[R]); });
    Start = Whole == Ids.end() ? RuleId{0} : *Whole;
  } else if (!Start) {
    Report.error("undefined-symbol", Grammar,
                 "this grammar has no parser rule '" + codeOnOneLine(Name) +
                     "' to start with");
    return;
  }
  G.Starts = {*Start};

  Rule &R = G.Rules[*Start];
  if (!reachesEnd(G, *Start))
    Report.warning("differs-from-antlr", R.Where,
                   "start rule '" + R.Name +
                       "' has no EOF, so ANTLR may stop early and ignore the "
                       "rest; llgen reads all of the input");
  // The end of input is implied after the start rule.
  if (!IsCalled[*Start])
    for (Alternative &Alt : R.Alternatives)
      if (!Alt.Elements.empty() &&
          Alt.Elements.back().What == Element::Kind::Eof)
        Alt.Elements.pop_back();
}
