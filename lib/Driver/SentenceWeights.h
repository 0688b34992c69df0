//===- SentenceWeights.h - The scale of derivations -------------*- C++ -*-===//

#ifndef LLGEN_LIB_DRIVER_SENTENCEWEIGHTS_H
#define LLGEN_LIB_DRIVER_SENTENCEWEIGHTS_H

#include "llgen/Driver/Sentences.h"

namespace llgen::detail {

/// A call weighs 1.
inline constexpr std::uint64_t TokenWeight = 64;
/// This weight and all above it stand for no derivation.
inline constexpr std::uint64_t TooHeavy =
    TokenWeight * SentenceMaker::MaxTokens;

/// The owner of positions outside any production: entry points, and each
/// Return.
inline constexpr ProductionId NoProduction{~0U};

} // namespace llgen::detail

#endif // LLGEN_LIB_DRIVER_SENTENCEWEIGHTS_H
