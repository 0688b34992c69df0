//===- Surroundings.h - The text around an error ----------------*- C++ -*-===//

#ifndef LLGEN_LIB_REPAIR_RANKED_SURROUNDINGS_H
#define LLGEN_LIB_REPAIR_RANKED_SURROUNDINGS_H

#include "Place.h"
#include "llgen/Repair/Folding.h"

namespace llgen::detail {

/// Nat * ln(\p Value), to within a few percent of a nat.
int logCost(std::uint64_t Value);

/// A bounded stretch of tokens around an error, and the habits that its author
/// shows there. These are the evidence that needs no model.
class Surroundings {
public:
  /// Covers tokens [\p Far, \p To), or up to the end of input. Habits are those
  /// of the tokens from \p From on.
  Surroundings(Machine &M, std::uint32_t Far, std::uint32_t From,
               std::uint32_t To, unsigned Tab);

  /// Only the repair of a block goes back further than begin().
  std::uint32_t farBegin() const { return FarBegin; }
  std::uint32_t begin() const { return Begin; }
  std::uint32_t end() const {
    return FarBegin + static_cast<std::uint32_t>(Places.size());
  }
  /// Outside the stretch, the end of input stands in.
  const Place &operator[](std::int64_t Index) const {
    return Index >= FarBegin && Index < end()
               ? Places[static_cast<std::size_t>(Index - FarBegin)]
               : Outside;
  }

  unsigned tabWidth() const { return TabWidth; }

  /// The first token on the line of \p Index, and the first on a later line.
  std::uint32_t lineBegin(std::uint32_t Index) const;
  std::uint32_t lineEnd(std::uint32_t Index) const;

  /// How unusual it is here that kind \p C follows kinds \p A and \p B.
  int kindCost(TokenKind A, TokenKind B, TokenKind C) const;
  /// How unusual it is here that these two spellings have such a neighbour.
  int nameCost(const Place &Left, const Place &Right) const;
  /// How unusual it is here that a line ends, or does not, between two kinds.
  int breakCost(TokenKind Left, TokenKind Right, bool Breaks) const;
  /// How unusual the change of margin is, if a line ends between the two.
  int marginCost(const Place &Left, const Place &Right) const;
  /// How unusual it is here that a blank parts two kinds, or does not.
  int blankCost(TokenKind Left, TokenKind Right, bool HasBlank) const;
  /// How unusual it is here that the text of \p C follows those of the others.
  int phraseCost(const Place &A, const Place &B, const Place &C) const;
  /// How much less usual than others it is here for brackets after the name
  /// \p Name to hold what \p Held does.
  int groupCost(const Place &Name, const Folder::Group &Held) const;
  bool occursElsewhere(const Place &P) const;
  /// \p Cost, scaled down if there is little text to show habits. Without any,
  /// every token is unusual, and so deletions would win.
  int trusted(int Price) const {
    return Price * static_cast<int>(NumCounted) /
           static_cast<int>(NumCounted + 20);
  }
  /// Whether there is enough text to say what it does not use.
  bool isTypical() const { return end() - Begin >= 40; }
  bool uses(TokenKind Kind) const { return Used[Kind]; }

private:
  enum class Tally : std::uint32_t {
    One,
    Two,
    Three,
    Text,
    TextThenKind,
    KindThenText,
    EndsLine,
    StartsLine,
    StepAfter,
    StepBefore,
    BlankAfter,
    BlankBefore,
    BlankBetween,
    Groups,
    GroupsOfShape,
    TwoTexts,
    ThreeTexts
  };

  void countHabits(std::uint32_t ErrorIndex);
  static std::size_t slot(Tally What, std::uint32_t A, std::uint32_t B,
                          std::uint32_t C);
  std::uint64_t count(Tally What, std::uint32_t A, std::uint32_t B = 0,
                      std::uint32_t C = 0) const {
    return Counts[slot(What, A, B, C)];
  }
  std::uint64_t pairChance(TokenKind Given, TokenKind Other,
                           std::uint64_t Together) const;

  const Tables &T;
  std::uint32_t FarBegin, Begin;
  unsigned TabWidth;
  std::vector<Place> Places;
  Place Outside;
  std::vector<bool> Used;
  /// Hashed counts. A collision only blurs the evidence, and always alike.
  std::vector<std::uint16_t> Counts;
  std::uint32_t NumCounted = 0;
};

} // namespace llgen::detail

#endif // LLGEN_LIB_REPAIR_RANKED_SURROUNDINGS_H
