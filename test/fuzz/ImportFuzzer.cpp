//===- ImportFuzzer.cpp - What llgen-opt does -----------------------------===//
//
// The first byte of an input chooses its notation, and a pass to run. In
// ANTLR's notation, form feeds separate the files of a grammar.
//
//===----------------------------------------------------------------------===//

#include "Fuzz.h"

#include "llgen/Frontend/Frontend.h"
#include "llgen/Frontend/Import.h"
#include "llgen/Frontend/ImportANTLR.h"
#include "llgen/Grammar/Print.h"
#include "llgen/Lex/Automaton.h"
#include "llgen/Transform/Passes.h"

#include "llvm/Support/raw_ostream.h"

using namespace llgen;
using fuzz::require;

enum Notation { Yacc, BNF, Own, ANTLR, NumNotations };

static std::optional<Grammar> read(Notation From, SourceSet &Files,
                                   Reporter &Report, Annotations &Notes) {
  if (From == ANTLR)
    return importANTLR(Files, {}, Report, Notes);
  Source &Src = Files[0].Src;
  std::vector<std::string> Remarks;
  if (From == Yacc)
    return importYacc(Src, Report, Remarks);
  return From == BNF ? importBNF(Src, Report) : readGrammar(Files, Report);
}

static bool keep(Grammar &, Reporter &) { return true; }

static constexpr bool (*Passes[])(Grammar &, Reporter &) = {
    keep, convertToBNF, removeLeftRecursion, leftFactor, removeUseless};

static void checkPrinted(const Grammar &G, const std::string &Text) {
  Source Printed("fuzz.llg", Text);
  Reporter Report;
  std::optional<Grammar> Again = readGrammar(Printed, Report);
  require(Again && Again->Rules.size() == G.Rules.size(),
          "this output reads back:\n" + Text);
}

/// ANTLR's is the one notation whose patterns are translated.
static void checkPatterns(const Grammar &G, const std::string &Text) {
  Reporter Report;
  buildAutomaton(G, Report);
  for (const Diagnostic &D : Report.Diagnostics)
    require(D.Code != "bad-pattern" && D.Code != "empty-token" &&
                D.Code != "unknown-fragment",
            D.Message + " in:\n" + Text);
}

void fuzz::testInput(std::string_view Input) {
  unsigned Choice = takeByte(Input);
  const auto From = static_cast<Notation>(Choice % NumNotations);
  auto *Rewrite = Passes[Choice % std::size(Passes)];

  SourceSet Files;
  llvm::SmallVector<llvm::StringRef> Texts;
  llvm::StringRef(Input).split(Texts, '\f', From == ANTLR ? -1 : 0);
  for (llvm::StringRef Text : Texts)
    Files.add(Source("fuzz", Text.str()));
  Reporter Report;
  Annotations Notes;
  std::optional<Grammar> G = read(From, Files, Report, Notes);
  bool Succeeded = G && Rewrite(*G, Report);
  require(Succeeded != Report.hasErrors(), "there is a grammar or an error");
  for (Diagnostic &D : Report.Diagnostics) {
    const Source &Src = Files.locate(D);
    checkDiagnostics(Src, {D});
  }
  if (!Succeeded)
    return;

  std::string Text;
  llvm::raw_string_ostream OS(Text);
  if (From == Own)
    printGrammar(*G, OS, &Files);
  else
    printGrammar(*G, OS, std::move(Notes));
  checkPrinted(*G, Text);
  if (From == ANTLR)
    checkPatterns(*G, Text);
}
