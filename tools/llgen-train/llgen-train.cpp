//===- llgen-train.cpp - Learn and score repair models --------------------===//

#include "Learn.h"
#include "Tally.h"
#include "common/Load.h"
#include "common/Output.h"
#include "common/Tool.h"

#include "llvm/Support/Path.h"
#include "llvm/Support/Process.h"

using namespace llgen;
using namespace llgen::train;
namespace cl = llvm::cl;

namespace {

struct Flags {
  cl::opt<std::string> Path{cl::Positional, cl::Required,
                            cl::desc("GRAMMAR.llg")};
  cl::list<std::string> SamplePaths{cl::Positional, cl::desc("[SAMPLE]...")};
  cl::opt<std::string> PairsPath{
      "pairs", cl::value_desc("FILE"),
      cl::desc("Broken and fixed texts, as JSON Lines")};
  cl::opt<std::string> ParserPath{
      "parser", cl::value_desc("BINARY"),
      cl::desc("A --main build of the grammar, to run in its place")};
  cl::opt<std::string> OutputPath{
      "o", cl::init("-"), cl::value_desc("FILE"),
      cl::desc("Where to write the model (default: standard output)")};
  cl::opt<std::string> Credit{"note", cl::value_desc("TEXT"),
                              cl::desc("A comment for the head of the model")};

  cl::opt<bool> Evaluate{
      "evaluate", cl::desc("Score repair by cross-validation; write no model")};
  cl::opt<RepairMethod> Method{
      "repair", cl::init(RepairMethod::Ranked), cl::desc("The method to score"),
      cl::values(clEnumValN(RepairMethod::Panic, "panic",
                            "Skip to a synchronising token"),
                 clEnumValN(RepairMethod::FMQ, "fmq", "The cheapest insertion"),
                 clEnumValN(RepairMethod::LeastCost, "least-cost",
                            "The cheapest deletion and insertion"),
                 clEnumValN(RepairMethod::BurkeFisher, "burke-fisher",
                            "One edit in a window"),
                 clEnumValN(RepairMethod::Ranked, "ranked",
                            "The likeliest repair (default)"))};
  cl::opt<bool> NoModel{"no-model", cl::desc("Score without learning a model")};
  cl::opt<unsigned> NumFolds{"folds", cl::init(5), cl::value_desc("N"),
                             cl::desc("The number of folds (default: 5)")};
  cl::opt<unsigned> NumDamages{
      "damage", cl::init(20), cl::value_desc("N"),
      cl::desc(
          "With no --pairs, how often to damage each sample (default: 20)")};
  cl::opt<unsigned> Seed{"seed", cl::init(1), cl::value_desc("N"),
                         cl::desc("The seed of the damage (default: 1)")};
  cl::opt<bool> ShowMisses{
      "misses", cl::desc("Show each case that is not repaired exactly")};
};

} // namespace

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
static llvm::Error evaluate(const Flags &Args, const Subject &Parser,
                            const Examples &Samples, const Examples &Pairs) {
  auto LearnFrom = [&](const Examples &Others) -> llvm::Expected<Model> {
    if (Args.NoModel || Args.Method != RepairMethod::Ranked)
      return Model();
    return Pairs.empty() ? learn(Parser, Others, {})
                         : learn(Parser, Samples, Others);
  };
  Tally Total;
  for (unsigned Fold = 0; Fold != Args.NumFolds; ++Fold) {
    auto [Outside, Inside] =
        splitFold(Pairs.empty() ? Samples : Pairs, Fold, Args.NumFolds);
    if (Inside.empty())
      break;
    showProgress("fold " + llvm::Twine(Fold + 1) + " of " +
                 llvm::Twine(Args.NumFolds));
    llvm::Expected<Model> Learnt = LearnFrom(Outside);
    if (!Learnt)
      return Learnt.takeError();
    if (llvm::Error E = Total.add(Parser, Inside, Args.Method, *Learnt,
                                  Args.ShowMisses ? &llvm::outs() : nullptr))
      return E;
  }
  if (Total.empty())
    return failure(
        "no damage made a sample invalid, so there is nothing to score");
  Total.print(llvm::outs());
  return llvm::Error::success();
}

static llvm::Error writeLearnt(const Flags &Args, const Subject &Parser,
                               const Examples &Samples, const Examples &Pairs) {
  showProgress("learning from " + llvm::Twine(Samples.size()) +
               " samples and " + llvm::Twine(Pairs.size()) + " pairs");
  llvm::Expected<Model> Learnt = learn(Parser, Samples, Pairs);
  if (!Learnt)
    return Learnt.takeError();
  std::string Text = writeModel(*Learnt, Parser.tables(), Args.Credit);
  if (Args.OutputPath == "-") {
    llvm::outs() << Text;
    return llvm::Error::success();
  }
  return writeChangedFiles(
      llvm::sys::path::parent_path(Args.OutputPath),
      {{llvm::sys::path::filename(Args.OutputPath).str(), Text}});
}

static llvm::Error learnOrScore(const Flags &Args, const Subject &Parser) {
  std::vector<Example> Samples, Pairs;
  showProgress("reading");
  if (llvm::Error E = load(readSamples(Args.SamplePaths), Parser, Samples))
    return E;
  if (!Args.PairsPath.empty())
    if (llvm::Error E = load(readPairs(Args.PairsPath), Parser, Pairs))
      return E;
  if (Samples.empty() && Pairs.empty())
    return failure("there are no valid samples or pairs");
  if (!Args.Evaluate)
    return writeLearnt(Args, Parser, pointersTo(Samples), pointersTo(Pairs));
  if (Pairs.empty())
    if (llvm::Error E = damage(Parser, Samples, Args.NumDamages, Args.Seed))
      return E;
  return evaluate(Args, Parser, pointersTo(Samples), pointersTo(Pairs));
}

static ExitCode checkFlags(const Flags &Args, Tool &T) {
  if (Args.NumFolds < 2)
    return T.fail("'--folds' is at least 2");
  if (llvm::count(Args.SamplePaths, "-") + (Args.Path == "-") +
          (Args.PairsPath == "-") >
      1)
    return T.fail("standard input can be read only once");
  return ExitSuccess;
}

static bool checkRunnable(GrammarFile &File, const Grammar &G) {
  Reporter Report;
  refuseCode(G, "build it with 'llgen --main' and pass --parser", Report);
  File.print(Report);
  return !Report.hasErrors();
}

static ExitCode run(const Flags &Args, Tool &T) {
  if (ExitCode Failed = checkFlags(Args, T))
    return Failed;
  std::optional<GrammarFile> File = GrammarFile::open(Args.Path, T.printer());
  // The grammar's own model may be the one to be made.
  std::unique_ptr<Compilation> C =
      File ? File->run(compileWithoutModel) : nullptr;
  if (!C || (Args.ParserPath.empty() && !checkRunnable(*File, C->Written)))
    return ExitTrouble;
  return T.check(learnOrScore(Args, Subject(C->Table.View, Args.ParserPath)));
}

int main(int Argc, char **Argv) {
  return runTool(
      Argc, Argv, "llgen-train",
      "Learns a repair model from examples, or scores repair on them", run);
}
