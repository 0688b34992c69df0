//===- Reconcile.cpp - Giving an import the meaning it has in yacc --------===//
//
// The importer builds yacc's parser, arranges the rules after its choices, and
// compares the two parsers. Only the comparison has to be right for an import
// with no warning to be right. It takes the text that llgen-opt will print,
// compiled as llgen will compile it, so it assumes nothing about lowering.
//
// Where one token does not decide a choice, the import gets `%lookahead auto`.
// It then accepts all that its rules derive, less what precedence rules out. So
// only precedence could lose a sentence of yacc's, and it is left out if it
// may.
//
//===----------------------------------------------------------------------===//

#include "Reconcile.h"
#include "Arrange.h"

#include "llgen/Analysis/Conflicts.h"
#include "llgen/Frontend/Frontend.h"
#include "llgen/Grammar/Print.h"
#include "llgen/Grammar/Walk.h"
#include "llgen/Transform/Passes.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringMap.h"

using namespace llgen;
using namespace llgen::import;

namespace {

/// An import, and how its parser differs from yacc's.
struct Attempt {
  Grammar Import;
  /// The conflicts that one token of lookahead leaves.
  std::size_t NumConflicts = 0;
  /// Whether llgen refuses the import, or its parser may lack a tree of yacc's.
  bool MayLose = false;
  /// Warnings of the differences.
  Reporter Report = {};

  bool isFaithful() const { return Report.Diagnostics.empty(); }
};

class Checker {
public:
  Checker(const Grammar &G, const LALRParser &Yacc, const Usage &Used)
      : G(G), Yacc(Yacc), Used(Used) {}

  Attempt check(Grammar Import) const;

private:
  void reportRefusals(const Reporter &Errors, llvm::ArrayRef<Rule> Printed,
                      Reporter &Report) const;
  void report(const Difference &D, bool IsAuto, Reporter &Report) const;
  void compare(const Compilation &C, Attempt &Out) const;

  const Grammar &G;
  const LALRParser &Yacc;
  const Usage &Used;
};

} // namespace

static Diagnostic &warnOfDifference(const Rule &R, Range Where,
                                    const llvm::Twine &Why, Reporter &Report) {
  return Report.warning("differs-from-yacc", Where,
                        "llgen cannot parse '" + R.Name +
                            "' as yacc does: " + Why);
}

static void warnOfSize(const Grammar &G, Reporter &Report) {
  Report.warning("not-compared", G.Rules[G.Starts.front()].Where,
                 "the grammar is too large to compare with yacc's parser, so "
                 "the import may accept other input or build other trees");
}

static std::string spell(const Grammar &G, Item Symbol) {
  return Symbol.isTerminal() ? G.Terminals[Symbol.terminal()].spelling()
                             : G.Rules[RuleId{Symbol.Value}].Name;
}

void Checker::report(const Difference &D, bool IsAuto, Reporter &Report) const {
  const Rule &R = G.Rules[D.Rule];
  const Range Where = D.In ? Yacc.rules().Productions[*D.In].Where : R.Where;
  const std::string Token = D.Token == EndTerminal
                                ? "the end of input"
                                : G.Terminals[D.Token].spelling();
  const char *Step = !D.In               ? "leaves this rule"
                     : D.EndsAlternative ? "ends this alternative"
                                         : "takes this alternative";
  Diagnostic &Warning = warnOfDifference(
      R, Where,
      "on " + Token + ", only " + (D.IsYaccOnly ? "yacc " : "llgen ") + Step,
      Report);
  // The step may be one that a better parse always passes over.
  if (IsAuto && !D.IsYaccOnly)
    Warning.Message = "llgen may accept more in '" + R.Name +
                      "' than yacc does, or give another tree: on " + Token +
                      ", only llgen " + Step;

  constexpr std::size_t MaxShown = 12;
  std::vector<std::string> Path;
  for (Item Symbol : Yacc.pathTo(D.State))
    if (!Yacc.isAction(Symbol))
      Path.push_back(spell(G, Symbol));
  if (Path.size() > MaxShown) {
    Path.erase(Path.begin(), Path.end() - MaxShown);
    Path.front() = "...";
  }
  if (!Path.empty())
    Warning.Notes.push_back(
        {Where, "the parsers part after: " + llvm::join(Path, " ")});
}

/// Moves each error from the printed text to its rule in the yacc file.
void Checker::reportRefusals(const Reporter &Errors,
                             llvm::ArrayRef<Rule> Printed,
                             Reporter &Report) const {
  llvm::StringMap<RuleId> Rules;
  for (RuleId R : G.Rules.ids())
    Rules[G.Rules[R].Name] = R;
  std::set<RuleId> Reported;
  for (const Diagnostic &D : Errors.Diagnostics) {
    const Rule *After = llvm::partition_point(
        Printed, [&](const Rule &R) { return R.Where.Begin <= D.Where.Begin; });
    const RuleId R = After == Printed.begin()
                         ? G.Starts.front()
                         : Rules.lookup(std::prev(After)->Name);
    if (D.Severity == Diagnostic::Level::Error && Reported.insert(R).second)
      warnOfDifference(G.Rules[R], G.Rules[R].Where, D.Message, Report);
  }
}

void Checker::compare(const Compilation &C, Attempt &Out) const {
  using Taking = LLParser::Taking;
  auto OnlyIn = [&](Side Only, Taking Which) {
    LLParser LL(G, C, Which);
    return findOnlyIn(Only, G, Yacc, Used, LL);
  };
  const bool IsAuto = C.Lowered.IsAuto;
  const auto Lost = OnlyIn(Side::Yacc, Taking::Sure);
  const auto Gained = OnlyIn(Side::LL, Taking::Possible);
  if (!Lost || !Gained)
    return warnOfSize(G, Out.Report);
  Out.MayLose = !Lost->empty();

  // A tree that takes the first side of every fork is the one that the parser
  // gives. Where yacc has conflicts, that is all that an import promises.
  if (IsAuto && Lost->empty() && !Gained->empty() && Yacc.hasConflicts())
    if (auto Later = OnlyIn(Side::Yacc, Taking::First); Later && Later->empty())
      return;
  std::set<RuleId> Reported;
  for (const Difference &D : llvm::concat<const Difference>(*Lost, *Gained))
    if (Reported.insert(D.Rule).second)
      report(D, IsAuto, Out.Report);
}

Attempt Checker::check(Grammar Import) const {
  std::string Text;
  llvm::raw_string_ostream OS(Text);
  printGrammar(Import, OS);
  Source Printed("import.llg", OS.str());
  Reporter Errors;
  CompileOptions Options;
  Options.ChecksChoices = false;
  const std::optional<Grammar> Again = readGrammar(Printed, Errors);
  const std::unique_ptr<Compilation> C =
      Again ? compile(*Again, Options, Errors) : nullptr;

  Attempt Result{std::move(Import)};
  if (C) {
    Result.NumConflicts =
        findConflicts(C->Lowered, C->Analysis, C->Choices).size();
    compare(*C, Result);
  } else {
    Result.MayLose = true;
    reportRefusals(Errors, Again ? Again->Rules : llvm::ArrayRef<Rule>(),
                   Result.Report);
  }
  return Result;
}

/// Removes the rules that derive no string, as yacc does. Returns false, and
/// leaves \p G as it is, if a start rule is one of them.
static bool prune(Grammar &G) {
  Reporter Ignored;
  Grammar Pruned = G;
  if (!removeUnproductive(Pruned, Ignored))
    return false;
  G = std::move(Pruned);
  return true;
}

static void explainEdits(const Grammar &Written, const Grammar &Import,
                         const YaccOptions &Options,
                         std::vector<std::string> &Remarks) {
  std::set<std::uint32_t> Kept;
  bool UsesNoLevel = false;
  for (const Rule &R : Import.Rules)
    forEachAlternative(R.Alternatives, [&](const Alternative &Alt) {
      Kept.insert(Alt.Where.End);
      UsesNoLevel |= Alt.Prec && Alt.Prec->Level == NoLevel.Level;
    });
  if (UsesNoLevel)
    Remarks.push_back(Options.NoLevelName +
                      " marks an alternative that has no precedence in yacc.");
  if (llvm::any_of(Import.Terminals.ids(), [&](TerminalId T) {
        return Import.Terminals[T].Prec && !Written.Terminals[T].Prec;
      }))
    Remarks.emplace_back(
        "The last %right is for tokens that have no precedence in yacc.");

  for (const Rule &R : Written.Rules)
    for (const Alternative &Alt : R.Alternatives) {
      if (Kept.count(Alt.Where.End))
        continue;
      std::string Symbols;
      for (const Element &E : Alt.Elements)
        if (E.isSymbol())
          Symbols += " " + spell(Written, Item::of(E));
      Remarks.push_back("Left out, as yacc's parser never uses it: " + R.Name +
                        " ::=" + (Symbols.empty() ? " %empty" : Symbols));
    }
}

/// The groups that were there only to hold a %prec go too.
static void removePrecedence(Grammar &G) {
  for (Terminal &T : G.Terminals)
    T.Prec.reset();
  for (Rule &R : G.Rules)
    forEachAlternative(R.Alternatives, [](Alternative &Alt) {
      Alt.Prec.reset();
      for (Element &E : Alt.Elements)
        while (E.Alternatives.size() == 1 &&
               E.Alternatives.front().When.empty() &&
               E.Times == Element::Repeat::Once &&
               E.Alternatives.front().Elements.size() == 1)
          E = Element(E.Alternatives.front().Elements.front());
    });
}

/// Is given whether to write `%lookahead auto`, and whether to use guards.
using Arranger = llvm::function_ref<std::optional<Grammar>(bool, bool)>;

/// The import with one token of lookahead, if that can be faithful.
static std::optional<Attempt> tryOneToken(const Checker &Judge,
                                          Arranger Arrange, bool &UsesGuards) {
  // Guards make rules harder to read, so they come second.
  for (bool Guards : {false, true})
    if (std::optional<Grammar> Import = Arrange(/*IsAuto=*/false, Guards))
      if (Attempt Tried = Judge.check(std::move(*Import)); Tried.isFaithful()) {
        UsesGuards = Guards;
        return Tried;
      }
  return std::nullopt;
}

static Attempt findBest(const Checker &Judge, bool YaccHasConflicts,
                        Arranger Arrange) {
  bool UsesGuards = false;
  std::optional<Attempt> Plain = tryOneToken(Judge, Arrange, UsesGuards);
  if (Plain && !Plain->NumConflicts)
    return std::move(*Plain);
  // Precedence has settled them for yacc, and forks could accept more.
  if (Plain && !YaccHasConflicts) {
    Plain->Import.ExpectedConflicts = Plain->NumConflicts;
    return std::move(*Plain);
  }

  // Guards leave the same alternatives out, so this has a sentence too.
  Attempt Auto = Judge.check(*Arrange(/*IsAuto=*/true, UsesGuards));
  // Conflicts that are resolved as in yacc are better than other trees.
  if (Plain && !Auto.isFaithful())
    return std::move(*Plain);
  if (!Auto.MayLose)
    return Auto;
  Grammar Unranked = Auto.Import;
  removePrecedence(Unranked);
  Attempt Loose = Judge.check(std::move(Unranked));
  if (Loose.MayLose)
    return Auto;
  // The first difference is the reason for all the others.
  Diagnostic &Reason = Auto.Report.Diagnostics.front();
  Reason.Notes.push_back({Reason.Where, "precedence is left out, so that the "
                                        "import accepts all that yacc does"});
  if (!Loose.isFaithful())
    Loose.Report.Diagnostics.insert(Loose.Report.Diagnostics.begin(), Reason);
  return Loose;
}

Grammar import::reconcile(Grammar G, const YaccOptions &Options,
                          Reporter &Report, std::vector<std::string> &Remarks) {
  Grammar Written = G;
  auto AsWritten = [&] {
    writeLevels(Written, Options,
                [](llvm::ArrayRef<Element>) { return llvm::BitVector(); });
    return std::move(Written);
  };
  auto WithNoSentence = [&] {
    const Rule &Start = Written.Rules[Written.Starts.front()];
    warnOfDifference(Start, Start.Where,
                     "yacc's parser accepts no input for a start rule", Report);
    return AsWritten();
  };
  if (!prune(G))
    return WithNoSentence();
  const std::optional<LALRParser> Yacc = LALRParser::build(G, Options);
  const std::optional<Usage> Used = Yacc ? findUsage(G, *Yacc) : std::nullopt;
  if (!Used) {
    warnOfSize(G, Report);
    return AsWritten();
  }

  const Checker Judge(G, *Yacc, *Used);
  auto Arrange = [&](bool IsAuto, bool UseGuards) {
    Grammar Import = G;
    Import.AutoLookahead = IsAuto;
    Import = arrange(std::move(Import), Options, *Yacc, *Used, UseGuards);
    return prune(Import) ? std::optional(std::move(Import)) : std::nullopt;
  };
  if (!Arrange(/*IsAuto=*/false, /*UseGuards=*/false))
    return WithNoSentence();

  Attempt Best = findBest(Judge, Yacc->hasConflicts(), Arrange);
  explainEdits(Written, Best.Import, Options, Remarks);
  llvm::append_range(Report.Diagnostics, Best.Report.Diagnostics);
  return std::move(Best.Import);
}
