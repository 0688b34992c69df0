//===- Fit.h - Weights that make the right choices likeliest ----*- C++ -*-===//

#ifndef LLGEN_TOOLS_LLGEN_TRAIN_FIT_H
#define LLGEN_TOOLS_LLGEN_TRAIN_FIT_H

#include "Subject.h"

#include "llvm/ADT/ArrayRef.h"

#include <map>

namespace llgen::train {

/// The weights of a log-linear model of choices.
class WeightFit {
public:
  struct Choice {
    llvm::ArrayRef<detail::FeatureValue> Features;
    /// The part of the cost that no weight changes.
    int Penalty = 0;
    bool IsRight = false;
  };

  /// The pulls tell how strongly weights are held to their defaults: those with
  /// arguments, and the general ones.
  WeightFit(double Pull, double PullOnGeneral)
      : Shrinkage(Pull), GeneralShrinkage(PullOnGeneral) {}

  /// Learns nothing from \p Choices if none is right.
  void add(llvm::ArrayRef<Choice> Choices);
  void solve();

  /// The cost of \p Features by the weights that have been found.
  int costOf(llvm::ArrayRef<detail::FeatureValue> Features) const;
  /// The \p MaxEntries weights that matter most, in a stable order.
  Model entries(std::size_t MaxEntries) const;

private:
  /// Costs are in nats.
  struct Row {
    std::vector<std::pair<unsigned, float>> Terms;
    double DefaultCost;
    bool IsRight;
  };

  unsigned numberOf(const detail::Feature &Key);
  void addSlopes(llvm::ArrayRef<Row> Rows, std::vector<double> &Slopes) const;

  double Shrinkage, GeneralShrinkage;
  std::map<std::pair<detail::FeatureType, decltype(detail::Feature::Args)>,
           unsigned>
      Numbers;
  std::vector<detail::Feature> Keys;
  std::vector<std::vector<Row>> Contests;
  /// What is added to each default weight.
  std::vector<double> Weights;
};

} // namespace llgen::train

#endif // LLGEN_TOOLS_LLGEN_TRAIN_FIT_H
