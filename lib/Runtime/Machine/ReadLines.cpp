//===- ReadLines.cpp - The line tokens of edited text ---------------------===//
//
// Line tokens follow from the text, so an edit gets whichever ones its text
// gives. Closing a bracket brings back the line ends after it, and indenting a
// line brings a `dedent` further on.
//
// A repair must let the parser consume something of the source, or else repairs
// might never end. A token with text will do. So will a line end of the source,
// which lets a line be mended at the keyboard before the next one is typed. An
// `indent` or a `dedent` will not, because an edit can make any number of them.
//
//===----------------------------------------------------------------------===//

#include "Editor.h"

namespace llgen::detail {

/// Whether the window has been lexed up to the end of a token that has text.
bool Editor::isAfterText() {
  if (Scanner.hasQueued())
    return false;
  // The line tokens that the parser has passed must be seen to come again, and
  // no later one may be lexed at an offset before theirs.
  if (SettledUpTo &&
      (Scanner.offset() <= leadText().size() ||
       Cursor + (Scanner.offset() - Segments.back().Begin) < *SettledUpTo))
    return false;
  if (Found.empty())
    return Lead.Index && Scanner.offset() == Text.begin();
  return !Found.back().isLine() && Scanner.offset() == Found.back().End;
}

/// The line tokens between the lead and the edit \p First come again in the
/// window. Takes them out of it, and returns false if they have changed, since
/// the parser may be unable to go back over them.
bool Editor::dropSettledLines(const Edit &First, Splice &Effect) {
  std::size_t Count = 0;
  for (; GapBegin && Count != Found.size() && Effect.From < First.Index;
       ++Count) {
    const Piece &P = Found[Count];
    if (!P.isLine() || P.Kind != M.lexeme(Effect.From).Kind ||
        (HasGaps && gapIn(*GapBegin, P.Begin) != M.gapBefore(Effect.From)))
      break;
    GapBegin = P.End;
    ++Effect.From;
  }
  Found.erase(Found.begin(),
              Found.begin() + static_cast<std::ptrdiff_t>(Count));
  if (!SettledUpTo)
    return true;
  // In another mode, the text of their gap may turn into a token.
  return Effect.From == First.Index &&
         std::none_of(Found.begin(), Found.end(), [&](const Piece &P) {
           return !P.isLine() && segmentAt(P.Begin).IsKept &&
                  sourceOf(P).Begin < *SettledUpTo;
         });
}

/// The lexeme of Found[\p Number], which follows the tokens of \p Effect. It is
/// inserted unless the source has it too. \p Old moves along the old tokens.
Lexeme Editor::makeLineToken(std::size_t Number, const Splice &Effect,
                             std::uint32_t &Old) {
  const Piece &P = Found[Number];
  Lexeme L{0, 0, P.Kind, P.Reason};
  if (endsLine(T.Lex, L)) {
    L.Offset =
        Number ? rangeOf(Effect.Tokens.back()).End : endBefore(Effect.From);
  } else {
    const Segment &Home = segmentAt(P.Begin);
    L.Offset = Home.Where.Begin;
    L.Offset +=
        Home.IsKept ? static_cast<std::uint32_t>(P.Begin - Home.Begin) : 0;
  }
  for (; Old < FirstKept && M.lexeme(Old).Offset <= L.Offset; ++Old)
    if (M.isLine(Old) && M.lexeme(Old).Offset == L.Offset) {
      if (M.lexeme(Old).Kind != L.Kind)
        break;
      ++Old;
      return L;
    } else if (M.lexeme(Old).Offset == L.Offset) {
      break;
    }
  if (L.Kind != InvalidKind)
    L.Reason = InsertedReason;
  return L;
}

/// Whether the next token after a splice can be lexed without waiting.
bool Editor::isSpareAvailable() {
  for (auto Blank = static_cast<std::uint32_t>(Spare.scanner().offset());
       !Src.isComplete() && isAllBlank(Src.textFrom(Blank)) &&
       !Spare.hasTokenInBlanks();
       Src.readMore()) {
    if (!Src.isReady())
      return false;
    Blank = Src.end();
  }
  return true;
}

/// Moves Splice::EditedEnd over the line tokens that follow the window, but not
/// past the last token of a line end.
void Editor::findLineEnd(Splice &Effect) {
  if (!Effect.Relexes || Effect.EditedEnd != Effect.end())
    return;
  // The lexer holds back a token if the end of input has ended the line.
  for (std::uint32_t I = 0;
       isLineToken(relexed(I)) && Spare.scanner().hasQueued(); ++I)
    ++Effect.EditedEnd;
}

/// The next repair may start in the gap after these edits.
void Editor::placeSeam(const Edits &Changes, const Splice &Effect) {
  if (!isLexed(Changes)) {
    write(Changes);
    Seam = {};
    if (M.isLine(Effect.To))
      Seam = {Effect.end() - 1, std::max(Cursor, endBefore(Effect.To)),
              Lead.Before, /*IsUnlexed=*/true};
    return;
  }
  std::size_t Count = Found.size();
  while (Count && Found[Count - 1].isLine())
    --Count;
  if (Count)
    Seam = {Effect.From + static_cast<std::uint32_t>(Count) - 1,
            sourceOf(Found[Count - 1]).End, BeforeLast};
  else
    Seam = {Lead.Index - 1, Cursor, BeforeLast};
  if (Count == Found.size())
    Seam.End = static_cast<std::uint32_t>(Rest.Offset);
}

} // namespace llgen::detail
