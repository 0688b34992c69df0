//===- Useless.cpp - Removing what no sentence needs ----------------------===//
//
// Rules that derive no string go first, since removing them may leave others
// unreachable.
//
//===----------------------------------------------------------------------===//

#include "Editor.h"

#include "llvm/ADT/StringExtras.h"

#include <array>

using namespace llgen;
using namespace llgen::passes;

using TerminalSet = IndexedVector<TerminalId, char>;

/// Gives \p Visit each token that %layout or %implied names.
template <typename GrammarT, typename Fn>
static void forEachLineTerminal(GrammarT &G, Fn Visit) {
  if (G.Layout) {
    for (auto *T : {&G.Layout->Newline, &G.Layout->Indent, &G.Layout->Dedent})
      Visit(*T);
    for (auto &[Opener, Closer] : G.Layout->Brackets) {
      Visit(Opener);
      Visit(Closer);
    }
  }
  for (auto &Implied : G.Implied) {
    Visit(Implied.Kind);
    llvm::for_each(Implied.After, Visit);
  }
}

static TerminalSet usedTerminals(const Grammar &G) {
  TerminalSet Used(G.Terminals.size());
  Used[EndTerminal] = true;
  for (const Rule &R : G.Rules)
    forEachTerminal(R.Alternatives, [&](TerminalId T) { Used[T] = true; });
  for (const AcceptedConflict &Entry : G.AcceptedConflicts)
    Used[Entry.On] = true;
  for (const Change &C : G.Changes)
    for (const Change::Part &P : llvm::concat<const Change::Part>(C.From, C.To))
      Used[P.Token] = true;
  forEachLineTerminal(G, [&](TerminalId T) { Used[T] = true; });
  for (TerminalId T : G.Terminals.ids())
    if (std::optional<TerminalId> Base = G.Terminals[T].Base)
      Used[T] = Used[*Base] = true;
  return Used;
}

/// An unused token still keeps its text from the others, as a reserved word
/// does. It can go only if no other rule can match where it does.
static void keepReserved(const Grammar &G, TerminalSet &Kept) {
  std::array<bool, 256> Starts = {};
  auto FirstByte = [](const LexRule &Rule) {
    return static_cast<unsigned char>(llvm::toLower(Rule.Pattern.Text[0]));
  };
  bool HasPattern = false;
  for (const LexRule &Rule : G.LexRules) {
    if (!Kept[Rule.Yields])
      continue;
    if (Rule.IsLiteral)
      Starts[FirstByte(Rule)] = true;
    else if (Rule.Pattern.Where.End != 0)
      HasPattern = true;
    else // The default %skip.
      for (unsigned char Blank : llvm::StringRef(" \t\n\v\f\r"))
        Starts[Blank] = true;
  }
  for (const LexRule &Rule : G.LexRules)
    if (HasPattern || !Rule.IsLiteral || Starts[FirstByte(Rule)])
      Kept[Rule.Yields] = true;
}

static void removeTerminals(Grammar &G, const TerminalSet &Kept) {
  IndexedVector<TerminalId, TerminalId> Renamed(G.Terminals.size());
  IndexedVector<TerminalId, Terminal> Terminals;
  for (TerminalId T : G.Terminals.ids())
    if (Kept[T])
      Renamed[T] = Terminals.add(std::move(G.Terminals[T]));
  G.Terminals = std::move(Terminals);
  llvm::erase_if(G.LexRules,
                 [&](const LexRule &Rule) { return !Kept[Rule.Yields]; });
  if (G.ErrorTerminal && !Kept[*G.ErrorTerminal])
    G.ErrorTerminal.reset();

  auto Rename = [&](TerminalId &T) { T = Renamed[T]; };
  for (Rule &R : G.Rules)
    forEachTerminal(R.Alternatives, Rename);
  for (LexRule &Rule : G.LexRules)
    Rename(Rule.Yields);
  for (AcceptedConflict &Entry : G.AcceptedConflicts)
    Rename(Entry.On);
  for (Change &C : G.Changes)
    for (Change::Part &P : llvm::concat<Change::Part>(C.From, C.To))
      Rename(P.Token);
  forEachLineTerminal(G, Rename);
  for (Terminal &T : G.Terminals)
    if (T.Base)
      Rename(*T.Base);
  if (G.ErrorTerminal)
    Rename(*G.ErrorTerminal);
}

bool llgen::removeUnproductive(Grammar &G, Reporter &Report) {
  Editor Edit(G, Report);
  return Edit.removeUnproductive() && Edit.finish();
}

bool llgen::removeUseless(Grammar &G, Reporter &Report) {
  Editor Edit(G, Report);
  if (!Edit.removeUnproductive())
    return false;
  RuleSet Reached = rulesReachedFrom(G, G.Starts);
  for (RuleId R : G.Rules.ids())
    if (!Reached[R] && !G.Rules[R].Alternatives.empty()) {
      Report.warning("removed-rule", G.Rules[R].Where,
                     "removed '" + G.Rules[R].Name +
                         "', which no start rule reaches");
      Edit.remove(R);
    }
  TerminalSet Kept = usedTerminals(G);
  keepReserved(G, Kept);
  // The text of a template may name a token that is about to go.
  if (llvm::is_contained(Kept, false))
    Edit.dissolveTemplates();
  removeTerminals(G, Kept);
  return Edit.finish();
}
