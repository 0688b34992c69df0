//===- ConflictReport.cpp - Conflicts as diagnostics ----------------------===//

#include "Ambiguity.h"
#include "Remedies.h"
#include "Wording.h"
#include "llgen/Analysis/Conflicts.h"

#include "llgen/Runtime/Detail/Lexer/TokenWriter.h"

#include "llvm/ADT/StringExtras.h"

#include <set>

using namespace llgen;
using Role = Nonterminal::Role;

namespace {
class ConflictReporter {
public:
  ConflictReporter(const Grammar &G, const BNF &B, const Sets &S,
                   const detail::Tables &Spelling)
      : G(G), B(B), Spelling(Spelling), Ambiguities(G, B, S), Advice(G, B, S) {}

  void report(const Conflict &Choice, Reporter &Report);

private:
  const Nonterminal &choiceOf(ProductionId P) const {
    return B.Nonterminals[B.Productions[P].Left];
  }
  std::string describe(ProductionId P) const;
  /// Tokens as a message shows them, and the text that comes before each.
  struct Spelt {
    std::vector<std::string> Words, Gaps;
    std::string join() const;
  };
  Spelt spell(llvm::ArrayRef<TerminalId> Tokens) const;
  std::string show(const std::optional<Example> &E) const;
  void addNotes(const Clash &C, std::vector<Note> &Notes) const;
  bool addAmbiguity(const Clash &C, Range Where, std::vector<Note> &Notes);

  const Grammar &G;
  const BNF &B;
  const detail::Tables &Spelling;
  AmbiguityFinder Ambiguities;
  Remedies Advice;
};
} // namespace

/// What taking \p P means, for a note at its place.
std::string ConflictReporter::describe(ProductionId P) const {
  const Nonterminal &N = choiceOf(P);
  if (isWayOut(B, P)) {
    if (N.Is == Role::Operators)
      return "ending " + quoteRule(G, N);
    return N.Is == Role::Loop ? "leaving the loop" : "skipping it";
  }
  if (N.Productions.size() == 2 && N.Is == Role::Loop)
    return "another round of this loop";
  if (N.Productions.size() == 2 && N.Is == Role::Option)
    return "this optional part";
  return "this alternative";
}

std::string ConflictReporter::Spelt::join() const {
  std::string Text;
  for (auto [Gap, Word] : llvm::zip(Gaps, Words))
    Text += Gap + Word;
  return Text;
}

/// A message stays on one line, so it names a token that has a control
/// character, and shows a gap that has one as a space.
ConflictReporter::Spelt
ConflictReporter::spell(llvm::ArrayRef<TerminalId> Tokens) const {
  std::vector<TokenKind> Kinds;
  for (TerminalId T : Tokens)
    Kinds.push_back(index(T));
  std::vector<Range> Places;
  std::string Text = detail::writeSentence(Spelling, Kinds, &Places);
  auto Visible = [&](std::uint32_t Begin, std::uint32_t End,
                     const std::string &Otherwise) {
    std::string Part = Text.substr(Begin, End - Begin);
    return llvm::all_of(Part, [](unsigned char C) { return C >= ' '; })
               ? Part
               : Otherwise;
  };
  Spelt Result;
  std::uint32_t Done = 0;
  for (auto [T, Place] : llvm::zip(Tokens, Places)) {
    Result.Gaps.push_back(Visible(Done, Place.Begin, " "));
    Result.Words.push_back(
        Visible(Place.Begin, Done = Place.End, G.Terminals[T].spelling()));
  }
  return Result;
}

std::string ConflictReporter::show(const std::optional<Example> &E) const {
  if (!E)
    return "";
  Spelt Text = spell(E->Tokens);
  if (E->Position != Text.Gaps.size() && Text.Gaps[E->Position].empty())
    Text.Gaps[E->Position] = " ";
  Text.Gaps.insert(Text.Gaps.begin() + E->Position, E->Position ? " " : "");
  Text.Words.insert(Text.Words.begin() + E->Position,
                    "\xE2\x80\xA2"); // A bullet.
  return ", as in: " + Text.join();
}

void ConflictReporter::addNotes(const Clash &C,
                                std::vector<Note> &Notes) const {
  Notes.push_back({B.Productions[C.Winner].Where,
                   describe(C.Winner) + " wins on " + listTokens(G, C.Tokens) +
                       show(C.WinnerExample)});
  Notes.push_back({B.Productions[C.Loser].Where,
                   describe(C.Loser) + " loses" + show(C.LoserExample)});
  if (C.NeverMatches == C.Loser)
    Notes.back().Message =
        describe(C.Loser) + " loses and can never match" + show(C.LoserExample);
  else if (C.NeverMatches)
    Notes.push_back({B.Productions[*C.NeverMatches].Where,
                     describe(*C.NeverMatches) + " can never match"});
}

bool ConflictReporter::addAmbiguity(const Clash &C, Range Where,
                                    std::vector<Note> &Notes) {
  std::optional<Ambiguity> Found = Ambiguities.find(C);
  if (!Found)
    return false;
  Spelt Text = spell(Found->Tokens);
  auto [Won, Lost] = showTrees(G, B, Found->Readings, Text.Words);
  Notes.push_back(
      {Where,
       "the grammar is ambiguous: " +
           (Text.Words.empty() ? "the empty input has two trees"
                               : "there are two trees for: " + Text.join())});
  Notes.push_back({B.Productions[C.Winner].Where, "one tree is " + Won});
  Notes.push_back({B.Productions[C.Loser].Where, "the other is " + Lost});
  return true;
}

void ConflictReporter::report(const Conflict &Choice, Reporter &Report) {
  constexpr std::size_t MaxShown = 4;
  llvm::ArrayRef<Clash> Clashes = Choice.Clashes;
  std::set<TerminalId> Tokens;
  for (const Clash &C : Clashes)
    Tokens.insert(C.Tokens.begin(), C.Tokens.end());

  const Nonterminal &N = B.Nonterminals[Choice.Choice];
  Diagnostic &D = Report.warning(
      "conflict", N.Where,
      kindName(Clashes.front().What) + " conflict in " + quoteRule(G, N) +
          " on " +
          listTokens(G, std::vector<TerminalId>(Tokens.begin(), Tokens.end())));
  for (const Clash &C : Clashes.take_front(MaxShown))
    addNotes(C, D.Notes);
  if (!Clashes.front().WinnerExample && !Clashes.front().LoserExample)
    D.Notes.push_back(
        {N.Where, "no example is shown: it has more than " +
                      std::to_string(ExampleFinder::MaxLength) +
                      " tokens, or the search for examples has taken its " +
                      std::to_string(ExampleFinder::MaxSteps) + " steps"});
  if (Clashes.size() > MaxShown)
    D.Notes.push_back({N.Where, "llgen-dump --conflicts lists all " +
                                    std::to_string(Clashes.size()) +
                                    " pairs that conflict here"});
  for (const Clash &C : Clashes.take_front(MaxShown))
    if (addAmbiguity(C, N.Where, D.Notes))
      break;
  std::set<std::string> Given;
  for (const Clash &C : Clashes.take_front(MaxShown))
    if (Note Remedy = Advice.find(C); Given.insert(Remedy.Message).second)
      D.Notes.push_back(std::move(Remedy));
}

/// Whether %expect has the number of \p Conflicts. It may also count the
/// choices on `error` that llgen has settled, since those are conflicts by the
/// textbook.
static bool areExpected(const Grammar &G, const BNF &B,
                        llvm::ArrayRef<Conflict> Conflicts) {
  std::set<Place> Choices;
  for (const Conflict &Choice : Conflicts)
    Choices.insert(placeOf(B.Nonterminals[Choice.Choice].Where));
  for (const Production &P : B.Productions)
    if (P.LeftToCopy)
      Choices.insert(placeOf(B.Nonterminals[P.Left].Where));
  return G.ExpectedConflicts == Conflicts.size() ||
         G.ExpectedConflicts == Choices.size();
}

static void reportHiddenLoser(const Grammar &G, const BNF &B, Remedies &Advice,
                              const Clash &C, Reporter &Report) {
  const Production &Loser = B.Productions[C.Loser];
  const Nonterminal &N = B.Nonterminals[Loser.Left];
  Report
      .warning("dead-alternative", Loser.Where,
               "this alternative can never match")
      .Notes = {{B.Productions[C.Winner].Where,
                 "this alternative wins on " + listTokens(G, C.Tokens)},
                {G.ExpectWhere, "%expect does not accept this, since it counts "
                                "it as one conflict with another choice in " +
                                    quoteRule(G, N)},
                Advice.find(C)};
}

using RuleAndToken = std::pair<RuleId, TerminalId>;

/// As in areExpected(), a choice on `error` that llgen has settled counts as a
/// conflict.
static void reportUnusedExpects(const Grammar &G, const BNF &B, const Sets &S,
                                const PredictTable &Table, Reporter &Report) {
  if (G.AcceptedConflicts.empty())
    return;
  std::set<RuleAndToken> Present;
  findConflicts(B, S, Table, [&](RuleId In, TerminalId On) {
    Present.emplace(In, On);
    return true;
  });
  for (const Production &P : B.Productions)
    if (P.LeftToCopy)
      Present.emplace(B.Nonterminals[P.Left].Origin, *P.LeftToCopy);
  for (const AcceptedConflict &Entry : G.AcceptedConflicts)
    if (!Present.count({Entry.In, Entry.On}))
      Report.warning("unused-expect", Entry.Where,
                     "'" + G.Rules[Entry.In].Name + "' has no conflict on " +
                         listTokens(G, Entry.On));
}

void llgen::reportConflicts(const Grammar &G, const BNF &B, const Sets &S,
                            const PredictTable &Table,
                            const detail::Tables &Spelling, Reporter &Report) {
  reportUnusedExpects(G, B, S, Table, Report);
  std::set<RuleAndToken> Accepted;
  for (const AcceptedConflict &Entry : G.AcceptedConflicts)
    Accepted.emplace(Entry.In, Entry.On);
  auto IsAccepted = [&](RuleId In, TerminalId On) {
    return Accepted.count({In, On}) != 0;
  };

  if (G.ExpectedConflicts) {
    std::vector<Conflict> Counted = findConflicts(B, S, Table, IsAccepted);
    if (areExpected(G, B, Counted)) {
      Remedies Advice(G, B, S);
      for (const Clash &C : findHiddenLosers(G, B, Table, Counted))
        reportHiddenLoser(G, B, Advice, C, Report);
      return;
    }
  }
  std::vector<Conflict> Conflicts =
      explainConflicts(G, B, S, Table, IsAccepted);
  if (!Conflicts.empty()) {
    ConflictReporter Explainer(G, B, S, Spelling);
    for (const Conflict &Choice : Conflicts)
      Explainer.report(Choice, Report);
  }
  if (G.ExpectedConflicts)
    Report.warning("conflict-count", G.ExpectWhere,
                   "the grammar has " + llvm::Twine(Conflicts.size()) +
                       (Conflicts.size() == 1 ? " conflict" : " conflicts") +
                       (Accepted.empty() ? "" : " that no %expect names") +
                       ", but %expect says " +
                       llvm::Twine(*G.ExpectedConflicts));
}
