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
inline constexpr std::uint32_t NoProduction = ~0U;

/// The written alternative that \p Marker closes, if it closes one.
inline std::optional<std::uint32_t> closedBy(const Tables &T,
                                             std::uint32_t Marker) {
  if (static_cast<MarkerKind>(T.MarkerKinds[Marker]) != MarkerKind::Close)
    return std::nullopt;
  return T.MarkerArgs[Marker];
}

} // namespace llgen::detail

#endif // LLGEN_LIB_DRIVER_SENTENCEWEIGHTS_H
