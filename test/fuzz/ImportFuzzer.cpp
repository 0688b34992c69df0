//===- ImportFuzzer.cpp - What llgen-opt does -----------------------------===//
//
// The first byte of an input chooses its notation, and a pass to run.
//
//===----------------------------------------------------------------------===//

#include "Fuzz.h"

#include "llgen/Frontend/Frontend.h"
#include "llgen/Frontend/Import.h"
#include "llgen/Grammar/Print.h"
#include "llgen/Transform/Passes.h"

#include "llvm/Support/raw_ostream.h"

using namespace llgen;
using fuzz::require;

static std::optional<Grammar> readOwn(Source &Src, Reporter &Report) {
  return readGrammar(Src, Report);
}

static std::optional<Grammar> readYacc(Source &Src, Reporter &Report) {
  std::vector<std::string> Remarks;
  return importYacc(Src, Report, Remarks);
}

static bool keep(Grammar &, Reporter &) { return true; }

static constexpr std::optional<Grammar> (*Readers[])(Source &, Reporter &) = {
    readYacc, importBNF, readOwn};
static constexpr bool (*Passes[])(Grammar &, Reporter &) = {
    keep, convertToBNF, removeLeftRecursion, leftFactor, removeUseless};

static void checkPrinted(const Grammar &G, const Source *Original) {
  std::string Text;
  llvm::raw_string_ostream OS(Text);
  printGrammar(G, OS, Original);
  Source Printed("fuzz.llg", Text);
  Reporter Report;
  std::optional<Grammar> Again = readGrammar(Printed, Report);
  require(Again && Again->Rules.size() == G.Rules.size(),
          "this output reads back:\n" + Text);
}

void fuzz::testInput(std::string_view Input) {
  unsigned Choice = takeByte(Input);
  auto *Read = Readers[Choice % std::size(Readers)];
  auto *Rewrite = Passes[Choice % std::size(Passes)];

  Source Src("fuzz", std::string(Input));
  Reporter Report;
  std::optional<Grammar> G = Read(Src, Report);
  bool Succeeded = G && Rewrite(*G, Report);
  require(Succeeded != Report.hasErrors(), "there is a grammar or an error");
  checkDiagnostics(Src, Report.Diagnostics);
  if (Succeeded)
    checkPrinted(*G, Read == readOwn ? &Src : nullptr);
}
