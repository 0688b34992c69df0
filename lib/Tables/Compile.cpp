//===- Compile.cpp - All passes from text to tables -----------------------===//

#include "llgen/Tables/Compile.h"

#include "Builders.h"
#include "llgen/Frontend/Frontend.h"
#include "llgen/Transform/Lower.h"

using namespace llgen;

std::unique_ptr<Compilation> llgen::compile(Grammar Written,
                                            const CompileOptions &Options,
                                            Reporter &Report) {
  auto C = std::make_unique<Compilation>();
  C->Written = std::move(Written);
  const Grammar &G = C->Written;
  if (std::optional<Automaton> DFA = buildAutomaton(G, Report))
    C->Lexer = std::move(*DFA);
  C->Lowered = lower(G, {Options.Strict}, Report);
  if (Report.hasErrors())
    return nullptr;
  C->Analysis = computeSets(G, C->Lowered);
  C->Choices = PredictTable(G, C->Lowered, C->Analysis);

  buildParserTables(*C, C->Table);
  buildSymbolTables(*C, C->Table);
  buildCostTables(G, C->Table);
  buildLexerTables(G, C->Lexer, C->Table);
  return C;
}

std::unique_ptr<Compilation>
llgen::compile(Source &Src, const CompileOptions &Options, Reporter &Report) {
  std::optional<Grammar> G = readGrammar(Src, Report);
  return G ? compile(std::move(*G), Options, Report) : nullptr;
}
