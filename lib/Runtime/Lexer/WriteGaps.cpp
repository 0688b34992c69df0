//===- WriteGaps.cpp - Line tokens as line breaks and margins -------------===//

#include "llgen/Runtime/Detail/Lexer/TokenWriter.h"

#include <utility>

namespace llgen::detail {

static bool changesLevel(const DueTokens &Due) {
  return Due.Indent || Due.NumDedents;
}

static bool areEqual(const DueTokens &A, const DueTokens &B) {
  return std::tie(A.Implied, A.Newline, A.Misfit, A.Indent, A.NumDedents) ==
         std::tie(B.Implied, B.Newline, B.Misfit, B.Indent, B.NumDedents);
}

GapNeed TokenWriter::OpenGap::needFor(GapNeed Before) const {
  if (!changesLevel(Asked))
    return Before;
  return allows(Before, Gap::Empty) ? Need : GapNeed::Impossible;
}

/// The levels that are open after the dedents that were asked for.
std::uint32_t TokenWriter::levels() const {
  return Here.Open.Asked.NumDedents ? Here.Open.Levels
                                    : Here.State.Lines.Levels;
}

/// The tokens of one gap come in the order of DueTokens.
bool TokenWriter::ask(TokenKind Kind, GapNeed Before) {
  if (!HasLines || Kind == EndKind)
    return false;
  const LineTables &Kinds = T.Lex.Lines;
  const LineState &State = Here.State.Lines;
  DueTokens &Asked = Here.Open.Asked;
  bool IsInLine = State.Part == LinePart::InTokens;
  if (Kind == Kinds.Indent || Kind == Kinds.Dedent) {
    GapNeed Need = Here.Open.needFor(Before);
    if ((IsInLine && !Asked.Newline) || Asked.Indent ||
        Need == GapNeed::Impossible ||
        (Kind == Kinds.Indent ? Asked.NumDedents != 0 : levels() == 0))
      return false;
    Here.Open.Need = Need;
    if (Kind == Kinds.Dedent)
      Here.Open.Levels = Rules.lines().outer(levels());
    Asked.Indent = Kind == Kinds.Indent;
    Asked.NumDedents += Kind == Kinds.Dedent;
  } else if (!allows(Before, Gap::Empty) || Asked.Newline) {
    return false;
  } else if (Kind == Kinds.Newline && IsInLine &&
             Asked.Implied == State.Implied) {
    Asked.Newline = true;
  } else if (Kind == State.Implied && Asked.Implied == EndKind) {
    Asked.Implied = Kind;
  } else {
    return false;
  }
  LastToken = Out.size();
  return true;
}

bool TokenWriter::forbidsLineEnd() const {
  if (!HasLines)
    return false;
  LineState State = Here.State.Lines;
  DueTokens Due;
  Rules.lines().endLine(State, Due);
  const DueTokens &Asked = Here.Open.Asked;
  return (Due.Implied != EndKind && Asked.Implied == EndKind) ||
         (Due.Newline && !Asked.Newline);
}

/// Writes the text of an implied token that was asked for, where no line end
/// can give it after all.
bool TokenWriter::spellImplied() {
  const DueTokens &Asked = Here.Open.Asked;
  if (Asked.Implied == EndKind || Asked.Newline ||
      Here.Open.SoFar != Gap::Empty || Roles.isOnlyOfLines(Asked.Implied))
    return false;
  OpenGap Before = std::exchange(Here.Open, {});
  if (writeText(Before.Asked.Implied, {}, GapNeed::None))
    return true;
  Here.Open = Before;
  return false;
}

std::string TokenWriter::margin(std::string_view Unit) const {
  if (!HasLines || !T.Lex.Lines.hasLayout() || Here.State.Lines.NumOpen)
    return Style.Margin;
  return Rules.lines().margin(levels()).spelling().append(
      Here.Open.Asked.Indent ? Unit : std::string_view());
}

/// The ways to start a line here, best first. The later ones are for a lexer
/// that skips only some blanks.
std::vector<std::string> TokenWriter::lineBreaks() const {
  std::vector<std::string> Ways;
  if (Here.Open.Asked.Indent && !Here.Open.Asked.Newline)
    Ways = {margin(), margin(" "), margin("\t")};
  for (std::string Way : {Style.LineEnd + margin(), "\n" + margin(" "),
                          "\n" + margin("\t"), "\r" + margin(" ")})
    if (Ways.empty() || Way != Ways.back())
      Ways.push_back(std::move(Way));
  if (!Style.Margin.empty())
    Ways.emplace_back("\n");
  return Ways;
}

/// Closes the gap of \p At before a token. Returns whether it has given the
/// line tokens that were asked for.
bool TokenWriter::startToken(Context &At) const {
  OpenGap Closed = std::exchange(At.Open, {});
  if (HasLines)
    Rules.lines().startToken(At.State.Lines, Closed.Given);
  return areEqual(Closed.Asked, Closed.Given);
}

bool TokenWriter::endsAsAsked(const Context &At) const {
  LineState State = At.State.Lines;
  DueTokens Given = At.Open.Given;
  if (HasLines)
    Rules.lines().finish(State, Given);
  return areEqual(At.Open.Asked, Given);
}

void TokenWriter::reuseGap(std::string Old, GapNeed Before, Sequel Next) {
  bool IsLast = Next == Sequel::End;
  if (!IsLast && (forbidsLineEnd() || !allows(Before, Gap::LineEnd)))
    spellImplied();
  GapNeed Wanted = Here.Open.needFor(Before);
  if (Wanted == GapNeed::None || (!allows(Wanted, gapOf(Rules.tables(), Old)) &&
                                  isAllBlank(Old) && !Old.empty()))
    Old.assign(allows(Wanted, Gap::Blank), ' ');

  const Context Start = Here;
  auto Pass = [&] {
    Here = Start;
    pass(Old);
    Here.Open = Start.Open;
    Here.Open.SoFar = gapOf(Rules.tables(), Old);
    if (Start.State.Lines.Implied != Here.State.Lines.Implied)
      Here.Open.Given.Implied = Start.State.Lines.Implied;
    Here.Open.Given.Newline = Start.State.Lines.Part == LinePart::InTokens &&
                              Here.State.Lines.Part != LinePart::InTokens;
  };
  auto HasRightMargin = [&] {
    Context At = Here;
    At.Open.Given.Implied = At.Open.Asked.Implied;
    At.Open.Given.Newline = At.Open.Asked.Newline;
    return startToken(At);
  };
  Pass();
  if ((!IsLast && Here.Open.Asked.endsLine() &&
       Here.State.Lines.awaitsLineEnd()) ||
      (Wanted == GapNeed::LineEnd && Here.Open.SoFar != Gap::LineEnd)) {
    Old.erase(Old.find_last_not_of(" \t") + 1);
    Old.append(Style.LineEnd).append(IsLast ? "" : margin());
    Pass();
  } else if (Next == Sequel::Token && HasLines && T.Lex.Lines.hasLayout() &&
             Here.State.Lines.Part != LinePart::InTokens && !HasRightMargin()) {
    std::size_t Line = lastLineOf(Old);
    Old.replace(Line, marginOf(std::string_view(Old).substr(Line)).size(),
                margin());
    Pass();
  }
  Out += Old;
}

LineRoles::LineRoles(const Tables &T) {
  if (!T.Lex.hasLineTokens())
    return;
  Roles.resize(T.NumTerminals);
  for (TokenKind Kind : T.terminals()) {
    if (T.Lex.Lines.isLayout(Kind))
      Roles[Kind] = OfLines;
    if (TokenKind Next = T.Lex.Lines.effectOf(Kind).Implies; Next != EndKind)
      Roles[Next] = OfLines;
  }
  for (std::uint32_t I = 0; I != T.Lex.numRules(); ++I)
    if (LexerRule Rule = T.Lex.rule(I); Rule.does(LexAction::Token))
      Roles[Rule.terminal()] |= Lexed;
}

} // namespace llgen::detail
