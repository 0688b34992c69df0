//===- llgen-opt.cpp - Imports and rewrites grammars ----------------------===//

#include "llgen/Frontend/Frontend.h"
#include "llgen/Frontend/Import.h"
#include "llgen/Grammar/Print.h"
#include "llgen/Runtime/DiagnosticPrinter.h"
#include "llgen/Runtime/Version.h"
#include "llgen/Tables/Load.h"
#include "llgen/Transform/Passes.h"

#include "llvm/Support/CommandLine.h"

#include <iostream>

using namespace llgen;
namespace cl = llvm::cl;

enum class Notation { LLG, Yacc, BNF };
enum class Pass { ToBNF, RemoveLeftRecursion, LeftFactor, RemoveUseless };

static cl::OptionCategory Category("llgen-opt options");

static cl::opt<std::string> Path(cl::Positional, cl::Required,
                                 cl::desc("GRAMMAR"), cl::cat(Category));

static cl::opt<Notation> From(
    "from", cl::desc("The notation of the input"), cl::cat(Category),
    cl::values(clEnumValN(Notation::LLG, "llg", "llgen's own (default)"),
               clEnumValN(Notation::Yacc, "yacc", "yacc, Bison or ML-Yacc"),
               clEnumValN(Notation::BNF, "bnf",
                          "<angle> BNF with [ ] and { }")));

static cl::list<Pass> Passes(
    cl::desc("Passes, which run in the order given:"), cl::cat(Category),
    cl::values(clEnumValN(Pass::ToBNF, "to-bnf",
                          "Replace groups, options and loops with rules"),
               clEnumValN(Pass::RemoveLeftRecursion, "remove-left-recursion",
                          "Remove immediate and indirect left recursion"),
               clEnumValN(Pass::LeftFactor, "left-factor",
                          "Factor out common prefixes"),
               clEnumValN(Pass::RemoveUseless, "remove-useless",
                          "Remove symbols that no sentence needs")));

static bool parseCommandLine(int Argc, char **Argv) {
  cl::HideUnrelatedOptions(Category);
  cl::SetVersionPrinter([](llvm::raw_ostream &OS) {
    OS << "llgen-opt " LLGEN_VERSION_STRING "\n";
  });
  return cl::ParseCommandLineOptions(
      Argc, Argv, "Rewrites a grammar and prints it as a .llg file\n",
      &llvm::errs());
}

static std::optional<Grammar> read(Source &Src, Reporter &Report) {
  if (From == Notation::LLG)
    return readGrammar(Src, Report);
  return From == Notation::Yacc ? importYacc(Src, Report)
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

static int trouble(const llvm::Twine &Message) {
  llvm::errs() << "llgen-opt: error: " << Message << '\n';
  return 2;
}

int main(int Argc, char **Argv) {
  if (!parseCommandLine(Argc, Argv))
    return 2;
  std::string Error;
  std::optional<Source> Src = Source::open(Path, Error);
  if (!Src)
    return trouble(Error);

  Reporter Report;
  std::optional<Grammar> G = read(*Src, Report);
  for (Pass P : Passes)
    if (G && !run(P, *G, Report))
      G.reset();
  llvm::stable_sort(Report.Diagnostics,
                    [](const Diagnostic &A, const Diagnostic &B) {
                      return A.Where.Begin < B.Where.Begin;
                    });
  bool HitLimit = false;
  for (const Diagnostic &D : Report.Diagnostics) {
    printDiagnostic(std::cerr, *Src, D, wantsColour());
    HitLimit |= D.Code == RewriteLimitCode;
  }
  if (!G)
    return HitLimit ? 2 : 1;

  llvm::raw_fd_ostream &OS = llvm::outs();
  printGrammar(*G, OS, From == Notation::LLG ? &*Src : nullptr);
  OS.flush();
  if (!OS.has_error())
    return 0;
  Error = OS.error().message();
  OS.clear_error();
  return trouble("cannot write the output: " + Error);
}
