//===- llgen-opt.cpp - Imports and rewrites grammars ----------------------===//

#include "common/Inputs.h"
#include "common/Load.h"
#include "common/Tool.h"

#include "llgen/Frontend/Frontend.h"
#include "llgen/Frontend/Import.h"
#include "llgen/Frontend/ImportANTLR.h"
#include "llgen/Grammar/Print.h"
#include "llgen/Transform/Passes.h"

#include "llvm/Support/FileSystem.h"

using namespace llgen;
namespace cl = llvm::cl;

namespace {

enum class Notation { LLG, ANTLR, Yacc, BNF };
enum class Pass { ToBNF, RemoveLeftRecursion, LeftFactor, RemoveUseless };

struct Flags {
  cl::list<std::string> Paths{cl::Positional, cl::OneOrMore,
                              cl::desc("GRAMMAR...")};
  cl::opt<Notation> From{
      "from", cl::desc("The notation of the input"),
      cl::values(
          clEnumValN(Notation::LLG, "llg", "llgen's own (default)"),
          clEnumValN(Notation::ANTLR, "antlr",
                     "ANTLR 4, in one file or several"),
          clEnumValN(Notation::Yacc, "yacc", "yacc, Bison or ML-Yacc"),
          clEnumValN(Notation::BNF, "bnf", "<angle> BNF with [ ] and { }"))};
  LookaheadFlag Lookahead;
  cl::opt<std::string> Start{"start", cl::value_desc("RULE"),
                             cl::desc("The start rule of an ANTLR grammar")};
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

static llvm::Error addFile(const std::string &Path, SourceSet &Files) {
  llvm::Expected<Source> Src = readInput(Path);
  if (!Src)
    return Src.takeError();
  if (!Files.add(std::move(*Src)))
    return failure("with '" + Path + "' the grammar has more than 4 GiB");
  return llvm::Error::success();
}

static std::optional<Grammar> read(const Flags &Args, Tool &T, SourceSet &Files,
                                   Reporter &Report, Annotations &Notes) {
  Source &Src = Files[0].Src;
  if (Args.From == Notation::LLG)
    return readGrammar(Files, Report);
  if (Args.From == Notation::BNF)
    return importBNF(Src, Report);
  if (Args.From == Notation::ANTLR) {
    auto Open = [&](const std::string &Path) {
      return llvm::sys::fs::is_regular_file(Path) &&
             T.check(addFile(Path, Files)) == ExitSuccess;
    };
    return importANTLR(Files, {Args.Start, Open}, Report, Notes);
  }
  std::optional<Grammar> G = importYacc(Src, Report, Notes.Header);
  for (std::string &Remark : Notes.Header)
    Remark.insert(0, "// ");
  return G;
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
  if (Args.From != Notation::ANTLR &&
      (Args.Paths.size() > 1 || Args.Start.getNumOccurrences()))
    return T.fail("only --from=antlr takes several files, or --start");
  SourceSet Files(readInput);
  for (const std::string &Path : Args.Paths)
    if (T.check(addFile(Path, Files)) != ExitSuccess)
      return ExitTrouble;
  Reporter Report;
  Annotations Notes;
  std::optional<Grammar> G = read(Args, T, Files, Report, Notes);
  // The %expect of an import is the importer's own, so its loss is no news.
  if (G && Args.From != Notation::LLG && !Args.Passes.empty())
    G->ExpectedConflicts.reset();
  if (G)
    G->AutoLookahead |= Args.Lookahead.isAuto();
  for (Pass P : Args.Passes)
    if (G && !run(P, *G, Report))
      G.reset();
  sortByPlace(Report);
  for (Diagnostic &D : Report.Diagnostics)
    T.printer().print(Files.locate(D), D);
  if (!G)
    return hitLimit(Report) ? ExitTrouble : ExitFinding;
  if (Args.From == Notation::LLG)
    printGrammar(*G, llvm::outs(), &Files);
  else
    printGrammar(*G, llvm::outs(), std::move(Notes));
  return ExitSuccess;
}

int main(int Argc, char **Argv) {
  return runTool(Argc, Argv, "llgen-opt",
                 "Rewrites a grammar and prints it as a .llg file", rewrite);
}
