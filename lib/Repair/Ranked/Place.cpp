//===- Place.cpp - A token with its layout --------------------------------===//

#include "Place.h"

#include <algorithm>
#include <utility>

namespace llgen::detail {

/// Only so much of a gap or a token is read, which bounds a repair's time.
static constexpr std::size_t MaxScanned = 256;

std::uint32_t hashText(std::string_view Text) {
  std::uint32_t Hash = 2166136261;
  for (char C : Text.substr(0, MaxScanned))
    Hash = (Hash ^ static_cast<unsigned char>(C)) * 16777619;
  return Hash;
}

static std::string_view leadingBlanks(std::string_view Line) {
  return Line.substr(0, Line.find_first_not_of(" \t"));
}

std::uint16_t indentOf(std::string_view Line, unsigned TabWidth) {
  unsigned Width = 0;
  for (char C : leadingBlanks(Line))
    Width += C == '\t' ? TabWidth - Width % TabWidth : 1;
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

PlaceReader::PlaceReader(Machine &Parser, std::uint32_t From, unsigned Tab)
    : M(Parser), Index(From),
      LastEnd(From ? rangeOf(M.lexeme(From - 1)).End : M.source().start()),
      TabWidth(Tab), IsFirst(From == 0) {}

Place PlaceReader::next() {
  Lexeme L = M.lexeme(Index);
  if (M.isLine(Index++)) {
    Place P{L.Kind, Whitespace::None, Last.Indent, Last.Line, 0, true};
    P.Head = Last.Head;
    return P;
  }
  std::string_view Between =
      M.source().text({std::min(LastEnd, L.Offset), L.Offset});
  Between.remove_prefix(Between.size() - std::min(Between.size(), MaxScanned));
  Last.Before = classifyGap(Between);
  if (std::exchange(IsFirst, false) || L.Kind == EndKind)
    Last.Before = std::max(Last.Before, Whitespace::Line);
  if (Last.startsLine()) {
    std::string_view Margin =
        leadingBlanks(Between.substr(Between.find_last_of("\r\n") + 1));
    HasTabs |= Margin.find('\t') != std::string_view::npos;
    HasSpaces |= Margin.find(' ') != std::string_view::npos;
    ++Last.Line;
    Last.Indent = indentOf(Margin, TabWidth);
    Last.Head = L.Kind;
  }
  Last.Kind = L.Kind;
  Last.TextHash = hashText(M.text(L));
  Last.IsNew = isInserted(L);
  Last.IsWide = Between.size() > 1;
  LastEnd = rangeOf(L).End;
  return Last;
}

/// A line should be further in than the one before if that has left a block
/// open, further out if it starts with a closer, and otherwise level with it.
unsigned findTabWidth(Machine &M, const BlockRoles &Blocks, std::uint32_t From,
                      std::uint32_t To) {
  std::pair<int, unsigned> Best{-1, 0};
  for (unsigned Width : {8U, 4U, 2U}) {
    PlaceReader Reader(M, From, Width);
    int NumAgreeing = 0, NumOpened = 0, Margin = 0;
    for (std::uint32_t I = From; I < To; ++I) {
      Place P = Reader.next();
      if (P.Kind == EndKind)
        break;
      if (P.startsLine()) {
        int Step = (P.Indent > Margin) - (P.Indent < Margin);
        NumAgreeing += Step == (NumOpened > 0) - Blocks.closes(P.Kind);
        NumOpened = 0;
        Margin = P.Indent;
      }
      NumOpened =
          std::max(0, NumOpened - Blocks.closes(P.Kind)) + Blocks.opens(P.Kind);
    }
    if (NumAgreeing > Best.first)
      Best = {NumAgreeing, Width};
    if (!Reader.mixesTabsAndSpaces())
      break;
  }
  return Best.second;
}

} // namespace llgen::detail
