//===- Surroundings.h - The text around an error ----------------*- C++ -*-===//

#ifndef LLGEN_LIB_REPAIR_RANKED_SURROUNDINGS_H
#define LLGEN_LIB_REPAIR_RANKED_SURROUNDINGS_H

#include "../Brackets.h"
#include "llgen/Repair/Model.h"

namespace llgen::detail {

/// What separates a token from the one before it.
enum class Whitespace : std::uint8_t { None, Space, Line, BlankLine };

/// A token with its layout.
struct Place {
  TokenKind Kind = EndKind;
  Whitespace Before = Whitespace::Line;
  /// Of its line, in columns.
  std::uint16_t Indent = 0;
  /// Counted from the start of the surroundings.
  std::uint32_t Line = 0;
  std::uint32_t TextHash = 0;
  /// Whether it is a line token. All those of a gap count as ending the line
  /// before it.
  bool IsLine = false;

  bool startsLine() const { return Before >= Whitespace::Line; }
};

std::uint32_t hashText(std::string_view Text);

/// The width of the blanks that start \p Line.
std::uint16_t indentOf(std::string_view Line);

/// Nat * ln(\p Value), to within a few percent of a nat.
int logCost(std::uint64_t Value);

/// A bounded stretch of tokens around an error, and the habits that its author
/// shows there. These are the evidence that needs no model.
class Surroundings {
public:
  /// Covers tokens [\p From, \p To), or up to the end of input.
  Surroundings(Machine &M, std::uint32_t From, std::uint32_t To);

  std::uint32_t begin() const { return Begin; }
  std::uint32_t end() const {
    return Begin + static_cast<std::uint32_t>(Places.size());
  }
  /// Outside the stretch, the end of input stands in.
  const Place &operator[](std::int64_t Index) const {
    return Index >= Begin && Index < end()
               ? Places[static_cast<std::size_t>(Index - Begin)]
               : Outside;
  }

  /// The first token on the line of \p Index, and the first on a later line.
  std::uint32_t lineBegin(std::uint32_t Index) const;
  std::uint32_t lineEnd(std::uint32_t Index) const;

  /// How unusual it is here that kind \p C follows kinds \p A and \p B.
  int kindCost(TokenKind A, TokenKind B, TokenKind C) const;
  /// How unusual it is here that these two spellings have such a neighbour.
  int nameCost(const Place &Left, const Place &Right) const;
  /// How unusual it is here that a line ends, or does not, between two kinds.
  int breakCost(TokenKind Left, TokenKind Right, bool Breaks) const;
  bool occursElsewhere(const Place &P) const;
  /// Whether there is enough text to say what it does not use.
  bool isTypical() const { return Places.size() >= 40; }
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
    StartsLine
  };

  void measureLayout(Machine &M, std::uint32_t To);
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
  std::uint32_t Begin;
  std::vector<Place> Places;
  Place Outside;
  std::vector<bool> Used;
  /// Hashed counts. A collision only blurs the evidence, and always alike.
  std::vector<std::uint16_t> Counts;
  std::uint32_t NumCounted = 0;
};

} // namespace llgen::detail

#endif // LLGEN_LIB_REPAIR_RANKED_SURROUNDINGS_H
