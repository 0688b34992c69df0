//===- Gaps.cpp - Choosing the gaps of an edit ----------------------------===//
//
// The repair methods think in tokens, but a gap test asks what lies between
// them. So an edit is first tried with each of its gaps taken to be empty, and
// the trial notes which of them the parser tests. Nearly always that is none.
//
// Otherwise the edit is written as usual, and stands if the parser gets past
// it. If not, the gaps that were tested are closed. With `"a" "b" %adjacent
// "c"`, inserting the `b` in `a c` gives `ab c` at first, and then `a bc`. In
// the same way, an insertion at a line end may move to the next line. Any other
// spacing is left to InsertionSearch, which asks for its gaps itself.
//
//===----------------------------------------------------------------------===//

#include "Interpreter.h"

namespace llgen::detail {

Gap Machine::gapBefore(std::uint32_t I) {
  return gapBetween(T.Lex, Src, I ? lexeme(I - 1) : Lexeme{Src.start()},
                    lexeme(I));
}

/// Whether \p Changes have settled their gaps themselves.
static bool fixesGaps(const Edits &Changes) {
  for (const Edit &E : Changes)
    for (std::size_t I = 0; I <= E.Inserted.size(); ++I)
      if (E.gap(I) != GapNeed::Any || E.Characters || E.IsPartial ||
          E.EndsShift)
        return true;
  return false;
}

/// Asks for \p Wanted in the gaps of \p Changes that lie before the tokens
/// \p Tested. Those are sorted, and count the tokens as the edits leave them.
static Edits withGaps(Edits Changes, const std::vector<std::uint32_t> &Tested,
                      GapNeed Wanted) {
  std::uint32_t Shift = 0;
  for (Edit &E : Changes) {
    auto NumInserted = static_cast<std::uint32_t>(E.Inserted.size());
    for (std::uint32_t I = 0; I <= NumInserted; ++I)
      if (std::binary_search(Tested.begin(), Tested.end(), E.Index + Shift + I))
        E.gap(I) = Wanted;
    Shift += NumInserted - E.NumDeleted;
  }
  return Changes;
}

/// Whether the parser consumes the token after the edits in Edited.
bool Machine::passesEdits() {
  TrialInput In(*this, Edited);
  return runTrial(In, Edited.EditedEnd + 1, NoStepLimit).Result !=
         Outcome::Refused;
}

Edits Machine::spaced(const Edits &Changes) {
  Editor &Reader = editor();
  if (!Reader.hasGaps() || fixesGaps(Changes))
    return Changes;
  TrialTexts Temporary(Out);
  propose(Changes);
  bool WorksIfClosed = passesEdits();
  if (TestedGaps.empty() || !(WorksIfClosed || Reader.heedsLines()))
    return Changes;
  std::vector<std::uint32_t> Tested = TestedGaps;
  std::sort(Tested.begin(), Tested.end());
  if (Reader.isLexed(Changes) &&
      Reader.read(Changes, Edited, /*Fully=*/true) != Reading::Misread &&
      passesEdits())
    return Changes;

  auto Works = [&](const Edits &Spaced) {
    propose(Spaced);
    return passesEdits();
  };
  if (Reader.heedsLines()) {
    Edits Late = Changes;
    Edit &First = Late.front();
    First.After = GapNeed::SameLine;
    First.gap(0) = GapNeed::LineEnd;
    if (!First.Inserted.empty() && gapBefore(First.Index) == Gap::LineEnd &&
        Works(Late))
      return Late;
    // A last line end changes nothing that the author wrote.
    Edits Ended = Changes;
    Ended.back().After = GapNeed::LineEnd;
    if (lexeme(Ended.back().end()).Kind == EndKind && Works(Ended))
      return Ended;
    if (Edits Joined = withGaps(Changes, Tested, GapNeed::Blank); Works(Joined))
      return Joined;
  }
  return WorksIfClosed ? withGaps(Changes, Tested, GapNeed::None) : Changes;
}

bool Machine::fitsAtError(TokenKind Kind, Gap Before) {
  propose({{ErrorIndex, 0, {{Kind, {}, exactly(Before)}}}});
  // The question is which terminals fit, not what a text is read as.
  Edited.Tokens.front().Kind = Kind;
  TrialInput In(*this, Edited);
  return !replayWindow(In, restartFor(ErrorIndex), ErrorIndex + 1,
                       Keep::Nothing)
              .empty();
}

/// The gaps after which a \p Kind fits in place of the refused token.
GapNeed Machine::gapsThatFit(TokenKind Kind) {
  GapNeed Fitting = GapNeed::Impossible;
  for (Gap Before : AllGaps) {
    bool Fits = fitsAtError(Kind, Before);
    if (TestedGaps.empty())
      return Fits ? GapNeed::Any : GapNeed::Impossible;
    if (Fits)
      Fitting = Fitting | exactly(Before);
  }
  return Fitting;
}

std::optional<GapNeed> Machine::gapWanted() {
  TokenKind Kind = lexeme(ErrorIndex).Kind;
  // Beside a line token, the gap follows from the lines.
  if (!editor().hasGaps() || Kind == InvalidKind || isLine(ErrorIndex) ||
      (ErrorIndex && isLine(ErrorIndex - 1)))
    return std::nullopt;
  GapNeed Fitting = gapsThatFit(Kind);
  if (Fitting == GapNeed::Impossible || allows(Fitting, gapBefore(ErrorIndex)))
    return std::nullopt;
  return Fitting;
}

/// Whether the gap before the refused token may matter to what takes its place.
bool Machine::testsGapAtError() {
  if (editor().hasGaps())
    for (TokenKind Kind : T.terminals())
      if (fitsAtError(Kind, Gap::Empty); !TestedGaps.empty())
        return true;
  return false;
}

} // namespace llgen::detail
