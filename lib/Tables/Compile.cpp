//===- Compile.cpp - All passes from text to tables -----------------------===//

#include "llgen/Tables/Compile.h"

#include "Builders.h"
#include "ModelTable.h"
#include "llgen/Analysis/Checks.h"
#include "llgen/Analysis/Conflicts.h"
#include "llgen/Analysis/ErrorChoices.h"
#include "llgen/Analysis/Outranked.h"
#include "llgen/Analysis/Yielding.h"
#include "llgen/Frontend/Frontend.h"
#include "llgen/Grammar/Limits.h"
#include "llgen/Grammar/Walk.h"
#include "llgen/Runtime/Detail/TreeStorage.h"
#include "llgen/Transform/Lower.h"

#include "llvm/ADT/DenseSet.h"

using namespace llgen;

static_assert(limits::MaxSymbols <= InvalidKind);
static_assert(limits::MaxLabels <= detail::TreeEntry::MaxLabels);
static_assert(limits::MaxAlternatives <= detail::TreeEntry::MaxAlternatives);

static bool startsWithRule(const Alternative &A, RuleId R) {
  if (A.Elements.empty())
    return false;
  const Element &First = A.Elements.front();
  return (First.What == Element::Kind::Rule && First.Rule == R) ||
         llvm::any_of(First.Alternatives, [&](const Alternative &Inner) {
           return startsWithRule(Inner, R);
         });
}

/// Lowering may copy a left-recursive rule once for each level of precedence.
static bool checkPrecedenceGrowth(const Grammar &G, Reporter &Report) {
  constexpr std::uint64_t MaxCopies = 1 << 21;
  llvm::SmallDenseSet<unsigned> Levels;
  for (const Terminal &T : G.Terminals)
    if (T.Prec)
      Levels.insert(T.Prec->Level);
  for (const Rule &R : G.Rules)
    forEachAlternative(R.Alternatives, [&](const Alternative &A) {
      if (A.Prec)
        Levels.insert(A.Prec->Level);
    });

  std::uint64_t Copies = 0;
  for (RuleId Id : G.Rules.ids()) {
    const Rule &R = G.Rules[Id];
    if (llvm::any_of(R.Alternatives, [&](const Alternative &A) {
          return startsWithRule(A, Id);
        }))
      forEachElement(R.Alternatives,
                     [&](const Element &) { Copies += Levels.size(); });
    if (Copies > MaxCopies) {
      Report.error("precedence-limit", R.Where,
                   "a copy of the left-recursive rules for each of " +
                       llvm::Twine(Levels.size()) +
                       " levels of precedence needs more than " +
                       llvm::Twine(MaxCopies) + " symbols");
      return false;
    }
  }
  return true;
}

/// FIRST and FOLLOW each take a bit for every cell of the table.
static bool checkTableSize(const Grammar &G, const BNF &B, Reporter &Report) {
  constexpr std::uint64_t MaxCells = 1 << 28;
  if (std::uint64_t{B.Nonterminals.size()} * G.Terminals.size() <= MaxCells)
    return true;
  Report.error("table-too-large", G.Rules.front().Where,
               llvm::Twine(B.Nonterminals.size()) + " nonterminals and " +
                   llvm::Twine(G.Terminals.size()) +
                   " terminals need a table of more than " +
                   llvm::Twine(MaxCells) + " cells");
  return false;
}

/// Each token that predicts a production takes an entry in the table.
static bool checkTableEntries(const Compilation &C, Reporter &Report) {
  constexpr std::uint64_t MaxEntries = 1 << 25;
  if (std::uint64_t{C.Lowered.Productions.size()} * C.Analysis.NumTerminals <=
      MaxEntries)
    return true;
  std::uint64_t Entries = 0;
  for (const Production &P : C.Lowered.Productions) {
    Entries += withRefinements(C.Analysis, predictOf(C.Analysis, P)).count();
    if (Entries > MaxEntries) {
      Report.error(
          "table-too-large", P.Where,
          "the table needs more than " + llvm::Twine(MaxEntries) +
              " entries, one for each token that predicts each production");
      return false;
    }
  }
  return true;
}

/// Fills in Lowered and Analysis, unless the grammar is too large for that.
static bool deriveSets(Compilation &C, bool Strict, Reporter &Report) {
  if (!Strict && !checkPrecedenceGrowth(C.Written, Report))
    return false;
  std::optional<BNF> Lowered = lower(C.Written, {Strict}, Report);
  if (!Lowered)
    return false;
  C.Lowered = std::move(*Lowered);
  if (!checkTableSize(C.Written, C.Lowered, Report))
    return false;
  C.Analysis = computeSets(C.Written, C.Lowered);
  settleByPrecedence(C.Lowered, C.Analysis);
  settleByYielding(C.Written, C.Lowered, C.Analysis);
  if (!Strict)
    settleErrorChoices(C.Written, C.Lowered, C.Analysis);
  return checkTableEntries(C, Report);
}

static std::unique_ptr<Compilation> withLexer(Grammar Written,
                                              Reporter &Report) {
  auto C = std::make_unique<Compilation>();
  C->Written = std::move(Written);
  if (std::optional<Automaton> DFA = buildAutomaton(C->Written, Report))
    C->Lexer = std::move(*DFA);
  return C;
}

/// These come before the rest, since the examples of conflicts are written with
/// them.
static void buildTokenTables(Compilation &C) {
  buildSymbolTables(C, C.Table);
  buildLexerTables(C.Written, C.Lexer, C.Table);
}

static void buildTables(Compilation &C) {
  buildParserTables(C, C.Table);
  buildCostTables(C.Written, C.Table);
  buildEnclosures(C.Lowered, C.Table);
  buildBlocks(C.Written, C.Table);
  buildBracketRoles(C.Written, C.Lowered, C.Table);
}

/// Runs the checks, and builds the tables unless there is an error.
static void analyse(Compilation &C, const CompileOptions &Options,
                    Reporter &Report) {
  const Grammar &G = C.Written;
  const BNF &B = C.Lowered;
  checkReachable(G, Report);
  checkProductive(G, B, Report);
  checkCycles(G, B, C.Analysis, Report);
  if (Report.hasErrors())
    return;

  const std::vector<UnforkedChoice> Unforked =
      unforkBeforeNow(G, C.Lowered, C.Analysis);
  C.Choices = PredictTable(B, C.Analysis);
  buildTokenTables(C);
  const ChoiceFacts Facts{
      G, B, C.Analysis, C.Choices, C.Table.View, Unforked, Options.Strict};
  if (Options.ChecksChoices) {
    reportConflicts(Facts, Report);
    checkGuards(G, B, C.Analysis, C.Choices, Report);
    checkPrecedence(G, B, Report);
  }
  checkDeadEnds(G, B, C.Analysis, C.Choices, Report);
  if (Report.hasErrors())
    return;

  buildTables(C);
  if (Options.ChecksChoices && C.Table.View.HasForks)
    reportAmbiguities(Facts, Report);
}

std::unique_ptr<Compilation> llgen::compile(Grammar Written,
                                            const CompileOptions &Options,
                                            Reporter &Report) {
  Written.AutoLookahead |= Options.AutoLookahead;
  std::unique_ptr<Compilation> C = withLexer(std::move(Written), Report);
  if (deriveSets(*C, Options.Strict, Report))
    analyse(*C, Options, Report);
  if (Options.WarningsAreErrors)
    for (Diagnostic &D : Report.Diagnostics)
      D.Severity = Diagnostic::Level::Error;
  return Report.hasErrors() ? nullptr : std::move(C);
}

std::unique_ptr<Compilation> llgen::compile(SourceSet &Files,
                                            const CompileOptions &Options,
                                            Reporter &Report) {
  std::optional<Grammar> G =
      readGrammar(Files, Report, [](const Grammar &Broken, Reporter &R) {
        buildAutomaton(Broken, R);
      });
  if (!G)
    return nullptr;
  std::unique_ptr<Compilation> C = compile(std::move(*G), Options, Report);
  if (!C || !loadModel(*C, Files[0].Src.name(), Report))
    return nullptr;
  return C;
}

std::unique_ptr<Compilation>
llgen::compile(Source &Src, const CompileOptions &Options, Reporter &Report) {
  SourceSet Files(Src);
  return compile(Files, Options, Report);
}

std::unique_ptr<Compilation> llgen::compileGeneral(SourceSet &Files,
                                                   Reporter &Report) {
  std::optional<Grammar> G = readGrammar(Files, Report);
  if (!G)
    return nullptr;
  std::unique_ptr<Compilation> C = withLexer(std::move(*G), Report);
  if (!deriveSets(*C, /*Strict=*/true, Report))
    return nullptr;
  checkReachable(C->Written, Report);
  checkProductive(C->Written, C->Lowered, Report);
  if (Report.hasErrors())
    return nullptr;
  C->Choices = PredictTable(C->Lowered, C->Analysis);
  buildTokenTables(*C);
  buildTables(*C);
  return C;
}

std::unique_ptr<Compilation>
llgen::compileSetsOnly(SourceSet &Files, const CompileOptions &Options) {
  Reporter Ignored;
  std::optional<Grammar> G = readGrammar(Files, Ignored);
  if (!G)
    return nullptr;
  auto C = std::make_unique<Compilation>();
  C->Written = std::move(*G);
  C->Written.AutoLookahead |= Options.AutoLookahead;
  if (!deriveSets(*C, Options.Strict, Ignored))
    return nullptr;
  C->Choices = PredictTable(C->Lowered, C->Analysis);
  return C;
}
