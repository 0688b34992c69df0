//===- llgen-diff.cpp - Compares two grammars -----------------------------===//

#include "common/Load.h"
#include "common/Tool.h"

#include "llgen/Diff/Diff.h"

using namespace llgen;
namespace cl = llvm::cl;

namespace {

enum class Format { Text, JSON };
enum class Requirement { Unchanged, Equal, Superset, SameTrees };

struct Flags {
  cl::opt<std::string> OldPath{cl::Positional, cl::Required,
                               cl::desc("OLD.llg")};
  cl::opt<std::string> NewPath{cl::Positional, cl::Required,
                               cl::desc("NEW.llg")};
  cl::opt<Requirement> Required{
      "require",
      cl::desc("Let the exit code judge the language and trees alone"),
      cl::values(
          clEnumValN(Requirement::Equal, "equal", "Both accept the same"),
          clEnumValN(Requirement::Superset, "superset",
                     "NEW accepts all that OLD does"),
          clEnumValN(Requirement::SameTrees, "same-trees",
                     "It does, and gives each text the same tree"))};
  cl::opt<Format> OutputFormat{
      "format", cl::desc("The output format"),
      cl::values(clEnumValN(Format::Text, "text", "Lines of text (default)"),
                 clEnumValN(Format::JSON, "json", "One JSON object"))};
  LookaheadFlag Lookahead;
  cl::opt<unsigned> MaxLength{"max-length", cl::init(SearchLimits().MaxLength),
                              cl::value_desc("N"),
                              cl::desc("Look for witnesses of up to N tokens")};
  cl::opt<unsigned> MaxStates{
      "max-states", cl::init(SearchLimits().MaxStates), cl::value_desc("N"),
      cl::desc("End a search at N pairs of parser states")};
};

} // namespace

/// Leaves %model unread, because git hands over the grammar file alone. The
/// report has the conflicts that changed, so warnings show only beside errors.
static std::unique_ptr<Compilation> load(const std::string &Path,
                                         const Flags &Args, Tool &T) {
  std::optional<GrammarFile> File = GrammarFile::open(Path, T.printer());
  if (!File)
    return nullptr;
  CompileOptions Options = Args.Lookahead.addTo();
  Options.ChecksChoices = false;
  Reporter Unread, Report;
  std::unique_ptr<Compilation> C =
      compileWithoutModel(File->Files, Unread, Options);
  if (!C) {
    compileWithoutModel(File->Files, Report, Args.Lookahead.addTo());
    File->print(Report);
  }
  return C;
}

static ExitCode judge(const GrammarDiff &Diff, Requirement Required, Tool &T) {
  const bool MayGrow =
      Required == Requirement::Superset || Required == Requirement::SameTrees;
  auto Any = [&](Inclusion::Verdict Is) {
    return llvm::any_of(Diff.Languages, [&](const LanguageComparison &L) {
      return L.OldInNew.Is == Is || (L.Trees && L.Trees->Is == Is) ||
             (!MayGrow && L.NewInOld.Is == Is);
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
  return T.fail("cannot compare the languages: a grammar with %if, %now "
                "or %hook needs its compiled parser");
}

static ExitCode compare(const Flags &Args, Tool &T) {
  if (Args.OldPath == "-" && Args.NewPath == "-")
    return T.fail("standard input can be read only once");
  std::unique_ptr<Compilation> Old = load(Args.OldPath, Args, T);
  std::unique_ptr<Compilation> New = load(Args.NewPath, Args, T);
  if (!Old || !New)
    return ExitTrouble;

  GrammarDiff Diff{compareStructure(*Old, *New),
                   compareLanguages(*Old, *New,
                                    {Args.MaxLength, Args.MaxStates},
                                    Args.Required == Requirement::SameTrees)};
  auto *Print =
      Args.OutputFormat == Format::JSON ? printDiffJSON : printDiffText;
  Print(Diff, llvm::outs());
  // The report comes before what judge() says of it.
  llvm::outs().flush();
  return judge(Diff, Args.Required, T);
}

int main(int Argc, char **Argv) {
  return runTool(Argc, Argv, "llgen-diff",
                 "Compares two grammars and their languages", compare);
}
