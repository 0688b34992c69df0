//===- Surroundings.cpp - The text around an error ------------------------===//
//
// The habits are a cache language model (Kuhn and De Mori 1990; for source
// code, Tu, Su and Devanbu 2014), in fixed point.
//
//===----------------------------------------------------------------------===//

#include "Surroundings.h"

#include <algorithm>
#include <utility>

namespace llgen::detail {

/// Probability 1.
static constexpr std::uint64_t Certain = 1 << 24;
static constexpr unsigned CountSlotBits = 16;

int logCost(std::uint64_t Value) {
  // Sixteenths of an octave, linear within the octave.
  int Octave = 0;
#ifdef __GNUC__
  Octave = 63 - __builtin_clzll(Value | 1);
#else
  while (Value >> Octave > 1)
    ++Octave;
#endif
  auto Fraction = static_cast<int>(
      (Octave >= 4 ? Value >> (Octave - 4) : Value << (4 - Octave)) & 15);
  return (Octave * 16 + Fraction) * Nat * 693 / 16000;
}

static int surprise(std::uint64_t Chance) {
  return logCost(Certain) - logCost(Chance + 1);
}

/// \p Hits of \p Tries, pulled towards \p Prior as if by two more tries.
static std::uint64_t smooth(std::uint64_t Hits, std::uint64_t Tries,
                            std::uint64_t Prior) {
  return (std::min(Hits, Tries) * Certain + 2 * Prior) / (Tries + 2);
}

Surroundings::Surroundings(Machine &M, std::uint32_t Far, std::uint32_t From,
                           std::uint32_t To, unsigned Tab)
    : T(M.tables()), FarBegin(Far), Begin(From), TabWidth(Tab),
      Used(T.NumTerminals), Counts(std::size_t{1} << CountSlotBits) {
  PlaceReader Reader(M, Far, Tab);
  while (end() < To && (Places.empty() || Places.back().Kind != EndKind))
    if (TokenKind Kind = Places.emplace_back(Reader.next()).Kind;
        Kind != InvalidKind)
      Used[Kind] = true;
  Outside.Line = Places.back().Line + 1;
  countHabits(M.errorIndex());
}

/// 0, 1 or 2, as the line of \p Right is further out, level or further in.
static std::uint32_t stepBetween(const Place &Left, const Place &Right) {
  return 1U + (Right.Indent > Left.Indent) - (Right.Indent < Left.Indent);
}

std::uint32_t Surroundings::lineBegin(std::uint32_t Index) const {
  while (Index > Begin && !(*this)[Index].startsLine())
    --Index;
  return Index;
}

std::uint32_t Surroundings::lineEnd(std::uint32_t Index) const {
  do
    ++Index;
  while (!(*this)[Index].startsLine());
  return Index;
}

std::size_t Surroundings::slot(Tally What, std::uint32_t A, std::uint32_t B,
                               std::uint32_t C) {
  std::uint64_t Hash = static_cast<std::uint64_t>(What) + 1;
  for (std::uint32_t Part : {A, B, C})
    Hash = ((Hash ^ Hash >> 31) + Part) * 0x9E3779B97F4A7C15;
  return static_cast<std::size_t>(Hash >> (64 - CountSlotBits));
}

/// Tells apart brackets by how many items they hold, and whether those are
/// long.
static std::uint32_t shapeOf(const Folder::Group &Held) {
  return 2 * std::min(Held.NumSeparators, 6U) +
         (Held.Size > 2 * Held.NumSeparators + 1);
}

void Surroundings::countHabits(std::uint32_t ErrorIndex) {
  // The suspect stretch must not vouch for itself.
  std::int64_t Error = ErrorIndex;
  std::int64_t SkipFrom = std::max<std::int64_t>(
      lineBegin(ErrorIndex - (ErrorIndex > Begin)), Error - 15);
  auto Add = [&](Tally What, std::uint32_t A, std::uint32_t B = 0,
                 std::uint32_t C = 0) { ++Counts[slot(What, A, B, C)]; };
  Folder Folds(T);
  for (std::int64_t I = Begin; I < end(); ++I) {
    std::optional<Folder::Group> Held = Folds.pass((*this)[I].Kind);
    if (I >= SkipFrom && I <= Error + 2)
      continue;
    if (std::int64_t Opener =
            Held ? Begin + static_cast<std::int64_t>(Held->Start) : 0;
        Held && (I < Error || Opener > Error))
      for (std::uint32_t Name : {0U, (*this)[Opener - 1].TextHash}) {
        Add(Tally::Groups, Name);
        Add(Tally::GroupsOfShape, Name, shapeOf(*Held));
      }
    const Place &Left = (*this)[I - 1], &P = (*this)[I];
    ++NumCounted;
    Add(Tally::One, P.Kind);
    Add(Tally::Two, Left.Kind, P.Kind);
    Add(Tally::Three, (*this)[I - 2].Kind, Left.Kind, P.Kind);
    Add(Tally::Text, P.TextHash);
    Add(Tally::TextThenKind, Left.TextHash, P.Kind);
    Add(Tally::KindThenText, Left.Kind, P.TextHash);
    Add(Tally::TwoTexts, Left.TextHash, P.TextHash);
    Add(Tally::ThreeTexts, (*this)[I - 2].TextHash, Left.TextHash, P.TextHash);
    if (P.startsLine()) {
      Add(Tally::EndsLine, Left.Kind);
      Add(Tally::StartsLine, P.Kind);
      Add(Tally::StepAfter, Left.Kind, stepBetween(Left, P));
      Add(Tally::StepBefore, P.Kind, stepBetween(Left, P));
    } else if (!P.IsLine) {
      bool HasBlank = P.Before != Whitespace::None;
      Add(Tally::BlankAfter, Left.Kind, HasBlank);
      Add(Tally::BlankBefore, P.Kind, HasBlank);
      Add(Tally::BlankBetween, Left.Kind, P.Kind, HasBlank);
    }
  }
}

/// The chance that \p Other is next to \p Given, as it was \p Together times.
std::uint64_t Surroundings::pairChance(TokenKind Given, TokenKind Other,
                                       std::uint64_t Together) const {
  std::uint64_t Alone = (4 * count(Tally::One, Other) + 1) * Certain /
                        (4 * NumCounted + T.NumTerminals);
  return smooth(Together, count(Tally::One, Given), std::min(Alone, Certain));
}

int Surroundings::kindCost(TokenKind A, TokenKind B, TokenKind C) const {
  return surprise(smooth(count(Tally::Three, A, B, C), count(Tally::Two, A, B),
                         pairChance(B, C, count(Tally::Two, B, C))));
}

int Surroundings::nameCost(const Place &Left, const Place &Right) const {
  std::uint64_t Together = count(Tally::Two, Left.Kind, Right.Kind);
  auto Beyond = [&](const Place &Name, TokenKind Other, std::uint64_t Hits) {
    if (Name.Kind == InvalidKind || T.isLiteral(Name.Kind))
      return 0;
    std::uint64_t ByKind = pairChance(Name.Kind, Other, Together);
    return surprise(smooth(Hits, count(Tally::Text, Name.TextHash), ByKind)) -
           surprise(ByKind);
  };
  return Beyond(Left, Right.Kind,
                count(Tally::TextThenKind, Left.TextHash, Right.Kind)) +
         Beyond(Right, Left.Kind,
                count(Tally::KindThenText, Left.Kind, Right.TextHash));
}

int Surroundings::breakCost(TokenKind Left, TokenKind Right,
                            bool Breaks) const {
  auto Surprise = [&](Tally What, TokenKind Kind) {
    std::uint64_t Chance =
        smooth(count(What, Kind), count(Tally::One, Kind), Certain / 6);
    return surprise(Breaks ? Chance : Certain - Chance);
  };
  return Surprise(Tally::EndsLine, Left) +
         Surprise(Tally::StartsLine, Right) / 2;
}

int Surroundings::marginCost(const Place &Left, const Place &Right) const {
  if (!Right.startsLine() || Right.Kind == EndKind)
    return 0;
  std::uint32_t Step = stepBetween(Left, Right);
  std::uint64_t ByLeft = smooth(count(Tally::StepAfter, Left.Kind, Step),
                                count(Tally::EndsLine, Left.Kind), Certain / 3);
  std::uint64_t ByRight =
      smooth(count(Tally::StepBefore, Right.Kind, Step),
             count(Tally::StartsLine, Right.Kind), Certain / 3);
  return surprise((ByLeft + ByRight) / 2);
}

int Surroundings::blankCost(TokenKind Left, TokenKind Right,
                            bool HasBlank) const {
  auto Chance = [&](Tally What, TokenKind Kind) {
    return smooth(count(What, Kind, HasBlank),
                  count(What, Kind, 0) + count(What, Kind, 1), Certain / 2);
  };
  return surprise(smooth(
      count(Tally::BlankBetween, Left, Right, HasBlank),
      count(Tally::BlankBetween, Left, Right, 0) +
          count(Tally::BlankBetween, Left, Right, 1),
      (Chance(Tally::BlankAfter, Left) + Chance(Tally::BlankBefore, Right)) /
          2));
}

/// It is a reward for a phrase that recurs, and nothing for one that does not.
int Surroundings::phraseCost(const Place &A, const Place &B,
                             const Place &C) const {
  return -logCost(
             1 + count(Tally::ThreeTexts, A.TextHash, B.TextHash, C.TextHash)) -
         (count(Tally::TwoTexts, B.TextHash, C.TextHash) ? Nat / 2 : 0);
}

int Surroundings::groupCost(const Place &Name,
                            const Folder::Group &Held) const {
  auto Chance = [&](std::uint32_t Hash, std::uint64_t Prior) {
    return smooth(count(Tally::GroupsOfShape, Hash, shapeOf(Held)),
                  count(Tally::Groups, Hash), Prior);
  };
  if (!Name.TextHash)
    return 0;
  std::uint64_t Usual = Chance(0, Certain / 8);
  return surprise(Chance(Name.TextHash, Usual)) - surprise(Usual);
}

bool Surroundings::occursElsewhere(const Place &P) const {
  return count(Tally::Text, P.TextHash) != 0;
}

} // namespace llgen::detail
