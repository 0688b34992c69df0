//===- llgen-dump.cpp - Prints what llgen derives from a grammar ----------===//

#include "llgen/Emit/Dump.h"
#include "llgen/Runtime/DiagnosticPrinter.h"
#include "llgen/Runtime/Version.h"
#include "llgen/Tables/Load.h"

#include "llvm/Support/CommandLine.h"

#include <iostream>

using namespace llgen;
namespace cl = llvm::cl;

enum class Format { Text, JSON, HTML, DOT };

static cl::OptionCategory Category("llgen-dump options");

static cl::opt<std::string> Path(cl::Positional, cl::Required,
                                 cl::desc("GRAMMAR.llg"), cl::cat(Category));

/// Registered on first use, once LLVM has given up its own --stats.
static cl::bits<DumpView> &views() {
  static cl::bits<DumpView> Flags(
      cl::desc("Views (default: all):"), cl::ZeroOrMore, cl::cat(Category),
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
          clEnumValN(DumpView::RepairTables, "repair-tables",
                     "Costs, and FMQ's S and E tables"),
          clEnumValN(DumpView::Lexer, "lexer", "The lexer's DFA"),
          clEnumValN(DumpView::Stats, "stats", "Sizes and the load factor")));
  return Flags;
}

static cl::opt<Format> OutputFormat(
    "format", cl::desc("The output format"), cl::cat(Category),
    cl::values(clEnumValN(Format::Text, "text", "One fact a line (default)"),
               clEnumValN(Format::JSON, "json", "One JSON object"),
               clEnumValN(Format::HTML, "html",
                          "A page with railroad diagrams"),
               clEnumValN(Format::DOT, "dot", "The rule graph and the lexer")));

static cl::opt<bool>
    Markers("markers", cl::cat(Category),
            cl::desc("Show the markers that build trees and run actions"));

static cl::opt<bool>
    Strict("strict", cl::cat(Category),
           cl::desc("Judge the grammar as textbook LL(1): no factoring, left "
                    "recursion or precedence"));

static cl::opt<bool> WarningsAreErrors("Werror", cl::cat(Category),
                                       cl::desc("Treat warnings as errors"));

static bool parseCommandLine(int Argc, char **Argv) {
  if (cl::Option *Theirs = cl::getRegisteredOptions().lookup("stats"))
    Theirs->removeArgument();
  views();
  cl::HideUnrelatedOptions(Category);
  cl::SetVersionPrinter([](llvm::raw_ostream &OS) {
    OS << "llgen-dump " LLGEN_VERSION_STRING "\n";
  });
  return cl::ParseCommandLineOptions(
      Argc, Argv, "Prints the sets and tables of a grammar\n", &llvm::errs());
}

/// Returns false if the output cannot be written.
static bool print(const Compilation &C, bool SetsOnly) {
  DumpOptions Options{{}, Markers};
  bool WantsAll = !views().getBits() || OutputFormat == Format::HTML;
  for (unsigned I = 0; I <= static_cast<unsigned>(DumpView::Stats); ++I) {
    auto View = static_cast<DumpView>(I);
    if ((WantsAll || views().isSet(View)) && (!SetsOnly || needsOnlySets(View)))
      Options.Views.insert(View);
  }
  llvm::raw_fd_ostream &OS = llvm::outs();
  // In the order of Format.
  constexpr std::array Writers = {dumpText, dumpJSON, dumpHTML, dumpDOT};
  Writers[static_cast<unsigned>(OutputFormat.getValue())](C, Options, OS);
  OS.flush();
  if (!OS.has_error())
    return true;
  llvm::errs() << "llgen-dump: error: cannot write the output: "
               << OS.error().message() << '\n';
  OS.clear_error();
  return false;
}

int main(int Argc, char **Argv) {
  if (!parseCommandLine(Argc, Argv))
    return 2;

  LoadOptions Options;
  Options.Compile.Strict = Strict;
  Options.Compile.WarningsAreErrors = WarningsAreErrors;
  Options.Colour = wantsColour();
  LoadedGrammar Loaded = loadGrammar("llgen-dump", Path, Options, std::cerr);
  if (Loaded.Unreadable)
    return 2;

  bool HasErrors = !Loaded.Result;
  if (HasErrors)
    Loaded.Result = compileSetsOnly(*Loaded.Src, Options.Compile);
  if (Loaded.Result && !print(*Loaded.Result, HasErrors))
    return 2;
  return HasErrors ? 1 : 0;
}
