//===- llgen-dump.cpp - Prints what llgen derives from a grammar ----------===//

#include "common/Load.h"
#include "common/Tool.h"

#include "llgen/Dump/Dump.h"
#include "llgen/Tables/Decisions.h"

#include <array>

using namespace llgen;
namespace cl = llvm::cl;

namespace {

enum class Format { Text, JSON, HTML, DOT };

struct Flags {
  cl::opt<std::string> Path{cl::Positional, cl::Required,
                            cl::desc("GRAMMAR.llg")};
  cl::list<DumpView> Views{
      cl::desc("Views (default: all):"),
      cl::values(
          clEnumValN(DumpView::Symbols, "symbols",
                     "Terminals and nonterminals"),
          clEnumValN(DumpView::Productions, "productions",
                     "The plain productions that the parser runs"),
          clEnumValN(DumpView::Nullable, "nullable",
                     "The nonterminals that can be empty"),
          clEnumValN(DumpView::First, "first", "FIRST sets"),
          clEnumValN(DumpView::Follow, "follow", "FOLLOW sets"),
          clEnumValN(DumpView::Table, "table", "The LL(1) parse table"),
          clEnumValN(DumpView::Expected, "expected",
                     "The tokens that each nonterminal admits"),
          clEnumValN(DumpView::Conflicts, "conflicts",
                     "Conflicts, with examples"),
          clEnumValN(DumpView::Decisions, "decisions",
                     "The choices that need more than one token"),
          clEnumValN(DumpView::RepairTables, "repair-tables",
                     "Costs, and FMQ's S and E tables"),
          clEnumValN(DumpView::Lexer, "lexer", "The lexer's DFA"),
          clEnumValN(DumpView::Stats, "stats", "Sizes and the load factor"))};
  cl::opt<Format> OutputFormat{
      "format", cl::desc("The output format"),
      cl::values(
          clEnumValN(Format::Text, "text", "One fact a line (default)"),
          clEnumValN(Format::JSON, "json", "One JSON object"),
          clEnumValN(Format::HTML, "html", "A page with railroad diagrams"),
          clEnumValN(Format::DOT, "dot", "The rule graph and the lexer"))};
  cl::opt<bool> Markers{
      "markers", cl::desc("Show the markers that build trees and run actions")};
  LookaheadFlag Lookahead;
  cl::opt<bool> Strict{
      "strict",
      cl::desc("Judge the grammar as textbook LL(1), with no rewriting")};
  cl::opt<bool> WarningsAreErrors{"Werror",
                                  cl::desc("Treat warnings as errors")};
};

} // namespace

static void print(Compilation &C, const SourceSet &Text, const Flags &Args,
                  bool SetsOnly) {
  DumpOptions Options{{}, Args.Markers, &Text};
  bool WantsAll = Args.Views.empty() || Args.OutputFormat == Format::HTML;
  for (unsigned I = 0; I <= static_cast<unsigned>(DumpView::Stats); ++I) {
    auto View = static_cast<DumpView>(I);
    bool IsDefault = View != DumpView::Decisions || C.Lowered.IsAuto;
    if (((WantsAll && IsDefault) || llvm::is_contained(Args.Views, View)) &&
        (!SetsOnly || needsOnlySets(View)))
      Options.Views.insert(View);
  }
  if (Options.Views.count(DumpView::Decisions) ||
      Options.Views.count(DumpView::Stats))
    buildDecisions(C);
  // In the order of Format.
  constexpr std::array Writers = {dumpText, dumpJSON, dumpHTML, dumpDOT};
  Writers[static_cast<unsigned>(Args.OutputFormat.getValue())](C, Options,
                                                               llvm::outs());
}

static ExitCode dump(const Flags &Args, Tool &T) {
  std::optional<GrammarFile> File = GrammarFile::open(Args.Path, T.printer());
  if (!File)
    return ExitTrouble;
  CompileOptions Options =
      Args.Lookahead.addTo({Args.Strict, Args.WarningsAreErrors});
  if (auto C = File->compile(Options)) {
    print(*C, File->Files, Args, /*SetsOnly=*/false);
    return ExitSuccess;
  }
  // The sets of a grammar that cannot be a parser help to see why.
  if (auto C = compileSetsOnly(File->Files, Options))
    print(*C, File->Files, Args, /*SetsOnly=*/true);
  return ExitFinding;
}

int main(int Argc, char **Argv) {
  return runTool(Argc, Argv, "llgen-dump",
                 "Prints the sets and tables of a grammar", dump);
}
