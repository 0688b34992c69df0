//===- Weights.cpp - Feature weights from broken and fixed pairs ----------===//
//
// One set of weights ranks the author's fix highest among the repairs that
// compete at a text's first error. Another then tells when that ranking can be
// trusted.
//
//===----------------------------------------------------------------------===//

#include "Fit.h"
#include "Learn.h"
#include "llgen/Runtime/DiagnosticPrinter.h"

#include <cmath>

using namespace llgen;
using namespace llgen::detail;
using namespace llgen::train;

namespace {

constexpr unsigned NumInnerFolds = 4;
constexpr std::size_t MaxDoubtEntries = 1000;

/// The repairs that compete at a pair's first error.
struct Contest {
  unsigned Fold;
  std::vector<RankingProbe::Contender> Contenders;
  std::vector<bool> IsRight;
};

} // namespace

/// By pair and by contender, whether it gives the author's fix. Those that have
/// the right tokens apart from line tokens are parsed to find out.
static llvm::Expected<std::vector<std::vector<bool>>>
judgeContenders(const Subject &Parser, const Examples &Pairs,
                llvm::ArrayRef<BatchAnswer> Answers) {
  std::vector<std::vector<bool>> Verdicts;
  std::vector<std::string> Texts;
  for (auto [Pair, Answer] : llvm::zip(Pairs, Answers)) {
    std::uint64_t Right = hashKinds(Pair->Tokens, /*WithLines=*/false);
    Source Broken("", Pair->Broken.front());
    Verdicts.emplace_back();
    for (const RankingProbe::Contender &C : Answer.Contenders) {
      Verdicts.back().push_back(C.Outcome == Right);
      if (C.Outcome != Right)
        continue;
      std::vector<Diagnostic> Repair(1);
      Repair[0].Fixes = C.Fixes;
      Texts.push_back(applyFixes(Broken, Repair));
    }
  }
  auto Rereads = Parser.parse(std::move(Texts));
  if (!Rereads)
    return Rereads.takeError();
  auto Reread = Rereads->begin();
  for (auto [Pair, IsRight] : llvm::zip(Pairs, Verdicts))
    for (auto &&Right : IsRight)
      if (Right)
        Right = Pair->isMetBy(*Reread++);
  return Verdicts;
}

/// The weights that rank best in the contests outside fold \p LeftOut.
static WeightFit fitRanks(llvm::ArrayRef<Contest> Contests, unsigned LeftOut) {
  // The defaults suit many sorts of text, and the pairs may be of one: a model
  // of beginners' slips must still heed the indentation of a tidy file.
  WeightFit Fit(/*Pull=*/3, /*PullOnGeneral=*/30);
  for (const Contest &One : Contests) {
    std::vector<WeightFit::Choice> Choices;
    for (auto [C, IsRight] : llvm::zip(One.Contenders, One.IsRight))
      Choices.push_back({C.Features, C.Penalty, IsRight});
    if (One.Fold != LeftOut)
      Fit.add(Choices);
  }
  Fit.solve();
  return Fit;
}

/// Adds to \p Doubts whether the winner of \p One by \p Ranks is right, if it
/// could be sure.
static void addWinner(const Contest &One, const WeightFit &Ranks,
                      int AllowedOdds, WeightFit &Doubts) {
  std::vector<int> Costs;
  for (const RankingProbe::Contender &C : One.Contenders)
    Costs.push_back(Ranks.costOf(C.Features) + C.Penalty);
  std::size_t First =
      std::min_element(Costs.begin(), Costs.end()) - Costs.begin();
  if (Costs.empty() || One.Contenders[First].Penalty)
    return;
  const RankingProbe::Contender &Winner = One.Contenders[First];
  int Lead = FullLead;
  for (auto [C, Cost, IsRight] : llvm::zip(One.Contenders, Costs, One.IsRight))
    if (C.Outcome != Winner.Outcome || IsRight != One.IsRight[First])
      Lead = std::min(Lead, Cost - Costs[First]);
  // The choice is between trusting the winner and not. The odds that are
  // allowed are the cost of not trusting it, so a doubt of 0 has just those
  // odds.
  if (auto Features = describeDoubt(Winner.Features, Costs[First], Lead))
    Doubts.add({{*Features, 0, One.IsRight[First]},
                {{}, AllowedOdds, !One.IsRight[First]}});
}

llvm::Expected<Model> train::learn(const Subject &Parser,
                                   const Examples &Samples,
                                   const Examples &Pairs,
                                   const LearningOptions &Options) {
  auto GramsWith = [&](Examples Others) {
    llvm::append_range(Others, Samples);
    return learnGrams(Others, Parser.tables(), Options.MaxGrams);
  };
  // N-grams that had seen a pair's fix would earn more trust than they deserve.
  std::vector<Contest> Contests;
  for (unsigned Fold = 0; Fold != NumInnerFolds; ++Fold) {
    auto [Outside, Inside] = splitFold(Pairs, Fold, NumInnerFolds);
    if (Inside.empty())
      continue;
    auto Answers = Parser.parse(brokenTexts(Inside), RepairMethod::Ranked,
                                GramsWith(Outside), /*WantContenders=*/true);
    if (!Answers)
      return Answers.takeError();
    auto Verdicts = judgeContenders(Parser, Inside, *Answers);
    if (!Verdicts)
      return Verdicts.takeError();
    for (auto [Answer, IsRight] : llvm::zip(*Answers, *Verdicts))
      Contests.push_back({Fold, std::move(Answer.Contenders), IsRight});
  }

  // So would weights, when it comes to how sure a repair is.
  WeightFit Doubts(/*Pull=*/1.5, /*PullOnGeneral=*/0.2);
  auto AllowedOdds = static_cast<int>(std::lround(
      Nat * std::log(Options.SurePercent / (100.0 - Options.SurePercent))));
  for (unsigned Fold = 0; Fold != NumInnerFolds; ++Fold) {
    WeightFit Ranks = fitRanks(Contests, Fold);
    for (const Contest &One : Contests)
      if (One.Fold == Fold)
        addWinner(One, Ranks, AllowedOdds, Doubts);
  }
  Doubts.solve();

  Model Entries = fitRanks(Contests, /*LeftOut=*/NumInnerFolds)
                      .entries(MaxWeightEntries - MaxDoubtEntries);
  llvm::append_range(Entries, Doubts.entries(MaxDoubtEntries));
  llvm::append_range(Entries, GramsWith(Pairs));
  return Entries;
}
