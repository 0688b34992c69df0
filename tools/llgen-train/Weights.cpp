//===- Weights.cpp - Feature weights from broken and fixed pairs ----------===//
//
// Maximises the chance of the author's fix under a softmax over the repairs
// that compete at a text's first error, by AdaGrad (Duchi, Hazan and Singer
// 2011), with a penalty on leaving the default weights.
//
//===----------------------------------------------------------------------===//

#include "Learn.h"

#include <cmath>
#include <map>

using namespace llgen;
using namespace llgen::detail;
using namespace llgen::train;

namespace {

constexpr unsigned NumEpochs = 60, NumInnerFolds = 4;
constexpr double Rate = 0.5, Shrinkage = 1.0;

class WeightLearner {
public:
  /// Learns nothing from an error whose right repair does not compete.
  void add(llvm::ArrayRef<RankingProbe::Contender> Contenders,
           std::uint64_t Right) {
    if (llvm::none_of(Contenders,
                      [&](const auto &C) { return C.Outcome == Right; }))
      return;
    std::vector<Choice> &Choices = Contests.emplace_back();
    for (const RankingProbe::Contender &C : Contenders) {
      Choice &New = Choices.emplace_back(
          Choice{{}, double(C.Penalty) / Nat, C.Outcome == Right});
      for (const auto &[Key, Value] : C.Features) {
        New.Terms.emplace_back(numberOf(Key), double(Value) / Nat);
        New.DefaultCost += double(Value) / Nat * defaultWeight(Key.Type) / Nat;
      }
    }
  }

  Model solve() {
    Weights.assign(Keys.size(), 0);
    std::vector<double> Squares(Keys.size(), 1);
    for (unsigned Epoch = 0; Epoch != NumEpochs; ++Epoch) {
      std::vector<double> Slopes(Keys.size());
      for (const std::vector<Choice> &Choices : Contests)
        addSlopes(Choices, Slopes);
      for (std::size_t I = 0; I != Keys.size(); ++I) {
        double Slope = Slopes[I] + Shrinkage * Weights[I];
        Squares[I] += Slope * Slope;
        // A feature that every repair has moves all costs, so it steps gently.
        Weights[I] -=
            (Keys[I].NumArgs ? Rate : Rate / 5) * Slope / std::sqrt(Squares[I]);
      }
    }
    return entries();
  }

private:
  /// Costs are in nats.
  struct Choice {
    std::vector<std::pair<unsigned, double>> Terms;
    double DefaultCost;
    bool IsRight;
  };

  unsigned numberOf(const Feature &Key) {
    auto [Found, IsNew] =
        Numbers.try_emplace({Key.Type, Key.Args}, Keys.size());
    if (IsNew)
      Keys.push_back(Key);
    return Found->second;
  }

  void addSlopes(llvm::ArrayRef<Choice> Choices,
                 std::vector<double> &Slopes) const {
    std::vector<double> Odds;
    for (const Choice &C : Choices) {
      double Cost = C.DefaultCost;
      for (auto [Number, Value] : C.Terms)
        Cost += Weights[Number] * Value;
      Odds.push_back(Cost);
    }
    double Least = *std::min_element(Odds.begin(), Odds.end()), All = 0,
           Right = 0;
    for (auto [C, O] : llvm::zip(Choices, Odds)) {
      O = std::exp(std::max(Least - O, -200.0));
      All += O;
      Right += C.IsRight ? O : 0;
    }
    for (auto [C, O] : llvm::zip(Choices, Odds))
      for (auto [Number, Value] : C.Terms)
        Slopes[Number] += ((C.IsRight ? O / Right : 0) - O / All) * Value;
  }

  /// The weights that matter most, in a stable order.
  Model entries() const {
    for (int Least = 2;; ++Least) {
      Model Entries;
      for (const auto &[Order, Number] : Numbers) {
        int Weight = std::clamp<long>(std::lround(Weights[Number] * Nat),
                                      -MaxWeight, MaxWeight);
        if (std::abs(Weight) >= (Keys[Number].NumArgs ? Least : 1))
          Entries.push_back({Keys[Number], Weight});
      }
      if (Entries.size() <= MaxWeightEntries)
        return Entries;
    }
  }

  std::map<std::pair<FeatureType, decltype(Feature::Args)>, unsigned> Numbers;
  std::vector<Feature> Keys;
  std::vector<std::vector<Choice>> Contests;
  /// What is added to each default weight.
  std::vector<double> Weights;
};

} // namespace

llvm::Expected<Model> train::learn(const Subject &Parser,
                                   const Examples &Samples,
                                   const Examples &Pairs) {
  auto GramsWith = [&](Examples Others) {
    llvm::append_range(Others, Samples);
    return learnGrams(Others, Parser.tables().NumTerminals);
  };
  // N-grams that had seen a pair's fix would earn more trust than they deserve.
  WeightLearner Learner;
  for (unsigned Fold = 0; Fold != NumInnerFolds; ++Fold) {
    auto [Outside, Inside] = splitFold(Pairs, Fold, NumInnerFolds);
    if (Inside.empty())
      continue;
    auto Answers = Parser.parse(brokenTexts(Inside), RepairMethod::Ranked,
                                GramsWith(Outside), /*WantContenders=*/true);
    if (!Answers)
      return Answers.takeError();
    for (auto [Pair, Answer] : llvm::zip(Inside, *Answers))
      Learner.add(Answer.Contenders, hashKinds(Pair->Tokens));
  }
  Model Entries = Learner.solve();
  llvm::append_range(Entries, GramsWith(Pairs));
  return Entries;
}
