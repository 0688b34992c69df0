//===- EditContests.cpp - Contextual tokens in edited text ----------------===//
//
// The Editor lexes an edit before the parser has seen it, so at each contest it
// first assumes the token that the edit asks for. A trial then gives the
// parser's own answers. If they differ, the text is lexed again with those.
//
// So the `/` that is inserted in `a b / c` reads back only where the parser
// would not take `/ b /` for a regular expression.
//
//===----------------------------------------------------------------------===//

#include "Contests.h"
#include "Editor.h"

namespace llgen::detail {

/// A round settles the contests up to the first that changes the tokens.
static constexpr unsigned MaxRounds = 8;

/// The kind of the old token that starts at \p Offset, which lies after the
/// fixes in the window, or else InvalidKind.
TokenKind Editor::oldKindAt(std::size_t Offset) {
  std::size_t Place = Cursor + (Offset - Segments.back().Begin);
  for (std::uint32_t I = FirstKept; M.isAvailable(I); ++I, ++Work)
    if (Lexeme L = M.lexeme(I); L.Kind == EndKind || rangeOf(L).End > Place)
      return L.Offset == Place ? L.Kind : InvalidKind;
  return InvalidKind;
}

bool Editor::isReadAnew(std::uint32_t Offset) const {
  std::size_t FixesEnd = Segments.back().Begin;
  auto First = std::partition_point(
      Questions.begin(), Questions.end(),
      [&](const EditedContest &Q) { return Q.Asked.Offset < FixesEnd; });
  return First != Questions.end() &&
         Cursor + (First->Asked.Offset - FixesEnd) <= Offset;
}

/// The scanner's arbiter.
ContextualSet Editor::answer(const Contest &Asked) {
  bool HasLead = Lead.Index && Text.begin() == 0;
  auto Index = static_cast<std::uint32_t>(Lead.Index - HasLead + Found.size());
  auto Wanted = std::partition_point(
      Expected.begin(), Expected.end(),
      [&](const Piece &P) { return P.End <= Asked.Offset; });

  ContextualSet Answer = 0;
  if (auto Known = Answers.find({Asked.Offset, Asked.Rivals});
      Known != Answers.end()) {
    Answer = Known->second;
  } else if (HasLead && Asked.Offset == 0) {
    Answer = T.Lex.Contextual.setOf(M.lexeme(Lead.Index - 1).Kind);
  } else if (Wanted != Expected.end() && Wanted->Begin == Asked.Offset) {
    Answer = T.Lex.Contextual.setOf(Wanted->Kind);
  } else if (Asked.Offset >= Segments.back().Begin) {
    Answer = T.Lex.Contextual.setOf(oldKindAt(Asked.Offset));
  } else if (Expected.empty() && !Found.empty()) {
    Answer = M.contests().guess(Asked, {Found.back().Kind});
  }
  Answer &= Asked.Rivals;
  Gap Before =
      HasLead && Asked.Offset == 0 ? M.gapBefore(Index) : gapUpTo(Asked.Offset);
  Questions.push_back({Asked, Answer, Index, Before});
  return Answer;
}

/// The gap from the last token that was found up to \p Offset in the window.
Gap Editor::gapUpTo(std::size_t Offset) {
  std::size_t Begin = Found.empty() ? leadText().size() : Found.back().End;
  if (!HasGaps || Offset <= Begin)
    return Gap::Empty;
  Work += Offset - Begin;
  return gapOf(T.Lex, Text.from(Begin).substr(0, Offset - Begin));
}

/// The gap from the last token of the splice up to where the scanner is.
Gap Editor::trailingGap() {
  if (!HasGaps)
    return Gap::Empty;
  if (!Found.empty() || GapBegin)
    return gapIn(Found.empty() ? *GapBegin : Found.back().End,
                 Scanner.offset());
  return std::max(M.gapBefore(Lead.Index - 1), gapIn(0, Scanner.offset()));
}

/// Gets the parser's answers to Questions. Returns whether they were right, or
/// nothing if the parser does not come to all of them.
std::optional<bool> Editor::checkAnswers(const Splice &Effect) {
  // A lead that reads as before was decided by the real parse.
  Questions.erase(Questions.begin(),
                  std::find_if(Questions.begin(), Questions.end(),
                               [&](const EditedContest &Q) {
                                 return Q.Index >= Effect.From;
                               }));
  if (Questions.empty())
    return true;
  std::vector<EditedContest> Checked = Questions;
  std::size_t NumReached = M.contests().answer(Checked);
  bool AreRight = true;
  for (std::size_t I = 0; I != NumReached; ++I) {
    const EditedContest &Q = Checked[I];
    AreRight &= Q.Answer == Questions[I].Answer;
    Answers[{Q.Asked.Offset, Q.Asked.Rivals}] = Q.Answer;
  }
  if (AreRight && NumReached != Checked.size())
    return std::nullopt;
  return AreRight;
}

Reading Editor::readInContext(const Edits &Changes, Splice &Effect) {
  // The trial of the proposed tokens has counted in tokens that are now void.
  bool IsCountVoid = M.contests().hasReread() || M.contests().contestsSkips();
  std::optional<std::vector<Piece>> Proposed;
  Reading Result = Reading::Misread;
  for (unsigned Round = 0; Round != MaxRounds; ++Round) {
    Questions.clear();
    Reading Read = readOnce(Changes, Effect, /*Fully=*/true);
    if (Read == Reading::Misread)
      break;
    // An edit of characters is described by the tokens of the first round.
    if (Changes.back().Characters && Proposed.value_or(Found) != Found)
      break;
    if (Changes.back().Characters)
      Proposed = Found;
    M.contests().afterReading(isLexed(Changes) ? trailingGap() : Gap::Empty);
    std::optional<bool> AreRight = checkAnswers(Effect);
    if (AreRight == true)
      Result = IsCountVoid ? Reading::Different : Read;
    if (AreRight != false)
      break;
  }
  Answers.clear();
  return Result;
}

} // namespace llgen::detail
