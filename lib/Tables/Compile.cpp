//===- Compile.cpp - All passes from text to tables -----------------------===//

#include "llgen/Tables/Compile.h"

#include "Builders.h"
#include "ModelTable.h"
#include "llgen/Analysis/Checks.h"
#include "llgen/Analysis/Conflicts.h"
#include "llgen/Frontend/Frontend.h"
#include "llgen/Tables/General.h"
#include "llgen/Transform/Lower.h"

using namespace llgen;

/// The predict table is dense, so its size bounds the memory of every pass.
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

static void analyse(Compilation &C, Reporter &Report) {
  const Grammar &G = C.Written;
  const BNF &B = C.Lowered;
  if (!checkTableSize(G, B, Report))
    return;
  C.Analysis = computeSets(G, B);
  checkReachable(G, Report);
  checkProductive(G, B, Report);
  checkCycles(G, B, C.Analysis, Report);
  if (Report.hasErrors())
    return;

  C.Choices = PredictTable(G, B, C.Analysis);
  reportConflicts(G, B, C.Analysis, findConflicts(G, B, C.Analysis, C.Choices),
                  terminalTexts(G, C.Lexer), Report);
  checkDeadEnds(G, B, C.Analysis, C.Choices, Report);
}

static void buildTables(Compilation &C) {
  buildParserTables(C, C.Table);
  buildSymbolTables(C, C.Table);
  buildCostTables(C.Written, C.Table);
  buildLexerTables(C.Written, C.Lexer, C.Table);
}

std::unique_ptr<Compilation> llgen::compile(Grammar Written,
                                            const CompileOptions &Options,
                                            Reporter &Report) {
  auto C = std::make_unique<Compilation>();
  C->Written = std::move(Written);
  if (std::optional<Automaton> DFA = buildAutomaton(C->Written, Report))
    C->Lexer = std::move(*DFA);
  C->Lowered = lower(C->Written, {Options.Strict});
  analyse(*C, Report);
  if (Options.WarningsAreErrors)
    for (Diagnostic &D : Report.Diagnostics)
      D.Severity = Diagnostic::Level::Error;
  if (Report.hasErrors())
    return nullptr;

  buildTables(*C);
  return C;
}

std::unique_ptr<Compilation>
llgen::compile(Source &Src, const CompileOptions &Options, Reporter &Report) {
  std::optional<Grammar> G =
      readGrammar(Src, Report, [](const Grammar &Broken, Reporter &R) {
        buildAutomaton(Broken, R);
      });
  if (!G)
    return nullptr;
  std::unique_ptr<Compilation> C = compile(std::move(*G), Options, Report);
  if (!C || !loadModel(*C, Src.name(), Report))
    return nullptr;
  return C;
}

std::unique_ptr<Compilation> llgen::compileGeneral(Source &Src,
                                                   Reporter &Report) {
  std::optional<Grammar> G = readGrammar(Src, Report);
  if (!G)
    return nullptr;
  auto C = std::make_unique<Compilation>();
  C->Written = std::move(*G);
  std::optional<Automaton> DFA = buildAutomaton(C->Written, Report);
  C->Lowered = lower(C->Written, {/*Strict=*/true});
  checkReachable(C->Written, Report);
  checkProductive(C->Written, C->Lowered, Report);
  if (!DFA || Report.hasErrors() ||
      !checkTableSize(C->Written, C->Lowered, Report))
    return nullptr;
  C->Lexer = std::move(*DFA);
  C->Analysis = computeSets(C->Written, C->Lowered);
  C->Choices = PredictTable(C->Written, C->Lowered, C->Analysis);
  buildTables(*C);
  return C;
}
