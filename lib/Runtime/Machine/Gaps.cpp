//===- Gaps.cpp - Choosing the gaps of an edit ----------------------------===//
//
// The repair methods think in tokens, but %adjacent also asks what lies between
// them. So an edit is first tried with each of its gaps taken to be empty, and
// the trial notes which of them the parser tests. Nearly always that is none.
//
// Otherwise the edit is written as usual, and stands if the parser gets past
// it. If not, the gaps that were tested are closed. With `"a" "b" %adjacent
// "c"`, inserting the `b` in `a c` gives `ab c` at first, and then `a bc`. Any
// other spacing is left to InsertionSearch, which asks for its gaps itself.
//
//===----------------------------------------------------------------------===//

#include "Interpreter.h"

namespace llgen::detail {

Gap Machine::gapBefore(std::uint32_t I) {
  return gapBetween(Src, I ? lexeme(I - 1) : Lexeme{Src.start()}, lexeme(I));
}

/// Whether \p Changes have settled their gaps themselves.
static bool fixesGaps(const Edits &Changes) {
  for (const Edit &E : Changes)
    for (std::size_t I = 0; I <= E.Inserted.size(); ++I)
      if (E.gap(I) != GapNeed::Any || E.Characters || E.IsPartial)
        return true;
  return false;
}

/// Closes the gaps of \p Changes that lie before the tokens \p Tested. Those
/// are sorted, and count the tokens as the edits leave them.
static Edits closeGaps(Edits Changes,
                       const std::vector<std::uint32_t> &Tested) {
  std::uint32_t Shift = 0;
  for (Edit &E : Changes) {
    auto NumInserted = static_cast<std::uint32_t>(E.Inserted.size());
    for (std::uint32_t I = 0; I <= NumInserted; ++I)
      if (std::binary_search(Tested.begin(), Tested.end(), E.Index + Shift + I))
        E.gap(I) = GapNeed::None;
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
  if (!passesEdits() || TestedGaps.empty())
    return Changes;
  std::sort(TestedGaps.begin(), TestedGaps.end());
  Edits Closed = closeGaps(Changes, TestedGaps);
  bool WorksAsItIs =
      Reader.isLexed(Changes) &&
      Reader.read(Changes, Edited, /*Fully=*/true) != Reading::Misread &&
      passesEdits();
  return WorksAsItIs ? Changes : Closed;
}

bool Machine::fitsAtError(TokenKind Kind, GapNeed Before) {
  propose({{ErrorIndex, 0, {{Kind, {}, Before}}}});
  // The question is which terminals fit, not what a text is read as.
  Edited.Tokens.front().Kind = Kind;
  TrialInput In(*this, Edited);
  return !replayWindow(In, restartFor(ErrorIndex), ErrorIndex + 1,
                       Keep::Nothing)
              .empty();
}

bool Machine::isGapAtFault() {
  TokenKind Kind = lexeme(ErrorIndex).Kind;
  if (!editor().hasGaps() || Kind == InvalidKind)
    return false;
  bool IsEmpty = isAdjacent(ErrorIndex);
  return fitsAtError(Kind, IsEmpty ? GapNeed::Some : GapNeed::None) &&
         !fitsAtError(Kind, IsEmpty ? GapNeed::None : GapNeed::Some);
}

/// Whether the gap before the refused token may matter to what takes its place.
bool Machine::testsGapAtError() {
  if (editor().hasGaps())
    for (TokenKind Kind : T.terminals())
      if (fitsAtError(Kind, GapNeed::None); !TestedGaps.empty())
        return true;
  return false;
}

} // namespace llgen::detail
