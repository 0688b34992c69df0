//===- Limits.cpp - How large a grammar may be ----------------------------===//

#include "llgen/Grammar/Limits.h"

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

bool limits::checkCounts(const Grammar &G, Reporter &Report) {
  std::size_t Before = Report.Diagnostics.size();
  checkSymbols(G, Report);
  checkLabels(G, Report);
  checkAlternatives(G, Report);
  return Report.Diagnostics.size() == Before;
}

void limits::reportNesting(Range Opener, Reporter &Report) {
  Report.error("nesting-limit", Opener,
               "groups nest more than " + llvm::Twine(MaxNesting) +
                   " deep; move some into a rule");
}
