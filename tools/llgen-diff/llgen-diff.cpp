//===- llgen-diff.cpp - Compares two grammars -----------------------------===//

#include "llgen/Diff/Diff.h"
#include "llgen/Frontend/Frontend.h"
#include "llgen/Runtime/DiagnosticPrinter.h"
#include "llgen/Runtime/Version.h"
#include "llgen/Tables/Load.h"

#include "llvm/Support/CommandLine.h"

#include <iostream>

using namespace llgen;
namespace cl = llvm::cl;

enum class Format { Text, JSON };
enum class Requirement { Unchanged, Equal, Superset };
enum ExitStatus { ExitSuccess, ExitFinding, ExitTrouble };

static cl::OptionCategory Category("llgen-diff options");

static cl::opt<std::string> OldPath(cl::Positional, cl::Required,
                                    cl::desc("OLD.llg"), cl::cat(Category));
static cl::opt<std::string> NewPath(cl::Positional, cl::Required,
                                    cl::desc("NEW.llg"), cl::cat(Category));

static cl::opt<Requirement> Required(
    "require", cl::desc("Let the exit code judge the language alone"),
    cl::cat(Category),
    cl::values(clEnumValN(Requirement::Equal, "equal", "Both accept the same"),
               clEnumValN(Requirement::Superset, "superset",
                          "NEW accepts all that OLD does")));

static cl::opt<Format> OutputFormat(
    "format", cl::desc("The output format"), cl::cat(Category),
    cl::values(clEnumValN(Format::Text, "text", "Lines of text (default)"),
               clEnumValN(Format::JSON, "json", "One JSON object")));

static cl::opt<unsigned>
    MaxLength("max-length", cl::init(SearchLimits().MaxLength),
              cl::cat(Category), cl::value_desc("N"),
              cl::desc("Look for witnesses of up to N tokens"));

static cl::opt<unsigned>
    MaxStates("max-states", cl::init(SearchLimits().MaxStates),
              cl::cat(Category), cl::value_desc("N"),
              cl::desc("End a search at N pairs of parser states"));

static bool parseCommandLine(int Argc, char **Argv) {
  cl::HideUnrelatedOptions(Category);
  cl::SetVersionPrinter([](llvm::raw_ostream &OS) {
    OS << "llgen-diff " LLGEN_VERSION_STRING "\n";
  });
  return cl::ParseCommandLineOptions(
      Argc, Argv, "Compares two grammars and their languages\n", &llvm::errs());
}

/// Leaves %model unread, because git hands over the grammar file alone. The
/// report has the conflicts that changed, so warnings show only beside errors.
static std::unique_ptr<Compilation> load(const std::string &Path,
                                         DiagnosticPrinter &Printer) {
  std::string Error;
  std::optional<Source> Src = Source::open(Path, Error);
  if (!Src) {
    Printer.printTrouble(Error);
    return nullptr;
  }
  Reporter Report;
  if (std::optional<Grammar> G = readGrammar(*Src, Report))
    if (std::unique_ptr<Compilation> C = compile(std::move(*G), {}, Report))
      return C;
  for (const Diagnostic &D : Report.Diagnostics)
    Printer.print(*Src, D);
  return nullptr;
}

static ExitStatus judge(const GrammarDiff &Diff, DiagnosticPrinter &Printer) {
  auto Any = [&](Inclusion::Verdict Is) {
    return llvm::any_of(Diff.Languages, [&](const LanguageComparison &L) {
      return L.OldInNew.Is == Is ||
             (Required != Requirement::Superset && L.NewInOld.Is == Is);
    });
  };
  if (Any(Inclusion::Verdict::Refuted))
    return ExitFinding;
  if (Required == Requirement::Unchanged &&
      llvm::any_of(Diff.Structure, [](const Difference &D) {
        return D.What != Difference::Kind::Renamed;
      }))
    return ExitFinding;
  if (!Any(Inclusion::Verdict::Unsure))
    return ExitSuccess;
  Printer.printTrouble("cannot compare the languages: a grammar with %if, %now "
                       "or %hook needs its compiled parser");
  return ExitTrouble;
}

int main(int Argc, char **Argv) {
  if (!parseCommandLine(Argc, Argv))
    return ExitTrouble;
  DiagnosticPrinter Printer(std::cerr, DiagnosticFormat::Text, "llgen-diff",
                            wantsColour());
  if (OldPath == "-" && NewPath == "-") {
    Printer.printTrouble("standard input can be read only once");
    return ExitTrouble;
  }
  std::unique_ptr<Compilation> Old = load(OldPath, Printer);
  std::unique_ptr<Compilation> New = load(NewPath, Printer);
  if (!Old || !New)
    return ExitTrouble;

  GrammarDiff Diff{compareStructure(*Old, *New),
                   compareLanguages(*Old, *New, {MaxLength, MaxStates})};
  llvm::raw_fd_ostream &OS = llvm::outs();
  (OutputFormat == Format::JSON ? printDiffJSON : printDiffText)(Diff, OS);
  OS.flush();
  if (!OS.has_error())
    return judge(Diff, Printer);
  Printer.printTrouble("cannot write the output: " + OS.error().message());
  OS.clear_error();
  return ExitTrouble;
}
