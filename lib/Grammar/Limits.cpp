//===- Limits.cpp - How large a grammar may be ----------------------------===//

#include "llgen/Grammar/Limits.h"

#include "llgen/Grammar/Spelling.h"
#include "llgen/Grammar/Walk.h"

using namespace llgen;
using namespace llgen::limits;

static std::string tooMany(std::size_t Limit, const char *Parts) {
  return "the grammar has more than " + std::to_string(Limit) + " " + Parts;
}

/// Rules count first, and the end of input does not count.
static void checkSymbols(const Grammar &G, Reporter &Report) {
  if (G.Rules.size() + G.Terminals.size() - 1 <= MaxSymbols)
    return;
  Range Where = G.Rules.size() > MaxSymbols
                    ? G.Rules.at(MaxSymbols).Where
                    : G.Terminals.at(MaxSymbols - G.Rules.size() + 1).Where;
  Report.error("symbol-limit", Where, tooMany(MaxSymbols, "tokens and rules"));
}

static void checkLabels(const Grammar &G, Reporter &Report) {
  if (G.Labels.size() <= MaxLabels)
    return;
  std::optional<Range> Where;
  for (const Rule &R : G.Rules)
    forEachElement(R.Alternatives, [&](const Element &E) {
      if (!Where && E.Label >= MaxLabels)
        Where = E.Where;
    });
  Report.error("label-limit", Where.value_or(G.Rules.front().Where),
               tooMany(MaxLabels, "different labels"));
}

static void checkAlternatives(const Grammar &G, Reporter &Report) {
  std::size_t Room = MaxAlternatives;
  for (const Rule &R : G.Rules) {
    if (R.Alternatives.size() > Room) {
      Report.error("alternative-limit", R.Alternatives[Room].Where,
                   tooMany(MaxAlternatives, "alternatives outside groups"));
      return;
    }
    Room -= R.Alternatives.size();
  }
}

/// `[ a ]*` is two groups, so the readers' count of brackets can fall short. A
/// group that they have refused has no alternatives.
static bool checkNesting(const std::vector<Alternative> &Choice,
                         std::size_t Depth, Reporter &Report) {
  for (const Alternative &A : Choice)
    for (const Element &E : A.Elements) {
      if (E.Alternatives.empty())
        continue;
      if (Depth == MaxNesting && needsBrackets(E)) {
        reportNesting({E.Where.Begin, E.Where.Begin + 1}, Report);
        return false;
      }
      if (!checkNesting(E.Alternatives, Depth + 1, Report))
        return false;
    }
  return true;
}

bool limits::checkCounts(const Grammar &G, Reporter &Report) {
  std::size_t Before = Report.Diagnostics.size();
  checkSymbols(G, Report);
  checkLabels(G, Report);
  checkAlternatives(G, Report);
  for (const Rule &R : G.Rules)
    checkNesting(R.Alternatives, 0, Report);
  return Report.Diagnostics.size() == Before;
}

void limits::reportNesting(Range Opener, Reporter &Report) {
  Report.error("nesting-limit", Opener,
               "groups nest more than " + llvm::Twine(MaxNesting) +
                   " deep; move some into a rule");
}
