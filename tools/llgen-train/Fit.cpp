//===- Fit.cpp - Weights that make the right choices likeliest ------------===//
//
// Maximises the chance of the right choices under a softmax, by AdaGrad (Duchi,
// Hazan and Singer 2011), with a penalty on leaving the default weights.
//
//===----------------------------------------------------------------------===//

#include "Fit.h"

#include "llvm/ADT/STLExtras.h"

#include <cmath>

using namespace llgen;
using namespace llgen::detail;
using namespace llgen::train;

static constexpr unsigned NumEpochs = 60;
static constexpr double Rate = 0.5;

unsigned WeightFit::numberOf(const Feature &Key) {
  auto [Found, IsNew] = Numbers.try_emplace({Key.Type, Key.Args}, Keys.size());
  if (IsNew)
    Keys.push_back(Key);
  return Found->second;
}

void WeightFit::add(llvm::ArrayRef<Choice> Choices) {
  if (llvm::none_of(Choices, [](const Choice &C) { return C.IsRight; }))
    return;
  std::vector<Row> &Rows = Contests.emplace_back();
  for (const Choice &C : Choices) {
    Row &New = Rows.emplace_back(Row{{}, double(C.Penalty) / Nat, C.IsRight});
    for (const auto &[Key, Value] : C.Features) {
      New.Terms.emplace_back(numberOf(Key), double(Value) / Nat);
      New.DefaultCost += double(Value) / Nat * defaultWeight(Key.Type) / Nat;
    }
  }
}

void WeightFit::addSlopes(llvm::ArrayRef<Row> Rows,
                          std::vector<double> &Slopes) const {
  std::vector<double> Odds;
  for (const Row &R : Rows) {
    double Cost = R.DefaultCost;
    for (auto [Number, Value] : R.Terms)
      Cost += Weights[Number] * Value;
    Odds.push_back(Cost);
  }
  double Least = *std::min_element(Odds.begin(), Odds.end()), All = 0,
         Right = 0;
  for (auto [R, O] : llvm::zip(Rows, Odds)) {
    O = std::exp(std::max(Least - O, -200.0));
    All += O;
    Right += R.IsRight ? O : 0;
  }
  for (auto [R, O] : llvm::zip(Rows, Odds))
    for (auto [Number, Value] : R.Terms)
      Slopes[Number] += ((R.IsRight ? O / Right : 0) - O / All) * Value;
}

void WeightFit::solve() {
  Weights.assign(Keys.size(), 0);
  std::vector<double> Squares(Keys.size(), 1);
  for (unsigned Epoch = 0; Epoch != NumEpochs; ++Epoch) {
    std::vector<double> Slopes(Keys.size());
    for (const std::vector<Row> &Rows : Contests)
      addSlopes(Rows, Slopes);
    for (std::size_t I = 0; I != Keys.size(); ++I) {
      bool IsGeneral = !Keys[I].NumArgs;
      double Slope =
          Slopes[I] + (IsGeneral ? GeneralShrinkage : Shrinkage) * Weights[I];
      Squares[I] += Slope * Slope;
      // A feature that every repair has moves all costs, so it steps gently.
      Weights[I] -=
          (IsGeneral ? Rate / 5 : Rate) * Slope / std::sqrt(Squares[I]);
    }
  }
}

int WeightFit::costOf(llvm::ArrayRef<FeatureValue> Features) const {
  double Cost = 0;
  for (const auto &[Key, Value] : Features) {
    auto Found = Numbers.find({Key.Type, Key.Args});
    Cost += Value * (double(defaultWeight(Key.Type)) / Nat +
                     (Found == Numbers.end() ? 0 : Weights[Found->second]));
  }
  return static_cast<int>(std::lround(Cost));
}

Model WeightFit::entries(std::size_t MaxEntries) const {
  for (int Least = 2;; ++Least) {
    Model Entries;
    for (const auto &[Order, Number] : Numbers) {
      int Weight = std::clamp<long>(std::lround(Weights[Number] * Nat),
                                    -MaxWeight, MaxWeight);
      if (std::abs(Weight) >= (Keys[Number].NumArgs ? Least : 1))
        Entries.push_back({Keys[Number], Weight});
    }
    if (Entries.size() <= MaxEntries)
      return Entries;
  }
}
