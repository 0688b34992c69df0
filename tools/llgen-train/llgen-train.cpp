//===- llgen-train.cpp - Learn and score repair models --------------------===//

#include "../llgen/Output.h"
#include "Learn.h"
#include "Tally.h"
#include "llgen/Frontend/Frontend.h"
#include "llgen/Runtime/Version.h"
#include "llgen/Tables/Compile.h"

#include "llvm/Support/CommandLine.h"
#include "llvm/Support/Path.h"
#include "llvm/Support/Process.h"

#include <iostream>

using namespace llgen;
using namespace llgen::train;
namespace cl = llvm::cl;

static cl::OptionCategory Category("Training options");

static cl::opt<std::string> GrammarPath(cl::Positional, cl::Required,
                                        cl::desc("<grammar.llg>"),
                                        cl::cat(Category));
static cl::list<std::string> SamplePaths(cl::Positional,
                                         cl::desc("<valid sample files>"),
                                         cl::cat(Category));
static cl::opt<std::string>
    PairsPath("pairs", cl::value_desc("file"),
              cl::desc("Broken and fixed texts, as JSON Lines"),
              cl::cat(Category));
static cl::opt<std::string>
    ParserPath("parser", cl::value_desc("binary"),
               cl::desc("A --main build of the grammar, to run in its place"),
               cl::cat(Category));
static cl::opt<std::string>
    OutputPath("o", cl::init("-"), cl::value_desc("file"),
               cl::desc("Where to write the model (default: standard output)"),
               cl::cat(Category));
static cl::opt<std::string>
    Credit("note", cl::value_desc("text"),
           cl::desc("A comment for the head of the model"), cl::cat(Category));

static cl::opt<bool>
    Evaluate("evaluate",
             cl::desc("Score repair by cross-validation; write no model"),
             cl::cat(Category));
static cl::opt<RepairMethod> Method(
    "repair", cl::init(RepairMethod::Ranked), cl::desc("The method to score"),
    cl::values(clEnumValN(RepairMethod::Panic, "panic",
                          "Skip to a synchronising token"),
               clEnumValN(RepairMethod::FMQ, "fmq", "The cheapest insertion"),
               clEnumValN(RepairMethod::LeastCost, "least-cost",
                          "The cheapest deletion and insertion"),
               clEnumValN(RepairMethod::BurkeFisher, "burke-fisher",
                          "One edit in a window"),
               clEnumValN(RepairMethod::Ranked, "ranked",
                          "The likeliest repair (default)")),
    cl::cat(Category));
static cl::opt<bool> NoModel("no-model",
                             cl::desc("Score without learning a model"),
                             cl::cat(Category));
static cl::opt<unsigned> NumFolds("folds", cl::init(5),
                                  cl::desc("The number of folds (default: 5)"),
                                  cl::cat(Category));
static cl::opt<unsigned> NumDamages(
    "damage", cl::init(20),
    cl::desc("With no --pairs, how often to damage each sample (default: 20)"),
    cl::cat(Category));
static cl::opt<unsigned> Seed("seed", cl::init(1),
                              cl::desc("The seed of the damage"),
                              cl::cat(Category));
static cl::opt<bool>
    ShowMisses("misses",
               cl::desc("Show each case that is not repaired exactly"),
               cl::cat(Category));

static void showProgress(const llvm::Twine &Stage) {
  if (llvm::sys::Process::StandardErrIsDisplayed())
    llvm::errs() << "llgen-train: " << Stage << "...\n";
}

static Examples pointersTo(const std::vector<Example> &All) {
  Examples Pointers;
  for (const Example &E : All)
    Pointers.push_back(&E);
  return Pointers;
}

static llvm::Error load(llvm::Expected<std::vector<Example>> Read,
                        const Subject &Parser, std::vector<Example> &Out) {
  if (!Read)
    return Read.takeError();
  Out = std::move(*Read);
  return lexExamples(Parser, Out);
}

/// Scores on the pairs if there are any, and else on the damaged samples.
static llvm::Error evaluate(const Subject &Parser, const Examples &Samples,
                            const Examples &Pairs) {
  Tally Total;
  for (unsigned Fold = 0; Fold != NumFolds; ++Fold) {
    auto [Outside, Inside] =
        splitFold(Pairs.empty() ? Samples : Pairs, Fold, NumFolds);
    if (Inside.empty())
      break;
    showProgress("fold " + llvm::Twine(Fold + 1) + " of " +
                 llvm::Twine(NumFolds));
    llvm::Expected<Model> Learnt =
        NoModel || Method != RepairMethod::Ranked ? Model()
        : Pairs.empty()                           ? learn(Parser, Outside, {})
                        : learn(Parser, Samples, Outside);
    if (!Learnt)
      return Learnt.takeError();
    if (llvm::Error E = Total.add(Parser, Inside, Method, *Learnt,
                                  ShowMisses ? &llvm::outs() : nullptr))
      return E;
  }
  if (Total.empty())
    return failure(
        "no damage made a sample invalid, so there is nothing to score");
  Total.print(llvm::outs());
  return llvm::Error::success();
}

static llvm::Error writeLearnt(const Subject &Parser, const Examples &Samples,
                               const Examples &Pairs) {
  showProgress("learning from " + llvm::Twine(Samples.size()) +
               " samples and " + llvm::Twine(Pairs.size()) + " pairs");
  llvm::Expected<Model> Learnt = learn(Parser, Samples, Pairs);
  if (!Learnt)
    return Learnt.takeError();
  std::string Text = writeModel(*Learnt, Parser.tables(), Credit);
  if (OutputPath == "-") {
    llvm::outs() << Text;
    return llvm::Error::success();
  }
  return writeChangedFiles(
      llvm::sys::path::parent_path(OutputPath),
      {{llvm::sys::path::filename(OutputPath).str(), Text}});
}

static llvm::Error run(const Compilation &Compiled) {
  if (Compiled.Written.needsCompiler() && ParserPath.empty())
    return failure("a grammar with %if, %now or %hook needs its compiled "
                   "parser; build it with 'llgen --main' and pass --parser");
  if (NumFolds < 2)
    return failure("--folds must be at least 2");
  Subject Parser(Compiled.Table.View, ParserPath);
  std::vector<Example> Samples, Pairs;
  showProgress("reading");
  if (llvm::Error E = load(readSamples(SamplePaths), Parser, Samples))
    return E;
  if (!PairsPath.empty())
    if (llvm::Error E = load(readPairs(PairsPath), Parser, Pairs))
      return E;
  if (Samples.empty() && Pairs.empty())
    return failure("there are no valid samples or pairs");
  if (!Evaluate)
    return writeLearnt(Parser, pointersTo(Samples), pointersTo(Pairs));
  if (Pairs.empty())
    if (llvm::Error E = damage(Parser, Samples, NumDamages, Seed))
      return E;
  return evaluate(Parser, pointersTo(Samples), pointersTo(Pairs));
}

/// Leaves out the grammar's own model, which may be the one to be made.
static std::unique_ptr<Compilation>
compileWithoutModel(DiagnosticPrinter &Printer) {
  std::string Problem;
  std::optional<Source> Src = Source::open(GrammarPath, Problem);
  if (!Src) {
    Printer.printTrouble(Problem);
    return nullptr;
  }
  Reporter Report;
  std::optional<Grammar> Written = readGrammar(*Src, Report);
  std::unique_ptr<Compilation> Compiled =
      Written ? compile(std::move(*Written), {}, Report) : nullptr;
  for (const Diagnostic &D : Report.Diagnostics)
    Printer.print(*Src, D);
  return Compiled;
}

int main(int Argc, char **Argv) {
  constexpr int Trouble = 2;
  cl::HideUnrelatedOptions(Category);
  cl::SetVersionPrinter([](llvm::raw_ostream &OS) {
    OS << "llgen-train (llgen) " LLGEN_VERSION_STRING "\n";
  });
  if (!cl::ParseCommandLineOptions(
          Argc, Argv,
          "Learns a repair model from examples, or scores repair on them\n",
          &llvm::errs()))
    return Trouble;

  DiagnosticPrinter Printer(std::cerr, DiagnosticFormat::Text, "llgen-train");
  std::unique_ptr<Compilation> Compiled = compileWithoutModel(Printer);
  if (!Compiled)
    return Trouble;
  llvm::Error Result = run(*Compiled);
  llvm::outs().flush();
  if (llvm::outs().has_error()) {
    llvm::outs().clear_error();
    Result = llvm::joinErrors(std::move(Result),
                              failure("cannot write to standard output"));
  }
  if (!Result)
    return 0;
  Printer.printTrouble(llvm::toString(std::move(Result)));
  return Trouble;
}
