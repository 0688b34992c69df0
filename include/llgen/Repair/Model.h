//===- Model.h - What ranked repair has learnt ------------------*- C++ -*-===//
//
// A repair's cost is a weighted sum of its features, in 1/32 nat. Each weight
// has a default, to which a model adds; a model may also hold an n-gram model
// of token kinds in back-off form. Only integers are used, so that every
// machine ranks alike. docs/ranked-repair.md gives the file format.
//
//===----------------------------------------------------------------------===//

#ifndef LLGEN_REPAIR_MODEL_H
#define LLGEN_REPAIR_MODEL_H

#include "llgen/Runtime/Detail/Tables.h"
#include "llgen/Runtime/Diagnostic.h"

#include <array>
#include <optional>

namespace llgen::detail {

/// One nat of cost; also the value of a feature that is simply present.
inline constexpr int Nat = 32;
inline constexpr int MaxWeight = 2047;
inline constexpr unsigned GramOrder = 5;
/// The most entries that a model holds, which keeps its tables within 256 KB.
inline constexpr std::size_t MaxModelEntries = 48000;

/// The name of each feature in a model file, its arguments (k: a token kind,
/// n: a number, *: up to GramOrder kinds) and its default weight. Released
/// models refer to these, so a name keeps its meaning and its default.
#define LLGEN_FEATURES(X)                                                      \
  X(Gram, "gram", "*", 0)                                                      \
  X(Backoff, "backoff", "*", 0)                                                \
  X(Likelihood, "likelihood", "", 16)                                          \
  X(LocalKinds, "local-kinds", "", 8)                                          \
  X(LocalNames, "local-names", "", 3)                                          \
  X(LineEnds, "line-ends", "", 12)                                             \
  X(Indentation, "indentation", "", 48)                                        \
  X(Untidiness, "untidiness", "", 32)                                          \
  X(Distance, "distance", "", 20)                                              \
  X(LinesBack, "lines-back", "", 4)                                            \
  X(InsertCost, "insert-cost", "", 20)                                         \
  X(DeleteCost, "delete-cost", "", 8)                                          \
  X(Inserts, "inserts", "", 16)                                                \
  X(Deletes, "deletes", "", 144)                                               \
  X(Replaces, "replaces", "", 72)                                              \
  X(Unlike, "unlike", "", 40)                                                  \
  X(Unfamiliar, "unfamiliar", "", 16)                                          \
  X(ExtraTokens, "extra-tokens", "", 64)                                       \
  X(SecondEdit, "second-edit", "", 64)                                         \
  X(RepeatedEdit, "repeated-edit", "", -96)                                    \
  X(WholeLine, "whole-line", "", -16)                                          \
  X(Stutter, "stutter", "", -64)                                               \
  X(UniqueName, "unique-name", "", -16)                                        \
  X(TouchesInvalid, "touches-invalid", "", 0)                                  \
  X(Rewrite, "rewrite", "n", 32)                                               \
  X(RewriteTo, "rewrite-to", "nk", 0)                                          \
  X(RewriteSize, "rewrite-size", "n", 64)                                      \
  X(SpellingMatch, "spelling-match", "", -24)                                  \
  X(RewriteGrowth, "rewrite-growth", "", -40)                                  \
  X(Insert, "insert", "k", 0)                                                  \
  X(InsertAfter, "insert-after", "kk", 0)                                      \
  X(InsertBefore, "insert-before", "kk", 0)                                    \
  X(InsertBetween, "insert-between", "kkk", 0)                                 \
  X(InsertGap, "insert-gap", "kn", 0)                                          \
  X(InsertDistance, "insert-distance", "kn", 0)                                \
  X(Delete, "delete", "k", 0)                                                  \
  X(DeleteAfter, "delete-after", "kk", 0)                                      \
  X(DeleteBefore, "delete-before", "kk", 0)                                    \
  X(DeleteBetween, "delete-between", "kkk", 0)                                 \
  X(DeleteGaps, "delete-gaps", "kn", 0)                                        \
  X(DeleteDistance, "delete-distance", "kn", 0)                                \
  X(Replace, "replace", "kk", 0)                                               \
  X(ReplaceFrom, "replace-from", "k", 0)                                       \
  X(ReplaceTo, "replace-to", "k", 0)                                           \
  X(Change, "change", "", -256)                                                \
  X(FitsLines, "fits-lines", "", -64)                                          \
  X(Prior, "prior", "", 32)                                                    \
  X(LosesText, "loses-text", "", 64)                                           \
  X(InventsText, "invents-text", "", 48)                                       \
  X(InventsFromMark, "invents-from-mark", "", 192)                             \
  X(LosesKeyword, "loses-keyword", "", 32)

enum class FeatureType : std::uint8_t {
#define LLGEN_ENUMERATE(Type, Name, Arguments, Weight) Type,
  LLGEN_FEATURES(LLGEN_ENUMERATE)
#undef LLGEN_ENUMERATE
};

struct Feature {
  FeatureType Type = FeatureType::Gram;
  std::uint8_t NumArgs = 0;
  std::array<std::uint16_t, GramOrder> Args{};

  /// Depends on nothing but the fields.
  std::uint64_t hash() const {
    std::uint64_t H = static_cast<std::uint64_t>(Type) + 1;
    for (unsigned I = 0; I != NumArgs; ++I)
      H = H * 0x100000001B3 + Args[I] + 1;
    H = (H ^ H >> 31) * 0x9E3779B97F4A7C15;
    H = (H ^ H >> 29) * 0xBF58476D1CE4E5B9;
    return H ^ H >> 32;
  }
};

struct ModelEntry {
  Feature Key;
  int Weight = 0;
};

/// The arrays behind Tables::ModelEdits and Tables::ModelGrams.
struct PackedModel {
  std::vector<std::uint32_t> Edits, Grams;
};

int defaultWeight(FeatureType Type);
const char *featureName(FeatureType Type);

/// Builds open-addressed tables. A slot holds 20 bits of its key's hash and a
/// 12-bit weight, so about one lookup in 100,000 finds a stranger's weight.
PackedModel packModel(const std::vector<ModelEntry> &Entries);
std::optional<int> lookUp(const Packed &Table, const Feature &Key);

/// The cost of the last of the \p Count kinds at \p Kinds, after the others.
int gramCost(const Packed &Grams, const TokenKind *Kinds, unsigned Count);

/// Reads a model file. Entries for tokens that \p T lacks are dropped, so that
/// a model outlives changes to its grammar.
std::optional<std::vector<ModelEntry>>
readModel(const Source &File, const Tables &T, Diagnostic &Error);
std::string writeModel(const std::vector<ModelEntry> &Entries, const Tables &T,
                       const std::string &Comment);

} // namespace llgen::detail

#endif // LLGEN_REPAIR_MODEL_H
