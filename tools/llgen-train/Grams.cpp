//===- Grams.cpp - An n-gram model of token kinds -------------------------===//
//
// Interpolated absolute discounting (Ney, Essen and Kneser 1994). Rare grams
// are left out, and their share goes to the shorter history.
//
//===----------------------------------------------------------------------===//

#include "Learn.h"
#include "llgen/Repair/Folding.h"

#include <cmath>
#include <map>

using namespace llgen;
using namespace llgen::detail;
using namespace llgen::train;

namespace {

using Gram = std::vector<TokenKind>;
constexpr double Discount = 0.8;

ModelEntry makeEntry(FeatureType Type, const Gram &Kinds, double Chance) {
  ModelEntry Entry;
  Entry.Key = {Type, static_cast<std::uint8_t>(Kinds.size()), {}};
  llvm::copy(Kinds, Entry.Key.Args.begin());
  Entry.Weight = std::min<int>(MaxWeight, std::lround(-std::log(Chance) * Nat));
  return Entry;
}

class GramCounts {
public:
  GramCounts(FeatureType OfGram, FeatureType OfBackoff)
      : GramType(OfGram), BackoffType(OfBackoff) {}

  void add(const Folder::Gram &Kinds) {
    const auto *Last = &Kinds.back();
    for (unsigned Length = 0; Length != GramOrder; ++Length)
      ++Followers[Length][Gram(Last - Length, Last)][*Last];
  }

  /// Keeps the grams of three or more tokens seen at least \p Least times, and
  /// shorter ones seen half as often.
  Model estimate(unsigned Least, unsigned NumTerminals) const {
    Model Entries;
    std::map<Gram, double> Chances;
    for (unsigned Length = 0; Length != GramOrder; ++Length)
      for (const auto &[History, Counts] : Followers[Length]) {
        unsigned Needed = Length < 2 ? Least / 2 : Least;
        double Total = 0, Kept = 0;
        for (const auto &[Kind, Count] : Counts) {
          Total += Count;
          Kept += Count >= Needed ? Count - Discount : 0;
        }
        double Spare = 1 - Kept / Total;
        if (Length && Kept > 0)
          Entries.push_back(makeEntry(BackoffType, History, Spare));
        for (const auto &[Kind, Count] : Counts) {
          if (Count < Needed)
            continue;
          Gram Whole = History;
          Whole.push_back(Kind);
          // A suffix is at least as common, so it was kept.
          double Shorter =
              Length ? Chances.at(Gram(Whole.begin() + 1, Whole.end()))
                     : 1.0 / NumTerminals;
          Chances[Whole] = (Count - Discount) / Total + Spare * Shorter;
          Entries.push_back(makeEntry(GramType, Whole, Chances[Whole]));
        }
      }
    return Entries;
  }

private:
  FeatureType GramType, BackoffType;
  /// By the length of the history.
  std::map<Gram, std::map<TokenKind, unsigned>> Followers[GramOrder];
};

} // namespace

Model train::learnGrams(const Examples &All, const Tables &T,
                        std::size_t MaxEntries) {
  GramCounts Plain(FeatureType::Gram, FeatureType::Backoff),
      Folded(FeatureType::FoldedGram, FeatureType::FoldedBackoff);
  for (const Example *E : All) {
    // The end of input also stands before the first token.
    Folder::Gram Last{};
    Folder Folds(T);
    for (std::size_t I = 0; I <= E->Tokens.size(); ++I) {
      std::rotate(Last.begin(), Last.begin() + 1, Last.end());
      Last.back() = I == E->Tokens.size() ? EndKind : E->Tokens[I].Kind;
      Plain.add(Last);
      if (std::optional<Folder::Gram> Kinds = Folds.gramFor(Last.back()))
        Folded.add(*Kinds);
      Folds.pass(Last.back());
    }
  }
  for (unsigned Least = 2;; Least += Least / 2) {
    Model Entries = Plain.estimate(Least, T.NumTerminals);
    llvm::append_range(Entries, Folded.estimate(Least, T.NumTerminals));
    if (Entries.size() <= MaxEntries)
      return Entries;
  }
}
