//===- Reconcile.cpp - Giving an import the meaning it has in yacc --------===//
//
// The importer builds yacc's parser, arranges the rules after its choices, and
// compares the two parsers. Only the comparison has to be right for an import
// with no warning to be right. It takes the text that llgen-opt will print,
// compiled as llgen will compile it, so it assumes nothing about lowering.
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

class Checker {
public:
  Checker(const Grammar &G, const LALRParser &Yacc, const Usage &Used)
      : G(G), Yacc(Yacc), Used(Used) {}

  /// Warns of how \p Import differs from yacc's parser. If it does not, and
  /// yacc reports no conflict, gives it the %expect that keeps llgen silent
  /// too.
  Reporter check(Grammar &Import) const;

private:
  void reportRefusals(const Reporter &Errors, llvm::ArrayRef<Rule> Printed,
                      Reporter &Report) const;
  void report(const Difference &D, Reporter &Report) const;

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

void Checker::report(const Difference &D, Reporter &Report) const {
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

Reporter Checker::check(Grammar &Import) const {
  std::string Text;
  llvm::raw_string_ostream OS(Text);
  printGrammar(Import, OS);
  Source Printed("import.llg", OS.str());
  Reporter Errors, Report;
  const std::optional<Grammar> Again = readGrammar(Printed, Errors);
  const std::unique_ptr<Compilation> C =
      Again ? compile(*Again, {}, Errors) : nullptr;
  if (!C) {
    reportRefusals(Errors, Again ? Again->Rules : llvm::ArrayRef<Rule>(),
                   Report);
    return Report;
  }

  LLParser LL(G, *C);
  const auto Differences = compare(G, Yacc, Used, LL);
  if (!Differences) {
    warnOfSize(G, Report);
    return Report;
  }
  for (const Difference &D : *Differences)
    report(D, Report);
  if (Differences->empty() && !Yacc.hasConflicts())
    if (std::size_t N =
            findConflicts(C->Lowered, C->Analysis, C->Choices).size())
      Import.ExpectedConflicts = N;
  return Report;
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

  Grammar Import = arrange(G, Options, *Yacc, *Used, /*UseGuards=*/false);
  if (!prune(Import))
    return WithNoSentence();
  explainEdits(Written, Import, Options, Remarks);
  const Checker Judge(G, *Yacc, *Used);
  const Reporter Differences = Judge.check(Import);
  if (Differences.Diagnostics.empty())
    return Import;

  // Guards make rules harder to read, so they stay only if they mend all.
  Grammar Guarded = arrange(G, Options, *Yacc, *Used, /*UseGuards=*/true);
  if (prune(Guarded) && Judge.check(Guarded).Diagnostics.empty())
    return Guarded;
  llvm::append_range(Report.Diagnostics, Differences.Diagnostics);
  return Import;
}
