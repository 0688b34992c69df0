//===- Spacing.cpp - Fixes that look like the text around them ------------===//
//
// The writer adds only the blanks that the lexer needs, which would give
// `area= width` and `f(x)end`. So the edit that has been chosen gets those that
// the file has beside such tokens, and the closer of a block gets a line of its
// own at its opener's margin. No byte of the source is lost to this.
//
//===----------------------------------------------------------------------===//

#include "Spacing.h"
#include "../Characters.h"
#include "GapHabits.h"

namespace llgen::detail {
namespace {

/// How many tokens on each side of an edit show the file's habits.
constexpr std::uint32_t HabitReach = 200;
/// Longer insertions, gaps and margins are left as they are.
constexpr std::size_t MaxSpacedTokens = 64, MaxSpacedBytes = 4096,
                      MaxMarginBytes = 200;

class Spacer {
public:
  Spacer(RepairContext &Context, const Edits &Changes)
      : M(Context.machine()), T(M.tables()), Src(M.source()), Brackets(T),
        Habits(readHabits(Context, Changes.front())) {}

  /// \p Openers are those that the tokens of \p E close, innermost first.
  void space(Edit &E, const std::vector<Lexeme> &Openers);

private:
  GapHabits readHabits(RepairContext &Context, const Edit &E) {
    std::uint32_t From =
        E.Index - std::min(E.Index - M.firstReadable(), HabitReach);
    // The other methods read no further than they must.
    std::uint32_t To = M.options().Repair == RepairMethod::Ranked
                           ? Context.horizon(HabitReach)
                           : M.errorIndex() + 1;
    Context.charge(To - From);
    return {M, Brackets, From, To, E.Index, E.end()};
  }

  bool hasText(const NewToken &New) const {
    return !New.Text.empty() || !M.writer().roles().isOfLines(New.Kind);
  }
  std::string blank(TokenKind A, TokenKind B, bool Otherwise) const {
    return Habits.hasBlank(A, B).value_or(Otherwise) ? " " : "";
  }
  std::string marginAt(std::uint32_t Offset) const {
    return std::string(
        marginOf(Src.text(Src.lineAround(Offset)).substr(0, MaxMarginBytes)));
  }
  std::string lineEndAt(std::uint32_t Offset) const;
  std::string marginOfBlock(std::uint32_t Opener) const;
  bool startsBlock(const Lexeme &Opener, TokenKind Closer) const;
  std::vector<std::optional<std::string>>
  marginsOfClosers(const Edit &E, const std::vector<Lexeme> &Openers) const;
  void spaceWithinLine(Edit &E);
  void spaceAtLineEnd(Edit &E, const std::vector<Lexeme> &Openers);

  Machine &M;
  const Tables &T;
  const Source &Src;
  BracketRoles Brackets;
  GapHabits Habits;
  /// The tokens with text on the two sides of the edit, and the gap between.
  Lexeme Left, Right;
  Range Between;
};

/// The line end that the source has near \p Offset.
std::string Spacer::lineEndAt(std::uint32_t Offset) const {
  Range Line = Src.lineAround(Offset);
  std::string_view After = Src.textFrom(Line.End);
  if (After.empty() && Line.Begin >= Src.origin() + 2)
    After = Src.textFrom(Line.Begin - 2).substr(0, 2);
  return hasPrefix(After, "\r\n")                  ? "\r\n"
         : !After.empty() && After.front() == '\r' ? "\r"
                                                   : "\n";
}

/// The margin of the heading that has the offset \p Opener. If that spans
/// lines, it is the first margin further out than the block's own.
std::string Spacer::marginOfBlock(std::uint32_t Opener) const {
  constexpr unsigned MaxHeadingLines = 8;
  std::string_view Rest =
      Src.textFrom(Src.lineAround(Opener).End).substr(0, MaxSpacedBytes);
  std::size_t Next = std::min(Rest.find_first_not_of(" \t\r\n"), Rest.size());
  std::size_t Inner = Next - lastLineOf(Rest.substr(0, Next));
  std::uint32_t At = Opener;
  for (unsigned I = 0; I != MaxHeadingLines; ++I) {
    Range Line = Src.lineAround(At);
    if (isAllBlank(Src.text(Line).substr(0, MaxMarginBytes)))
      break;
    if (marginAt(At).size() < Inner)
      return marginAt(At);
    if (Line.Begin < Src.origin() + 2 || marginAt(At).size() == Inner)
      break;
    At = Line.Begin - 2;
  }
  return marginAt(Opener);
}

/// Whether \p Opener starts a block of lines, so that \p Closer starts a line.
bool Spacer::startsBlock(const Lexeme &Opener, TokenKind Closer) const {
  // A stream may still hold older text, but must be repaired as a file is.
  const std::uint32_t First = M.firstReadable();
  if (isInserted(Opener) || (First && Opener.Offset < M.lexeme(First).Offset))
    return false;
  Range Rest{rangeOf(Opener).End, Src.lineAround(Opener.Offset).End};
  if (T.isKeyword(Closer))
    return Rest.End < Between.Begin || !Habits.neverStartsLine(Closer);
  if (Rest.End >= Between.Begin || Rest.End < Rest.Begin ||
      Habits.neverStartsLine(Closer))
    return false;
  // Nothing but a comment may follow the opener on its line.
  std::string_view After = Src.text(Rest).substr(0, MaxMarginBytes);
  After.remove_prefix(marginOf(After).size());
  for (DFAState State = T.Lex.ModeStart[0]; State && !After.empty();
       After.remove_prefix(1))
    if (T.Lex.ruleAt(State = T.Lex.step(State, After[0])).does(LexAction::Skip))
      return true;
  return isAllBlank(Src.text(Rest).substr(0, MaxMarginBytes));
}

/// By inserted token, the margin of the line that it starts, if it closes a
/// block.
std::vector<std::optional<std::string>>
Spacer::marginsOfClosers(const Edit &E,
                         const std::vector<Lexeme> &Openers) const {
  std::vector<std::optional<std::string>> Margins(E.Inserted.size());
  auto Opener = Openers.begin();
  unsigned Depth = 0;
  for (std::size_t I = 0; I != Margins.size(); ++I) {
    TokenKind Kind = E.Inserted[I].Kind;
    if (!Brackets.closes(Kind)) {
      Depth += Brackets.opens(Kind) && !T.isKeyword(Kind);
    } else if (Depth) {
      --Depth;
    } else if (Opener != Openers.end()) {
      if (startsBlock(*Opener, Kind))
        Margins[I] = marginOfBlock(Opener->Offset);
      ++Opener;
    } else if (E.AlignedWith) {
      Margins[I] = marginAt(*E.AlignedWith);
    }
  }
  return Margins;
}

void Spacer::spaceWithinLine(Edit &E) {
  NewToken &First = E.Inserted.front();
  bool IsSpaced = Between.Begin != Between.End;
  std::string Before = blank(Left.Kind, First.Kind, IsSpaced),
              After = blank(E.Inserted.back().Kind, Right.Kind, IsSpaced);
  if (Right.Kind == EndKind)
    After.clear();
  if (!IsSpaced)
    E.BlanksAfter = After;
  bool IsMark = T.isLiteral(First.Kind) && !T.isKeyword(First.Kind);
  // Only an operand, a word or an opener moves to the far side of the blank.
  if (!IsSpaced || !After.empty() || Right.Kind == EndKind)
    First.Blanks = Before;
  else if (IsMark ? Brackets.opens(First.Kind) : !Before.empty())
    E.WrittenAt = Between.End;
}

void Spacer::spaceAtLineEnd(Edit &E, const std::vector<Lexeme> &Openers) {
  std::vector<std::optional<std::string>> Margins =
      marginsOfClosers(E, Openers);
  TokenKind First = E.Inserted.front().Kind, Last = E.Inserted.back().Kind;
  // Habit alone moves a token only where the pair has been seen.
  if (!Margins[0] && !T.isSeparator(First) && !Brackets.closes(First) &&
      Habits.hasLineEnd(Left.Kind, First).value_or(false))
    Margins[0] = marginAt(Left.Offset);
  bool LeadsNext =
      Right.Kind != EndKind &&
      !Habits.hasLineEnd(Last, Right.Kind)
           .value_or(!T.isSeparator(Right.Kind) &&
                     (Brackets.closes(Last) || Brackets.opens(Last)));
  if (Margins[0] && Margins.size() == 1 && LeadsNext &&
      (!Brackets.closes(First) || *Margins[0] == marginAt(Right.Offset))) {
    E.WrittenAt = Between.End;
    E.BlanksAfter = blank(Last, Right.Kind, true);
    return;
  }
  E.Inserted.front().Blanks = blank(Left.Kind, First, T.isKeyword(First));
  // Where lines matter, the writer may have to start the next line with it.
  if (M.heedsLines() && Right.Kind != EndKind && hasText(E.Inserted.back()))
    E.BlanksAfter = blank(Last, Right.Kind, false);
  for (std::size_t I = 0; I != Margins.size(); ++I)
    if (Margins[I])
      E.Inserted[I].Blanks = lineEndAt(Between.Begin) + *Margins[I];
  // A comment stays with the line that it ends.
  std::uint32_t End = Src.lineAround(Between.Begin).End;
  if (Margins[0] && End <= Between.End && End != Between.Begin)
    E.WrittenAt = End;
}

void Spacer::space(Edit &E, const std::vector<Lexeme> &Openers) {
  for (std::size_t I = 1; I < E.Inserted.size(); ++I)
    if (hasText(E.Inserted[I - 1]) && hasText(E.Inserted[I]))
      E.Inserted[I].Blanks =
          blank(E.Inserted[I - 1].Kind, E.Inserted[I].Kind, true);
  std::uint32_t Next = E.end();
  while (M.isAvailable(Next) && M.isLine(Next))
    ++Next;
  if (E.NumDeleted || !M.isAvailable(Next))
    return;
  // Where the insertion starts a line, only the blank after it is in question.
  if (Next == E.end() && hasText(E.Inserted.back()) &&
      M.lexeme(Next).Kind != EndKind &&
      (E.Index <= M.firstReadable() || M.isLine(E.Index - 1)))
    E.BlanksAfter = blank(E.Inserted.back().Kind, M.lexeme(Next).Kind, false);
  if (E.Index <= M.firstReadable() || M.isLine(E.Index - 1) ||
      !hasText(E.Inserted.front()))
    return;
  Left = M.lexeme(E.Index - 1);
  Right = M.lexeme(Next);
  Between = {M.offsetOf(E), std::max(M.offsetOf(E), Right.Offset)};
  if (Between.End - Between.Begin > MaxSpacedBytes)
    return;
  if (hasLineEnd(Src.text(Between)) ||
      (Right.Kind == EndKind &&
       Src.lineAround(Left.Offset).Begin > Src.start()))
    spaceAtLineEnd(E, Openers);
  else
    spaceWithinLine(E);
}

bool hasBlanks(const Edit &E) {
  return E.WrittenAt || !E.BlanksAfter.empty() ||
         std::any_of(E.Inserted.begin(), E.Inserted.end(),
                     [](const NewToken &New) { return !New.Blanks.empty(); });
}

} // namespace

std::optional<Edits> spaceLikeFile(RepairContext &Context,
                                   BracketMatcher &Openers,
                                   const Edits &Changes) {
  Machine &M = Context.machine();
  auto IsSpaceable = [&](const Edit &E) {
    return !E.Inserted.empty() && E.Inserted.size() <= MaxSpacedTokens &&
           !E.Characters && E.How == Writing::Careful &&
           std::all_of(
               E.Inserted.begin(), E.Inserted.end(),
               [&](const NewToken &New) { return M.hasText(New.Kind); });
  };
  if (M.options().MakeLexer || !Context.canAfford(1'000'000) ||
      std::none_of(Changes.begin(), Changes.end(), IsSpaceable))
    return std::nullopt;
  Edits Spaced = Changes;
  Spacer Style(Context, Changes);
  for (Edit &E : Spaced)
    if (IsSpaceable(E))
      Style.space(E, &E == &Spaced.front()
                         ? Openers.openersClosedBy(Changes, MaxSpacedTokens)
                         : std::vector<Lexeme>());

  // A blank can matter to a gap test, and can keep two tokens from joining.
  std::uint32_t Limit = Changes.back().end() + 1;
  if (std::none_of(Spaced.begin(), Spaced.end(), hasBlanks) ||
      M.trace(Spaced, Limit, Machine::NoStepLimit) !=
          M.trace(Changes, Limit, Machine::NoStepLimit) ||
      M.attempt(Spaced, Limit).Result != M.attempt(Changes, Limit).Result)
    return std::nullopt;
  return Spaced;
}

} // namespace llgen::detail
