//===- LineIndex.cpp - From offsets to lines and columns ------------------===//

#include "LineIndex.h"
#include "ASCII.h"
#include "llgen/Runtime/Detail/Text.h"

#include <algorithm>

namespace llgen::detail {

/// The most bytes that position() has to walk.
static constexpr std::uint32_t MilestoneGap = 256;

/// Moves the frontier on; returns false if the text does not let it.
bool LineIndex::advance(Stretch In) {
  std::string_view Rest = In.Text.substr(Frontier.Offset - begin());
  if (Rest.empty())
    return false;
  std::uint32_t Last = std::max(LineStarts.back(), Milestones.back().Offset);
  if (std::uint32_t Count = countASCII(
          Rest.substr(0, MilestoneGap - (Frontier.Offset - Last)), '\r' + 1)) {
    Frontier = {Frontier.Offset + Count, Frontier.Column + Count};
  } else {
    Character C = firstCharacter(Rest);
    // The next piece of a stream may complete a CRLF or a character.
    bool IsCut = !C.IsValid && Rest.size() < 4 &&
                 Rest.find('\n') == std::string_view::npos;
    if (In.IsOpen && (Rest == "\r" || IsCut))
      return false;
    Frontier = {Frontier.Offset + C.Length, Frontier.Column + 1};
    if (C.Value == '\n' || (C.Value == '\r' && Rest.substr(1, 1) != "\n")) {
      LineStarts.push_back(Last = Frontier.Offset);
      Frontier.Column = 1;
    }
  }
  if (Frontier.Offset - Last >= MilestoneGap)
    Milestones.push_back(Frontier);
  return true;
}

std::size_t LineIndex::findLine(std::uint32_t Offset) const {
  auto First = LineStarts.begin() + 1;
  return static_cast<std::size_t>(
      std::upper_bound(First, LineStarts.end(), Offset) - First);
}

Position LineIndex::position(Stretch In, std::uint32_t Offset) {
  while (Frontier.Offset < Offset && advance(In))
    continue;
  std::size_t Line = findLine(Offset);
  Milestone At = *std::prev(
      std::partition_point(Milestones.begin() + 1, Milestones.end(),
                           [&](Milestone M) { return M.Offset <= Offset; }));
  if (At.Offset < LineStarts[Line])
    At = {LineStarts[Line], 1};
  while (At.Offset - begin() < In.Text.size()) {
    At.Offset += firstCharacter(In.Text.substr(At.Offset - begin())).Length;
    if (At.Offset > Offset)
      break;
    ++At.Column;
  }
  return {FirstLine + static_cast<std::uint32_t>(Line), At.Column};
}

Range LineIndex::lineAround(Stretch In, std::uint32_t Offset) {
  while (LineStarts.back() <= std::max(Offset, begin()) && advance(In))
    continue;
  std::size_t Line = findLine(Offset);
  Range Result = {LineStarts[Line],
                  Line + 1 < LineStarts.size()
                      ? LineStarts[Line + 1]
                      : begin() + static_cast<std::uint32_t>(In.Text.size())};
  for (char LineEnd : {'\n', '\r'})
    if (Result.End > Result.Begin &&
        In.Text[Result.End - 1 - begin()] == LineEnd)
      --Result.End;
  return Result;
}

} // namespace llgen::detail
