//===- llgen-train.cpp - Learn and score repair models --------------------===//

#include "Learn.h"
#include "Tally.h"
#include "common/Inputs.h"
#include "common/Load.h"
#include "common/Output.h"
#include "common/Tool.h"

#include "llvm/Support/FormatVariadic.h"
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
  LookaheadFlag Lookahead;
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
  cl::opt<unsigned> MaxGrams{
      "max-grams", cl::init(MaxGramEntries), cl::value_desc("N"),
      cl::desc("The most n-gram entries in the model (default: 36000)")};
  cl::opt<unsigned> SurePercent{
      "sure", cl::init(90), cl::value_desc("PERCENT"),
      cl::desc("The least chance that a sure fix is exact (default: 90)")};
  cl::opt<bool> Force{
      "force",
      cl::desc("Write the model without testing it on held-out files")};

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

  LearningOptions learning() const { return {MaxGrams, SurePercent}; }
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

/// Damages every \p Stride-th sample \p Count times.
static llvm::Error damageSamples(const Subject &Parser,
                                 std::vector<Example> &Samples,
                                 std::size_t Stride, unsigned Count,
                                 std::uint64_t Seed) {
  std::vector<Example *> Chosen;
  for (std::size_t I = 0; I < Samples.size(); I += Stride)
    Chosen.push_back(&Samples[I]);
  return damage(Parser, Chosen, Count, Seed);
}

/// Repairs the broken texts of each fold of \p Cases, with a model that
/// \p LearnFrom makes from the other folds.
static llvm::Expected<Tally> crossValidate(
    const Subject &Parser, const Examples &Cases, unsigned NumFolds,
    RepairMethod Method,
    llvm::function_ref<llvm::Expected<Model>(const Examples &)> LearnFrom,
    llvm::raw_ostream *Misses = nullptr) {
  Tally Total;
  for (unsigned Fold = 0; Fold != NumFolds; ++Fold) {
    auto [Outside, Inside] = splitFold(Cases, Fold, NumFolds);
    if (Inside.empty())
      break;
    if (llvm::all_of(Inside, [](auto *E) { return E->Broken.empty(); }))
      continue;
    showProgress("fold " + llvm::Twine(Fold + 1) + " of " +
                 llvm::Twine(NumFolds));
    llvm::Expected<Model> Learnt = LearnFrom(Outside);
    if (!Learnt)
      return Learnt.takeError();
    if (llvm::Error E = Total.add(Parser, Inside, Method, *Learnt, Misses))
      return E;
  }
  return Total;
}

/// Scores on the pairs if there are any, and else on the damaged samples.
static llvm::Error evaluate(const Flags &Args, const Subject &Parser,
                            std::vector<Example> &AllSamples,
                            const Examples &Pairs) {
  if (Pairs.empty())
    if (llvm::Error E = damageSamples(Parser, AllSamples, /*Stride=*/1,
                                      Args.NumDamages, Args.Seed))
      return E;
  Examples Samples = pointersTo(AllSamples);
  auto LearnFrom = [&](const Examples &Others) -> llvm::Expected<Model> {
    if (Args.NoModel || Args.Method != RepairMethod::Ranked)
      return Model();
    return Pairs.empty() ? learn(Parser, Others, {}, Args.learning())
                         : learn(Parser, Samples, Others, Args.learning());
  };
  llvm::Expected<Tally> Total = crossValidate(
      Parser, Pairs.empty() ? Samples : Pairs, Args.NumFolds, Args.Method,
      LearnFrom, Args.ShowMisses ? &llvm::outs() : nullptr);
  if (!Total)
    return Total.takeError();
  if (Total->empty())
    return failure(
        "no damage made a sample invalid, so there is nothing to score");
  Total->print(llvm::outs());
  return llvm::Error::success();
}

/// Damages the samples as --evaluate does, but no more than it takes to judge a
/// model, so that a large corpus is not copied many times over.
static llvm::Error damageSome(const Flags &Args, const Subject &Parser,
                              std::vector<Example> &Samples) {
  constexpr std::size_t MaxSamples = 100, MaxBytes = 64 << 20;
  std::size_t Stride = llvm::divideCeil(Samples.size(), MaxSamples), Bytes = 1;
  for (std::size_t I = 0; I < Samples.size(); I += Stride)
    Bytes += Samples[I].Valid.size();
  std::size_t Count =
      std::min<std::size_t>(Args.NumDamages, llvm::divideCeil(MaxBytes, Bytes));
  return damageSamples(Parser, Samples, Stride, Count, Args.Seed);
}

/// Compares repair with and without a model on examples that the model has not
/// seen. Returns the scores in words if the model does worse, and else nothing.
static llvm::Expected<std::string> findHarm(const Flags &Args,
                                            const Subject &Parser,
                                            std::vector<Example> &AllSamples,
                                            const Examples &Pairs) {
  // Real errors are the better test, but a handful of them proves little.
  constexpr std::size_t EnoughPairs = 30;
  auto CanSplit = [](const Examples &All) {
    return !splitFold(All, 0, 2).first.empty();
  };
  Examples Samples = pointersTo(AllSamples);
  bool OnPairs =
      CanSplit(Pairs) && (Pairs.size() >= EnoughPairs || !CanSplit(Samples));
  const Examples &Cases = OnPairs ? Pairs : Samples;
  if (!CanSplit(Cases))
    return "";
  if (!OnPairs)
    if (llvm::Error E = damageSome(Args, Parser, AllSamples))
      return E;

  llvm::Expected<Tally> With = crossValidate(
      Parser, Cases, Args.NumFolds, RepairMethod::Ranked,
      [&](const Examples &Others) {
        return OnPairs ? learn(Parser, Samples, Others, Args.learning())
                       : learn(Parser, Others, Pairs, Args.learning());
      });
  if (!With)
    return With.takeError();
  Tally Without;
  if (llvm::Error E =
          Without.add(Parser, Cases, RepairMethod::Ranked, Model(), nullptr))
    return E;
  if (With->numExact() >= Without.numExact())
    return "";
  return llvm::formatv("of {0} errors in held-out {1}, {2} are repaired "
                       "exactly with a model and {3} without",
                       Without.numCases(), OnPairs ? "pairs" : "samples",
                       With->numExact(), Without.numExact())
      .str();
}

/// A model of all the examples, or a neutral one if that would do harm.
static llvm::Expected<Model> learnUnlessHarmful(const Flags &Args,
                                                const Subject &Parser,
                                                std::vector<Example> &Samples,
                                                const Examples &Pairs) {
  if (!Args.Force) {
    llvm::Expected<std::string> Harm = findHarm(Args, Parser, Samples, Pairs);
    if (!Harm)
      return Harm.takeError();
    if (!Harm->empty()) {
      llvm::errs() << "llgen-train: warning: " << *Harm
                   << "; writing a neutral model, which changes no repair. "
                      "Give more examples, or --force\n";
      return Model();
    }
  }
  showProgress("learning from " + llvm::Twine(Samples.size()) +
               " samples and " + llvm::Twine(Pairs.size()) + " pairs");
  return learn(Parser, pointersTo(Samples), Pairs, Args.learning());
}

static llvm::Error writeLearnt(const Flags &Args, const Subject &Parser,
                               std::vector<Example> &Samples,
                               const Examples &Pairs) {
  // Writing would refuse this too, but only after all the learning.
  if (Args.OutputPath != "-")
    if (llvm::Error E = checkIsNotInput(Args.OutputPath))
      return E;
  llvm::Expected<Model> Learnt =
      learnUnlessHarmful(Args, Parser, Samples, Pairs);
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
  return Args.Evaluate ? evaluate(Args, Parser, Samples, pointersTo(Pairs))
                       : writeLearnt(Args, Parser, Samples, pointersTo(Pairs));
}

static ExitCode checkFlags(const Flags &Args, Tool &T) {
  if (Args.NumFolds < 2)
    return T.fail("'--folds' is at least 2");
  if (Args.SurePercent < 50 || Args.SurePercent > 99)
    return T.fail("'--sure' is from 50 to 99");
  if (Args.MaxGrams > MaxGramEntries)
    return T.fail("'--max-grams' is at most " + llvm::Twine(MaxGramEntries));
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
  auto Compile = [&](SourceSet &Files, Reporter &Report) {
    return compileWithoutModel(Files, Report, Args.Lookahead.addTo());
  };
  std::unique_ptr<Compilation> C = File ? File->run(Compile) : nullptr;
  if (!C || (Args.ParserPath.empty() && !checkRunnable(*File, C->Written)))
    return ExitTrouble;
  return T.check(learnOrScore(Args, Subject(C->Table.View, Args.ParserPath)));
}

int main(int Argc, char **Argv) {
  return runTool(
      Argc, Argv, "llgen-train",
      "Learns a repair model from examples, or scores repair on them", run);
}
