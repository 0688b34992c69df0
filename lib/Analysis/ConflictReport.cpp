//===- ConflictReport.cpp - Conflicts as diagnostics ----------------------===//

#include "Ambiguity.h"
#include "Examples.h"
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
  explicit ConflictReporter(const ChoiceFacts &Facts)
      : Facts(Facts), G(Facts.G), B(Facts.B), Advice(G, B, Facts.S) {}

  void report(const Conflict &Choice, Reporter &Report);
  /// All of \p Found are in one written choice.
  void report(llvm::ArrayRef<Ambiguity> Found, Reporter &Report);

private:
  const Nonterminal &choiceOf(ProductionId P) const {
    return B.Nonterminals[B.Productions[P].Left];
  }
  std::string describe(ProductionId P) const;
  /// Tokens as a message shows them, and the text that comes before each.
  struct Spelt {
    std::vector<std::string> Words, Gaps;
    /// The same words, with a name for each line token.
    std::vector<std::string> Names;
    std::string join() const;
  };
  Spelt spell(llvm::ArrayRef<TerminalId> Tokens,
              const std::vector<detail::GapNeed> &Needs = {}) const;
  /// What a message says of an ambiguous sentence.
  struct Shown {
    std::string Claim;
    std::array<std::string, 2> Trees;
  };
  Shown show(const Ambiguity &Found) const;
  std::string show(const std::optional<Example> &E) const;
  void addNotes(const Clash &C, std::vector<Note> &Notes) const;
  bool addAmbiguity(const Clash &C, Range Where, std::vector<Note> &Notes);
  void addCause(const Clash &C, Range Where, std::vector<Note> &Notes) const;

  const ChoiceFacts &Facts;
  const Grammar &G;
  const BNF &B;
  std::optional<AmbiguityFinder> Ambiguities;
  Remedies Advice;
};
} // namespace

/// What taking \p P means, for a note at its place.
std::string ConflictReporter::describe(ProductionId P) const {
  const Nonterminal &N = choiceOf(P);
  if (isWayOut(B, P)) {
    if (N.Is == Role::Operators || N.Is == Role::Suffixes)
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
/// character. A gap that has one is shown as a space, unless lines matter: then
/// its line ends are `\n`, and stand for the line tokens.
ConflictReporter::Spelt
ConflictReporter::spell(llvm::ArrayRef<TerminalId> Tokens,
                        const std::vector<detail::GapNeed> &Needs) const {
  std::vector<TokenKind> Kinds;
  for (TerminalId T : Tokens)
    Kinds.push_back(index(T));
  std::vector<Range> Places;
  std::string Text = detail::writeSentence(Facts.Packed, Kinds, &Places, Needs);
  auto Visible = [&](std::uint32_t Begin, std::uint32_t End,
                     const std::string &Otherwise) {
    std::string Part = Text.substr(Begin, End - Begin);
    return llvm::all_of(Part, [](unsigned char C) { return C >= ' '; })
               ? Part
               : Otherwise;
  };
  const bool HeedsLines = detail::heedsLines(Facts.Packed);
  Spelt Result;
  std::uint32_t Done = 0;
  for (auto [T, Place] : llvm::zip(Tokens, Places)) {
    std::string Escaped;
    for (char C : llvm::StringRef(Text).slice(Done, Place.Begin))
      Escaped += C == '\n' ? "\\n" : std::string(1, std::max(C, ' '));
    Result.Gaps.push_back(
        Visible(Done, Place.Begin, HeedsLines ? Escaped : " "));
    Result.Words.push_back(
        Visible(Place.Begin, Done = Place.End, G.Terminals[T].spelling()));
    Result.Names.push_back(Place.Begin == Place.End ? G.Terminals[T].spelling()
                                                    : Result.Words.back());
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

ConflictReporter::Shown ConflictReporter::show(const Ambiguity &Found) const {
  std::vector<TerminalId> Kinds;
  std::vector<detail::GapNeed> Needs;
  for (InputToken Token :
       llvm::ArrayRef<InputToken>(Found.Tokens).drop_back()) {
    Kinds.push_back(Token.Kind);
    Needs.push_back(Token.Before == detail::Gap::Blank
                        ? detail::GapNeed::Any
                        : detail::exactly(Token.Before));
  }
  Spelt Text = spell(Kinds, Needs);
  return {Kinds.empty() ? "the empty input has two trees"
                        : "there are two trees for: " + Text.join(),
          showDifference(G, B, Found.Readings, Text.Names)};
}

bool ConflictReporter::addAmbiguity(const Clash &C, Range Where,
                                    std::vector<Note> &Notes) {
  if (!Ambiguities)
    Ambiguities.emplace(G, B, Facts.S, Facts.Table, Facts.Packed);
  std::optional<Ambiguity> Found = Ambiguities->find(C);
  if (!Found)
    return false;
  auto [Claim, Trees] = show(*Found);
  Notes.push_back({Where, "the grammar is ambiguous: " + Claim});
  Notes.push_back({B.Productions[C.Winner].Where, "one tree is " + Trees[0]});
  Notes.push_back({B.Productions[C.Loser].Where, "the other is " + Trees[1]});
  return true;
}

/// Says why `%lookahead auto` does not settle \p C.
void ConflictReporter::addCause(const Clash &C, Range Where,
                                std::vector<Note> &Notes) const {
  const auto Key = std::pair(B.Productions[C.Loser].Left, C.Tokens.front());
  const UnforkedChoice &Cause =
      *llvm::partition_point(Facts.Unforked, [&](const UnforkedChoice &Entry) {
        return std::pair(Entry.Choice, Entry.Token) < Key;
      });
  if (Cause.Now)
    Notes.push_back({G.NowBlocks[*Cause.Now].Where,
                     "%lookahead auto does not apply, since one side can reach "
                     "this %now before the choice is settled"});
  else
    Notes.push_back({Where, "%lookahead auto does not apply, since llgen "
                            "cannot tell that the choice is settled before a "
                            "%now changes what a predicate reads"});
  Notes.push_back(
      {Where, std::string(Cause.Now ? "move the %now past the token "
                                      "that settles the choice, or "
                                    : "") +
                  "guard the winner with %peek or %if; if the "
                  "winner is the one you mean, name its rule and "
                  "tokens in %expect"});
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
  if (B.IsAuto)
    return addCause(Clashes.front(), N.Where, D.Notes);
  bool IsAmbiguous =
      llvm::any_of(Clashes.take_front(MaxShown), [&](const Clash &C) {
        return addAmbiguity(C, N.Where, D.Notes);
      });
  std::set<std::string> Given;
  for (const Clash &C : Clashes.take_front(MaxShown))
    if (Note Remedy = Advice.find(C); Given.insert(Remedy.Message).second)
      D.Notes.push_back(std::move(Remedy));
  if (!Facts.IsStrict)
    D.Notes.push_back(
        {N.Where, IsAmbiguous ? "with %lookahead auto, the parser takes the "
                                "loser where only that fits the rest"
                              : "or add %lookahead auto, and the parser looks "
                                "as far ahead as it needs"});
}

/// The directive that accepts all of \p Found.
static std::string spellExpect(const ChoiceFacts &Facts, RuleId In,
                               llvm::ArrayRef<Ambiguity> Found) {
  constexpr std::size_t MaxShown = 40;
  std::set<TerminalId> Tokens;
  for (const Ambiguity &Each : Found)
    Tokens.insert(Each.Sides.Tokens.begin(), Each.Sides.Tokens.end());
  std::string Text = "%expect " + Facts.G.Rules[In].Name;
  if (Tokens.size() > MaxShown)
    return Text + " and the " + std::to_string(Tokens.size()) +
           " tokens that llgen-dump --conflicts lists";
  for (TerminalId T : Tokens)
    Text += " " + (T == EndTerminal ? "%eof" : Facts.G.Terminals[T].spelling());
  return Text;
}

void ConflictReporter::report(llvm::ArrayRef<Ambiguity> Found,
                              Reporter &Report) {
  const Clash &C = Found.front().Sides;
  const RuleId In = Found.front().In;
  const Range Where = Found.front().Where;
  auto [Claim, Trees] = show(Found.front());
  Report
      .warning("ambiguous-choice", Where,
               "'" + G.Rules[In].Name + "' is ambiguous on " +
                   listTokens(G, Found.front().token()) + ": " + Claim)
      .Notes = {{Found.front().Taken[0], "the parser gives " + Trees[0]},
                {Found.front().Taken[1], "the other tree is " + Trees[1]},
                {Where, Advice.forAmbiguity(C) +
                            "; to accept the parser's tree, add " +
                            spellExpect(Facts, In, Found)}};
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

/// A fork counts as a conflict here, whether or not it is known to be
/// ambiguous. So does a choice on `error` that llgen has settled.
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
  const RuleFinder Rules(G, B);
  for (const Fork &Among : findForks(B, S, Table)) {
    std::set<RuleId> Involved = {B.Nonterminals[Among.Choice].Origin};
    for (ProductionId P : Among.Productions)
      Involved.merge(Rules.rulesOf(P));
    for (RuleId In : Involved)
      for (TerminalId T : Among.Tokens)
        Present.emplace(In, T);
  }
  for (const AcceptedConflict &Entry : G.AcceptedConflicts)
    if (!Present.count({Entry.In, Entry.On}))
      Report.warning("unused-expect", Entry.Where,
                     "'" + G.Rules[Entry.In].Name + "' has no conflict on " +
                         listTokens(G, Entry.On));
}

/// A ConflictFilter for what `%expect RULE TOKEN` names.
static auto acceptedBy(const Grammar &G) {
  std::set<RuleAndToken> Accepted;
  for (const AcceptedConflict &Entry : G.AcceptedConflicts)
    Accepted.emplace(Entry.In, Entry.On);
  return [Accepted = std::move(Accepted)](RuleId In, TerminalId On) {
    return Accepted.count({In, On}) != 0;
  };
}

void llgen::reportAmbiguities(const ChoiceFacts &Facts, Reporter &Report) {
  const std::vector<Ambiguity> All =
      findAmbiguities(Facts.G, Facts.B, Facts.S, Facts.Table, Facts.Packed,
                      acceptedBy(Facts.G));
  if (All.empty())
    return;
  ConflictReporter Explainer(Facts);
  for (llvm::ArrayRef<Ambiguity> Rest = All; !Rest.empty();) {
    auto Found = Rest.take_while([&](const Ambiguity &Each) {
      return placeOf(Each.Where) == placeOf(Rest.front().Where);
    });
    Explainer.report(Found, Report);
    Rest = Rest.drop_front(Found.size());
  }
}

void llgen::reportConflicts(const ChoiceFacts &Facts, Reporter &Report) {
  const Grammar &G = Facts.G;
  const BNF &B = Facts.B;
  const Sets &S = Facts.S;
  const PredictTable &Table = Facts.Table;
  reportUnusedExpects(G, B, S, Table, Report);
  const auto IsAccepted = acceptedBy(G);
  const bool IsCounted = G.ExpectedConflicts && !B.IsAuto;
  if (IsCounted) {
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
    ConflictReporter Explainer(Facts);
    for (const Conflict &Choice : Conflicts)
      Explainer.report(Choice, Report);
  }
  if (IsCounted)
    Report.warning(
        "conflict-count", G.ExpectWhere,
        "the grammar has " + llvm::Twine(Conflicts.size()) +
            (Conflicts.size() == 1 ? " conflict" : " conflicts") +
            (G.AcceptedConflicts.empty() ? "" : " that no %expect names") +
            ", but %expect says " + llvm::Twine(*G.ExpectedConflicts));
}
