//===- Model.h - What ranked repair has learnt ------------------*- C++ -*-===//
//
// A repair's cost is a weighted sum of its features, in 1/32 nat. Each weight
// has a default, to which a model adds; a model may also hold an n-gram model
// of token kinds in back-off form. Only integers are used, so that every
// machine ranks alike. docs/llgen-train.md gives the file format.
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
/// models refer to these, so a name keeps its meaning. A change of a default
/// needs a new version of the format: see Model.cpp.
#define LLGEN_FEATURES(X)                                                      \
  X(Gram, "gram", "*", 0)                                                      \
  X(Backoff, "backoff", "*", 0)                                                \
  X(FoldedGram, "folded-gram", "*", 0)                                         \
  X(FoldedBackoff, "folded-backoff", "*", 0)                                   \
  X(Likelihood, "likelihood", "", 10)                                          \
  X(LocalKinds, "local-kinds", "", 8)                                          \
  X(LocalNames, "local-names", "", 3)                                          \
  X(LineEnds, "line-ends", "", 12)                                             \
  X(Indentation, "indentation", "", 0)                                         \
  X(Untidiness, "untidiness", "", 22)                                          \
  X(Distance, "distance", "", 12)                                              \
  X(LinesBack, "lines-back", "", 0)                                            \
  X(InsertCost, "insert-cost", "", 20)                                         \
  X(DeleteCost, "delete-cost", "", 8)                                          \
  X(Inserts, "inserts", "", 82)                                                \
  X(Deletes, "deletes", "", 153)                                               \
  X(Replaces, "replaces", "", 122)                                             \
  X(Unlike, "unlike", "", 26)                                                  \
  X(Unfamiliar, "unfamiliar", "", 52)                                          \
  X(ExtraTokens, "extra-tokens", "", 59)                                       \
  X(SecondEdit, "second-edit", "", 98)                                         \
  X(RepeatedEdit, "repeated-edit", "", -109)                                   \
  X(WholeLine, "whole-line", "", -1)                                           \
  X(Stutter, "stutter", "", -81)                                               \
  X(UniqueName, "unique-name", "", -16)                                        \
  X(TouchesInvalid, "touches-invalid", "", -19)                                \
  X(Rewrite, "rewrite", "n", 32)                                               \
  X(RewriteTo, "rewrite-to", "nk", 0)                                          \
  X(RewriteSize, "rewrite-size", "n", 64)                                      \
  X(SpellingMatch, "spelling-match", "", -26)                                  \
  X(RewriteGrowth, "rewrite-growth", "", -66)                                  \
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
  X(FitsLines, "fits-lines", "", -35)                                          \
  X(Prior, "prior", "", 32)                                                    \
  X(LosesText, "loses-text", "", 80)                                           \
  X(InventsText, "invents-text", "", 24)                                       \
  X(InventsFromMark, "invents-from-mark", "", 128)                             \
  X(Misaligned, "misaligned", "", 10)                                          \
  X(FlushLines, "flush-lines", "", 22)                                         \
  X(DeepLines, "deep-lines", "", 22)                                           \
  X(DeepAfterBlock, "deep-after-block", "", 6)                                 \
  X(InlineClosers, "inline-closers", "", 4)                                    \
  X(Unmatched, "unmatched", "", 2)                                             \
  X(AtParting, "at-parting", "", -21)                                          \
  X(Margins, "margins", "", 12)                                                \
  X(Blanks, "blanks", "", 12)                                                  \
  X(Phrases, "phrases", "", 15)                                                \
  X(FinishesLine, "finishes-line", "", 161)                                    \
  X(FinishTokens, "finish-tokens", "", 0)                                      \
  X(FinishesInput, "finishes-input", "", -16)                                  \
  X(Wraps, "wraps", "", -49)                                                   \
  X(AtError, "at-error", "", -2)                                               \
  X(InsertsAtLineEnd, "inserts-at-line-end", "", -29)                          \
  X(InsertsSeparator, "inserts-separator", "", -11)                            \
  X(InsertsOpener, "inserts-opener", "", -41)                                  \
  X(InsertsCloser, "inserts-closer", "", -20)                                  \
  X(InsertsKeyword, "inserts-keyword", "", 8)                                  \
  X(DeletesSeparator, "deletes-separator", "", -19)                            \
  X(DeletesOpener, "deletes-opener", "", 29)                                   \
  X(DeletesCloser, "deletes-closer", "", -58)                                  \
  X(LosesKeyword, "loses-keyword", "", 42)                                     \
  X(MendsLiteral, "mends-literal", "", 32)                                     \
  X(SetsTextAside, "sets-text-aside", "", 3)                                   \
  X(ChangesBlanks, "changes-blanks", "", 31)                                   \
  X(DeletesTwin, "deletes-twin", "", 3)                                        \
  X(Respells, "respells", "", -70)                                             \
  X(RespellsKnownWord, "respells-known-word", "", 7)                           \
  X(InsertInLine, "insert-in-line", "kk", 0)                                   \
  X(InsertWithin, "insert-within", "kk", 0)                                    \
  X(InsertAfterWord, "insert-after-word", "nk", 0)                             \
  X(DeleteInLine, "delete-in-line", "kk", 0)                                   \
  X(DeleteWithin, "delete-within", "kk", 0)                                    \
  X(ReplaceAfter, "replace-after", "kkk", 0)                                   \
  X(ReplaceBefore, "replace-before", "kkk", 0)                                 \
  X(ReplaceInLine, "replace-in-line", "kkk", 0)                                \
  X(ReplaceWithin, "replace-within", "kkk", 0)                                 \
  X(ReplaceWord, "replace-word", "nk", 0)                                      \
  X(WrapAfterWord, "wrap-after-word", "nk", 0)                                 \
  X(DropsGroup, "drops-group", "", 404)                                        \
  X(DropGroupAfter, "drop-group-after", "k", 0)                                \
  X(FoldedLikelihood, "folded-likelihood", "", 9)                              \
  X(LocalGroups, "local-groups", "", 31)                                       \
  X(Doubt, "doubt", "", 88)                                                    \
  X(DoubtLead, "doubt-lead", "", -20)                                          \
  X(DoubtCost, "doubt-cost", "", 3)                                            \
  X(DoubtPair, "doubt-pair", "", 32)                                           \
  X(DoubtInsert, "doubt-insert", "kn", 0)                                      \
  X(DoubtDelete, "doubt-delete", "k", 0)                                       \
  X(DoubtReplace, "doubt-replace", "kk", 0)                                    \
  X(DoubtRewrite, "doubt-rewrite", "n", 0)

enum class FeatureType : std::uint8_t {
#define LLGEN_ENUMERATE(Type, Name, Arguments, Weight) Type,
  LLGEN_FEATURES(LLGEN_ENUMERATE)
#undef LLGEN_ENUMERATE
};

/// Whether entries of \p Type are part of an n-gram model.
inline bool isOfGrams(FeatureType Type) {
  return Type <= FeatureType::FoldedBackoff;
}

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
/// The same by the folded grams, if the model has any that apply: see
/// Folding.h.
std::optional<int> foldedGramCost(const Packed &Grams, const TokenKind *Kinds);

/// Reads a model file. Entries for tokens that \p T lacks are dropped, so that
/// a model outlives changes to its grammar. The weights of an older version are
/// made relative to today's defaults.
std::optional<std::vector<ModelEntry>>
readModel(const Source &File, const Tables &T, Diagnostic &Error);
std::string writeModel(const std::vector<ModelEntry> &Entries, const Tables &T,
                       const std::string &Comment);

} // namespace llgen::detail

#endif // LLGEN_REPAIR_MODEL_H
