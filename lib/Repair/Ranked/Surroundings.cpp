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
static constexpr unsigned CountSlotBits = 14;
/// Only so much of a gap or a token is read, which bounds a repair's time.
static constexpr std::size_t MaxScanned = 256;

std::uint32_t hashText(std::string_view Text) {
  std::uint32_t Hash = 2166136261;
  for (char C : Text.substr(0, MaxScanned))
    Hash = (Hash ^ static_cast<unsigned char>(C)) * 16777619;
  return Hash;
}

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

Surroundings::Surroundings(Machine &M, std::uint32_t From, std::uint32_t To)
    : T(M.tables()), Begin(From), Used(T.NumTerminals),
      Counts(std::size_t{1} << CountSlotBits) {
  measureLayout(M, To);
  countHabits(M.errorIndex());
}

std::uint16_t indentOf(std::string_view Line) {
  unsigned Width = 0;
  for (char C : Line.substr(0, Line.find_first_not_of(" \t")))
    Width = C == '\t' ? Width / 4 * 4 + 4 : Width + 1;
  return static_cast<std::uint16_t>(Width);
}

static Whitespace classifyGap(std::string_view Text) {
  std::size_t First = Text.find_first_of("\r\n");
  if (First == std::string_view::npos)
    return Text.empty() ? Whitespace::None : Whitespace::Space;
  First += Text.substr(First, 2) == "\r\n";
  return Text.find_last_of("\r\n") > First ? Whitespace::BlankLine
                                           : Whitespace::Line;
}

void Surroundings::measureLayout(Machine &M, std::uint32_t To) {
  Place P;
  std::uint32_t LastEnd =
      Begin ? rangeOf(M.lexeme(Begin - 1)).End : M.source().start();
  bool IsFirst = Begin == 0;
  for (std::uint32_t I = Begin;
       I < To && (Places.empty() || Places.back().Kind != EndKind); ++I) {
    Lexeme L = M.lexeme(I);
    if (M.isLine(I)) {
      Places.push_back({L.Kind, Whitespace::None, P.Indent, P.Line, 0, true});
      if (L.Kind != InvalidKind)
        Used[L.Kind] = true;
      continue;
    }
    std::string_view Between =
        M.source().text({std::min(LastEnd, L.Offset), L.Offset});
    Between.remove_prefix(Between.size() -
                          std::min(Between.size(), MaxScanned));
    P.Before = classifyGap(Between);
    if (std::exchange(IsFirst, false) || L.Kind == EndKind)
      P.Before = std::max(P.Before, Whitespace::Line);
    if (P.startsLine()) {
      ++P.Line;
      P.Indent = indentOf(Between.substr(Between.find_last_of("\r\n") + 1));
    }
    P.Kind = L.Kind;
    P.TextHash = hashText(M.text(L));
    Places.push_back(P);
    if (P.Kind != InvalidKind)
      Used[P.Kind] = true;
    LastEnd = rangeOf(L).End;
  }
  Outside.Line = P.Line + 1;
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

void Surroundings::countHabits(std::uint32_t ErrorIndex) {
  // The suspect stretch must not vouch for itself.
  std::int64_t Error = ErrorIndex;
  std::int64_t SkipFrom = std::max<std::int64_t>(
      lineBegin(ErrorIndex - (ErrorIndex > Begin)), Error - 15);
  auto Add = [&](Tally What, std::uint32_t A, std::uint32_t B = 0,
                 std::uint32_t C = 0) { ++Counts[slot(What, A, B, C)]; };
  for (std::int64_t I = Begin; I < end(); ++I) {
    if (I >= SkipFrom && I <= Error + 2)
      continue;
    const Place &Left = (*this)[I - 1], &P = (*this)[I];
    ++NumCounted;
    Add(Tally::One, P.Kind);
    Add(Tally::Two, Left.Kind, P.Kind);
    Add(Tally::Three, (*this)[I - 2].Kind, Left.Kind, P.Kind);
    Add(Tally::Text, P.TextHash);
    Add(Tally::TextThenKind, Left.TextHash, P.Kind);
    Add(Tally::KindThenText, Left.Kind, P.TextHash);
    if (P.startsLine()) {
      Add(Tally::EndsLine, Left.Kind);
      Add(Tally::StartsLine, P.Kind);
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

bool Surroundings::occursElsewhere(const Place &P) const {
  return count(Tally::Text, P.TextHash) != 0;
}

} // namespace llgen::detail
