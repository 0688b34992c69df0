//===- Place.h - A token with its layout ------------------------*- C++ -*-===//

#ifndef LLGEN_LIB_REPAIR_RANKED_PLACE_H
#define LLGEN_LIB_REPAIR_RANKED_PLACE_H

#include "../Brackets.h"

namespace llgen::detail {

/// What separates a token from the one before it.
enum class Whitespace : std::uint8_t { None, Space, Line, BlankLine };

struct Place {
  TokenKind Kind = EndKind;
  Whitespace Before = Whitespace::Line;
  /// Of its line, in columns.
  std::uint16_t Indent = 0;
  /// Counted from the first token that was read.
  std::uint32_t Line = 0;
  std::uint32_t TextHash = 0;
  /// Whether it is a line token. All those of a gap count as ending the line
  /// before it.
  bool IsLine = false;
  /// Whether a repair has written it, so that its layout is not the author's.
  bool IsNew = false;
  /// Whether Before is more than one byte.
  bool IsWide = false;
  /// The kind of the first token on its line.
  TokenKind Head = EndKind;

  bool startsLine() const { return Before >= Whitespace::Line; }
};

std::uint32_t hashText(std::string_view Text);

/// The width of the blanks that start \p Line.
std::uint16_t indentOf(std::string_view Line, unsigned TabWidth);

/// Gives the places of the tokens from some index on.
class PlaceReader {
public:
  PlaceReader(Machine &Parser, std::uint32_t From, unsigned Tab);

  Place next();
  /// Whether the width of a tab has mattered so far.
  bool mixesTabsAndSpaces() const { return HasTabs && HasSpaces; }

private:
  Machine &M;
  std::uint32_t Index, LastEnd;
  unsigned TabWidth;
  /// The last token that has text.
  Place Last;
  bool IsFirst, HasTabs = false, HasSpaces = false;
};

/// The width of a tab at which the margins of tokens [\p From, \p To) agree
/// best with their blocks.
unsigned findTabWidth(Machine &M, const BlockRoles &Blocks, std::uint32_t From,
                      std::uint32_t To);

} // namespace llgen::detail

#endif // LLGEN_LIB_REPAIR_RANKED_PLACE_H
