//===- LineRules.cpp - Tokens that lines stand for ------------------------===//

#include "llgen/Runtime/Detail/Lexer/LineRules.h"

#include "llgen/Runtime/Detail/Assert.h"

#include <algorithm>
#include <utility>

namespace llgen::detail {

bool Margin::extend(std::string_view Text) {
  for (char Byte : Text) {
    if (Byte == '\f') {
      *this = {};
    } else if (Byte != ' ' && Byte != '\t') {
      return false;
    } else if (Width < UINT32_MAX - TabWidth) {
      Width += Byte == ' ' ? 1 : TabWidth - Width % TabWidth;
      ++NumBlanks;
    }
  }
  return true;
}

/// A tab at a tab stop adds seven columns more than a space does. What is left
/// over takes one tab that starts between two stops.
std::string Margin::spelling() const {
  constexpr std::uint32_t Gain = TabWidth - 1;
  std::uint32_t Extra = Width - NumBlanks;
  std::string Text(Extra / Gain, '\t');
  if (Extra % Gain)
    Text.append(Gain - Extra % Gain, ' ').push_back('\t');
  Text.resize(NumBlanks, ' ');
  return Text;
}

TokenKind DueTokens::take(const LineTables &T) {
  if (Implied != EndKind)
    return std::exchange(Implied, EndKind);
  if (std::exchange(Newline, false))
    return T.Newline;
  if (std::exchange(Misfit, MarginFlaw::None) != MarginFlaw::None)
    return InvalidKind;
  if (std::exchange(Indent, false))
    return T.Indent;
  LLGEN_ASSERT(NumDedents, "a token is due");
  --NumDedents;
  return T.Dedent;
}

void LineRules::endLine(LineState &State, DueTokens &Due) const {
  if (State.Implied != EndKind)
    Due.Implied = std::exchange(State.Implied, EndKind);
  if (State.NumOpen)
    return;
  Due.Newline |= State.Part == LinePart::InTokens;
  State.Part = LinePart::InMargin;
  State.Indent = {};
}

void LineRules::skip(LineState &State, std::string_view Text,
                     DueTokens &Due) const {
  // All the lines that end after the first are blank, so only the last matters.
  if (auto Last = std::find_if(Text.rbegin(), Text.rend(), isLineEnd);
      Last != Text.rend()) {
    endLine(State, Due);
    Text.remove_prefix(static_cast<std::size_t>(Text.rend() - Last));
  }
  if (State.Part == LinePart::InMargin && T.hasLayout() &&
      !State.Indent.extend(Text))
    State.Part = LinePart::PastMargin;
}

/// As in Python, the first of some joined lines that has a margin gives it.
void LineRules::join(LineState &State) {
  if (State.Part == LinePart::InMargin && State.Indent.Width)
    State.Part = LinePart::PastMargin;
}

void LineRules::startLine(LineState &State, DueTokens &Due) {
  State.Part = LinePart::InTokens;
  Margin Indent = std::exchange(State.Indent, {}), Top = margin(State.Levels);
  if (Indent == Top)
    return;
  if (Indent.Width > Top.Width) {
    if (Indent.NumBlanks <= Top.NumBlanks)
      Due.Misfit = MarginFlaw::UnclearTabs;
    Due.Indent = true;
    State.Levels = inner(State.Levels, Indent);
    return;
  }
  for (; State.Levels && Indent.Width <= margin(outer(State.Levels)).Width;
       State.Levels = outer(State.Levels))
    ++Due.NumDedents;
  if (Top = margin(State.Levels); Indent != Top) {
    Due.Misfit = Indent.Width == Top.Width ? MarginFlaw::UnclearTabs
                                           : MarginFlaw::NoSuchLevel;
    State.Levels = inner(outer(State.Levels), Indent);
  }
}

void LineRules::finish(LineState &State, DueTokens &Due) const {
  State.NumOpen = 0;
  endLine(State, Due);
  for (; State.Levels; State.Levels = outer(State.Levels))
    ++Due.NumDedents;
}

std::uint32_t LineRules::inner(std::uint32_t Levels, Margin Indent) {
  auto [At, IsNew] =
      Numbers.try_emplace({Levels, Indent.Width, Indent.NumBlanks},
                          static_cast<std::uint32_t>(Stacks.size() + 1));
  if (IsNew)
    Stacks.push_back({Levels, Indent});
  return At->second;
}

} // namespace llgen::detail
