//===- Learn.h - Examples to a repair model ---------------------*- C++ -*-===//

#ifndef LLGEN_TOOLS_LLGEN_TRAIN_LEARN_H
#define LLGEN_TOOLS_LLGEN_TRAIN_LEARN_H

#include "Examples.h"

namespace llgen::train {

/// The entries that are left to the edit weights.
inline constexpr std::size_t MaxWeightEntries = 12000;

inline constexpr std::size_t MaxGramEntries =
    detail::MaxModelEntries - MaxWeightEntries;

/// The n-gram models, plain and folded, of the valid texts.
Model learnGrams(const Examples &All, const detail::Tables &T,
                 std::size_t MaxEntries);

struct LearningOptions {
  std::size_t MaxGrams;
  /// The least chance of being exact that a sure repair has.
  unsigned SurePercent;
};

/// The n-gram model of all texts, and the weights that rank the fixes of
/// \p Pairs highest.
llvm::Expected<Model> learn(const Subject &Parser, const Examples &Samples,
                            const Examples &Pairs,
                            const LearningOptions &Options);

} // namespace llgen::train

#endif // LLGEN_TOOLS_LLGEN_TRAIN_LEARN_H
