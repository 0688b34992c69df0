//===- llgen-opt.cpp - Imports and rewrites grammars ----------------------===//

#include "common/Load.h"
#include "common/Tool.h"

#include "llgen/Frontend/Frontend.h"
#include "llgen/Frontend/Import.h"
#include "llgen/Grammar/Print.h"
#include "llgen/Transform/Passes.h"

using namespace llgen;
namespace cl = llvm::cl;

namespace {

enum class Notation { LLG, Yacc, BNF };
enum class Pass { ToBNF, RemoveLeftRecursion, LeftFactor, RemoveUseless };

struct Flags {
  cl::opt<std::string> Path{cl::Positional, cl::Required, cl::desc("GRAMMAR")};
  cl::opt<Notation> From{
      "from", cl::desc("The notation of the input"),
      cl::values(
          clEnumValN(Notation::LLG, "llg", "llgen's own (default)"),
          clEnumValN(Notation::Yacc, "yacc", "yacc, Bison or ML-Yacc"),
          clEnumValN(Notation::BNF, "bnf", "<angle> BNF with [ ] and { }"))};
  cl::list<Pass> Passes{
      cl::desc("Passes, which run in the order given:"),
      cl::values(clEnumValN(Pass::ToBNF, "to-bnf",
                            "Replace groups, options and loops with rules"),
                 clEnumValN(Pass::RemoveLeftRecursion, "remove-left-recursion",
                            "Remove immediate and indirect left recursion"),
                 clEnumValN(Pass::LeftFactor, "left-factor",
                            "Factor out common prefixes"),
                 clEnumValN(Pass::RemoveUseless, "remove-useless",
                            "Remove symbols that no sentence needs"))};
};

} // namespace

static std::optional<Grammar> read(Notation From, Source &Src, Reporter &Report,
                                   std::vector<std::string> &Remarks) {
  if (From == Notation::LLG)
    return readGrammar(Src, Report);
  return From == Notation::Yacc ? importYacc(Src, Report, Remarks)
                                : importBNF(Src, Report);
}

static bool run(Pass P, Grammar &G, Reporter &Report) {
  switch (P) {
  case Pass::ToBNF:
    return convertToBNF(G, Report);
  case Pass::RemoveLeftRecursion:
    return removeLeftRecursion(G, Report);
  case Pass::LeftFactor:
    return leftFactor(G, Report);
  case Pass::RemoveUseless:
    return removeUseless(G, Report);
  }
  llvm_unreachable("unknown pass");
}

static void sortByPlace(Reporter &Report) {
  llvm::stable_sort(Report.Diagnostics,
                    [](const Diagnostic &A, const Diagnostic &B) {
                      return A.Where.Begin < B.Where.Begin;
                    });
}

static bool hitLimit(const Reporter &Report) {
  return llvm::any_of(Report.Diagnostics, [](const Diagnostic &D) {
    return D.Code == RewriteLimitCode;
  });
}

static ExitCode rewrite(const Flags &Args, Tool &T) {
  std::optional<GrammarFile> File = GrammarFile::open(Args.Path, T.printer());
  if (!File)
    return ExitTrouble;
  Reporter Report;
  std::vector<std::string> Remarks;
  std::optional<Grammar> G = read(Args.From, File->Src, Report, Remarks);
  // The %expect of an import is the importer's own, so its loss is no news.
  if (G && Args.From != Notation::LLG && !Args.Passes.empty())
    G->ExpectedConflicts.reset();
  for (Pass P : Args.Passes)
    if (G && !run(P, *G, Report))
      G.reset();
  sortByPlace(Report);
  File->print(Report);
  if (!G)
    return hitLimit(Report) ? ExitTrouble : ExitFinding;
  for (const std::string &Remark : Remarks)
    llvm::outs() << "// " << Remark << '\n';
  if (!Remarks.empty())
    llvm::outs() << '\n';
  printGrammar(*G, llvm::outs(),
               Args.From == Notation::LLG ? &File->Src : nullptr);
  return ExitSuccess;
}

int main(int Argc, char **Argv) {
  return runTool(Argc, Argv, "llgen-opt",
                 "Rewrites a grammar and prints it as a .llg file", rewrite);
}
