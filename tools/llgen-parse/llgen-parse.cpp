//===- llgen-parse.cpp - Check files against a grammar --------------------===//
//
// Runs the table driver on a grammar's tables, so it needs no C++ compiler.
//
//===----------------------------------------------------------------------===//

#include "General.h"
#include "common/Load.h"
#include "llgen/Tables/Decisions.h"

#include "llvm/Support/MathExtras.h"

#include <new>

using namespace llgen;
using detail::GrammarMode;

static bool checkRunnable(GrammarFile &File, const Grammar &G) {
  Reporter Report;
  refuseCode(G, "build it with 'llgen --main'", Report);
  refusePatternless(G, Report);
  File.print(Report);
  return !Report.hasErrors();
}

static void locateAlternatives(const Grammar &G, const SourceSet &Files,
                               detail::DriverTarget &Target) {
  Target.GrammarFile = Files[0].Src.name();
  for (const Rule &R : G.Rules)
    for (const Alternative &A : R.Alternatives) {
      const SourceSet::Location Written = Files.locate(A.Where);
      const std::size_t Number = Target.Alternatives.size();
      if (!A.Name.empty())
        Target.AlternativeNames[Number] = A.Name;
      if (!Written.File.isFirst())
        Target.AlternativeFiles[Number] = Written.File.Src.name();
      Target.Alternatives.push_back(Written.start());
    }
}

static void locateNonterminals(const BNF &B, const SourceSet &Files,
                               detail::DriverTarget &Target) {
  IndexedVector<NonterminalId, detail::DriverTarget::Site> Sites;
  for (const Nonterminal &N : B.Nonterminals) {
    const SourceSet::Location Written = Files.locate(N.Where);
    Sites.add({N.Name, Written.File.Src.name(), Written.start()});
  }
  Target.Locate = [Sites = std::move(Sites)](NonterminalId N) {
    return Sites[N];
  };
}

/// The target points into \p C.
static std::optional<detail::DriverTarget>
loadTarget(const std::string &Path, GrammarMode Mode,
           DiagnosticPrinter &Printer, std::unique_ptr<Compilation> &C) {
  std::optional<GrammarFile> File = GrammarFile::open(Path, Printer);
  if (!File)
    return std::nullopt;
  CompileOptions Options;
  Options.Strict = Mode == GrammarMode::Strict;
  Options.AutoLookahead = Mode == GrammarMode::Auto;
  C = Mode == GrammarMode::General ? File->run(compileGeneral)
                                   : File->compile(Options);
  if (!C || !checkRunnable(*File, C->Written))
    return std::nullopt;
  if (Mode == GrammarMode::General)
    return generalTarget(*C);
  detail::DriverTarget Target = tableTarget(C->Table.View);
  locateAlternatives(C->Written, File->Files, Target);
  locateNonterminals(C->Lowered, File->Files, Target);
  Target.Prepare = [&Compiled = *C](std::uint64_t InputSize) {
    // The automata then take about as long to build as they save.
    constexpr std::uint64_t StepsPerByte = 32;
    buildDecisions(Compiled, llvm::SaturatingMultiply(InputSize, StepsPerByte));
    // Nothing from here on uses LLVM, so std::bad_alloc is safe to catch. A
    // file that exhausts memory then does not stop the files after it.
    std::set_new_handler(nullptr);
  };
  return Target;
}

int main(int Argc, char **Argv) {
  std::unique_ptr<Compilation> C;
  return detail::runMainWithGrammar(Argc, Argv,
                                    [&](const std::string &Path,
                                        GrammarMode Mode,
                                        DiagnosticPrinter &Printer) {
                                      return loadTarget(Path, Mode, Printer, C);
                                    });
}
