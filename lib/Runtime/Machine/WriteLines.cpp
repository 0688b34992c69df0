//===- WriteLines.cpp - Edits where lines matter --------------------------===//
//
// A gap gives its line tokens as a whole, so an edit cannot be written between
// two of them. It takes in the gaps on both its sides instead. The old gaps are
// shared out among the new ones, and the writer changes each as little as it
// takes:
//
//   Old text        The edit inserts                New text
//   "if a:\nb"      indent                          "if a:\n    b"
//   "if a: # c\nb"  indent pass newline dedent      "if a: # c\n    pass\nb"
//   "f(a\nb"        ) newline                       "f(a)\nb"
//
//===----------------------------------------------------------------------===//

#include "Editor.h"

#include <algorithm>
#include <map>

namespace llgen::detail {

/// How many tokens on each side of an error show the unit of indentation.
static constexpr std::uint32_t UnitReach = 256;
static constexpr std::uint32_t LineEndReach = 1 << 16;

/// The length of the first line of \p Text, with its line end.
static std::size_t firstLineOf(std::string_view Text) {
  std::size_t End = std::min(Text.find_first_of("\r\n"), Text.size());
  return End + (Text.substr(End, 2) == "\r\n" ? 2 : End != Text.size());
}

static std::string marginOfLastLine(std::string_view Text) {
  return std::string(marginOf(Text.substr(lastLineOf(Text))));
}

/// Whether cutting \p Text at \p At would part a CRLF or a character.
static bool isInsideCharacter(std::string_view Text, std::size_t At) {
  return At && At < Text.size() &&
         (Text.substr(At - 1, 2) == "\r\n" || (Text[At] & 0xC0) == 0x80);
}

/// The text from the end of one kept token to the start of the next, and the
/// edits in between.
class Editor::Region {
public:
  /// The old tokens of the region start at \p From, and its text at Cursor.
  Region(Editor &Owner, std::uint32_t From, const Edit *First, const Edit *End);

  /// Adds the fix, and returns what it does to the next token's margin.
  MarginChange write();

  /// The next token that has text, and its offset.
  std::uint32_t Next, NextOffset = 0;

private:
  struct Wanted {
    NewToken Token;
    bool IsOld;
    /// The old text that goes before it.
    std::string OldGap = {};
  };

  void keepUpTo(std::uint32_t Index);
  void remove(std::uint32_t Index);
  void cutGap(Range Token);
  void placeGap();
  void placeGapsAroundDeletion();
  void writeToken(const Wanted &W);
  void addFix();

  Editor &E;
  Machine &M;
  const LineTables &Kinds;
  TokenWriter &Writer;
  std::vector<Wanted> Tokens;
  /// The old gaps, between which the deleted tokens with text stood.
  std::vector<std::string> Gaps;
  std::uint32_t GapBegin;
  /// The old text that goes before the next token, and what that token needs.
  std::string LastGap;
  GapNeed After = GapNeed::Any;
  /// From Edit::BlanksAfter and Edit::WrittenAt.
  std::string BlanksAfter;
  std::optional<std::uint32_t> WrittenAt;
  bool IsAtStart, IsAtEnd = false;
  /// Whether the last inserted token is an `indent` or a `dedent`.
  bool AddsLevels = false;
  bool DeletesLevels = false, DeletesLineEnd = false;
  /// The part of the writer's text that has the inserted tokens.
  std::size_t InsertedBegin = std::string::npos, InsertedEnd = 0;
};

Editor::Region::Region(Editor &Owner, std::uint32_t From, const Edit *First,
                       const Edit *End)
    : Next(From), E(Owner), M(E.M), Kinds(E.T.Lex.Lines), Writer(E.Writer),
      GapBegin(E.Cursor), BlanksAfter(End[-1].BlanksAfter),
      WrittenAt(First->WrittenAt), IsAtStart(From == 0) {
  E.askOld(From, Next = First->Index);
  for (const Edit *Change = First; Change != End; ++Change) {
    keepUpTo(Change->Index);
    for (const NewToken &New : Change->Inserted) {
      Tokens.push_back({New, /*IsOld=*/false});
      AddsLevels = New.Kind == Kinds.Indent || New.Kind == Kinds.Dedent;
    }
    for (; Next != Change->end(); ++Next)
      remove(Next);
    After = Change->After;
  }
  while (M.isAvailable(Next) && M.isLine(Next))
    keepUpTo(Next + 1);
  // At the keyboard, the last gap is what has been typed of it.
  bool IsKnown = M.isAvailable(Next);
  NextOffset =
      std::max(GapBegin, IsKnown ? M.lexeme(Next).Offset : E.Src.end());
  IsAtEnd = IsKnown && M.lexeme(Next).Kind == EndKind;
  cutGap({NextOffset, NextOffset});

  if (First->How == Writing::Sweeping)
    return;
  if (Gaps.size() == 1)
    placeGap();
  else
    placeGapsAroundDeletion();
}

/// Keeps the line tokens before \p Index.
void Editor::Region::keepUpTo(std::uint32_t Index) {
  for (; Next < Index; ++Next)
    if (TokenKind Kind = M.lexeme(Next).Kind; Kind != InvalidKind)
      Tokens.push_back(
          {{Kind, {}, std::exchange(After, GapNeed::Any)}, /*IsOld=*/true});
}

void Editor::Region::remove(std::uint32_t Index) {
  if (!M.isLine(Index))
    cutGap(rangeOf(M.lexeme(Index)));
  else
    (M.isLineEnd(Index) ? DeletesLineEnd : DeletesLevels) = true;
}

/// Ends an old gap at \p Token.
void Editor::Region::cutGap(Range Token) {
  Gaps.emplace_back(E.Src.text({GapBegin, std::max(GapBegin, Token.Begin)}));
  E.Work += Gaps.back().size() + 1;
  GapBegin = Token.End;
}

/// With no token deleted, the old gap goes where the last line break is wanted.
/// If an earlier one ends the lead's line, that line keeps its comment.
void Editor::Region::placeGap() {
  std::string *First = nullptr, *LastBreak = nullptr;
  LineState State = Writer.Here.State.Lines;
  bool Breaks = Writer.Here.Open.Asked.endsLine() || IsAtStart;
  bool BreaksFirst = false;
  GapNeed FirstNeed = GapNeed::Any;
  for (Wanted &W : Tokens) {
    const NewToken &New = W.Token;
    Breaks |= New.Before == GapNeed::LineEnd;
    if (W.IsOld || Kinds.isLayout(New.Kind) ||
        (New.Text.empty() && New.Kind == State.Implied)) {
      State.Implied = EndKind;
      Breaks = true;
      continue;
    }
    if (!First) {
      First = &W.OldGap;
      FirstNeed = New.Before;
      BreaksFirst = Breaks;
    }
    if (std::exchange(Breaks, false))
      LastBreak = &W.OldGap;
    if (Kinds.hasLayout())
      State.Part = LinePart::InTokens;
    if (E.HasLines)
      E.Rules.lines().passToken(State, E.T.lexedAs(New.Kind));
  }

  std::string Old = Gaps.front(), *Host = &LastGap;
  if (!First || Breaks || After == GapNeed::LineEnd)
    Host = &LastGap;
  else if (LastBreak && (hasLineEnd(Old) || (IsAtStart && !IsAtEnd)))
    Host = LastBreak;
  else if (allows(FirstNeed, gapOf(E.T.Lex, Old)) && !Old.empty() &&
           (!allows(After, gapOf(E.T.Lex, Old)) ||
            (hasLineEnd(Old) && State.awaitsLineEnd() && !IsAtEnd)))
    Host = First;

  if (WrittenAt && First && Host == &LastGap && !BreaksFirst) {
    *First = Old.substr(0, *WrittenAt - E.Cursor);
    Old.erase(0, First->size());
  }

  std::size_t Length = IsAtStart ? lastLineOf(Old) : firstLineOf(Old);
  if (BreaksFirst && Host != First && hasLineEnd(Old)) {
    *First = Old.substr(0, Length) + Writer.margin();
    Old.replace(0, Length, Writer.Style.LineEnd);
  }
  *Host = std::move(Old);
}

/// Inserted tokens stand where the first deleted one did. If there are none,
/// the gaps merge, so that the next token may take over the deleted margin.
void Editor::Region::placeGapsAroundDeletion() {
  for (std::size_t I = 1; I != Gaps.size(); ++I)
    if (I + 1 == Gaps.size() || !isAllBlank(Gaps[I]))
      LastGap += Gaps[I];
  const std::string &Old = Gaps.front();
  TokenKind Implied = Writer.Here.State.Lines.Implied;
  for (Wanted &W : Tokens)
    if (!W.IsOld && !Kinds.isLayout(W.Token.Kind) &&
        !(W.Token.Text.empty() && W.Token.Kind == Implied)) {
      W.OldGap = Old;
      return;
    }

  bool EndsLine = IsAtEnd || hasLineEnd(LastGap);
  if (IsAtStart || hasLineEnd(Old)) {
    std::size_t Length = firstLineOf(LastGap);
    if (EndsLine && isAllBlank(LastGap.substr(0, Length)) &&
        isAllBlank(Old.substr(lastLineOf(Old))))
      LastGap.replace(0, Length, Old, 0, lastLineOf(Old));
    else
      LastGap.replace(0, marginOf(LastGap).size(), Old);
  } else if (!isAllBlank(Old) || (LastGap.empty() && !EndsLine)) {
    LastGap.insert(0, Old);
  }
}

void Editor::Region::writeToken(const Wanted &W) {
  const NewToken &New = W.Token;
  // An old line token that no gap can give any more is left out.
  if ((New.Text.empty() && Writer.ask(New.Kind, New.Before)) || W.IsOld) {
    LastGap.insert(0, W.OldGap);
    return;
  }
  TokenWriter::Context Before = Writer.Here;
  std::size_t Size = Writer.Out.size();
  auto WriteAfter = [&](const std::string &Old) {
    if (!Old.empty())
      Writer.reuseGap(Old, New.Before, TokenWriter::Sequel::Token);
    else
      Writer.pad(New.Blanks, New.Before);
    return Writer.write(New.Kind, New.Text, New.Before, New.Rivals);
  };
  // A comment may run up to a deleted token that had its line end.
  if (!WriteAfter(W.OldGap) && !W.OldGap.empty()) {
    Writer.Here = std::move(Before);
    Writer.Out.resize(Size);
    WriteAfter({});
    LastGap.insert(0, W.OldGap);
  }
  if (Writer.roles().isOnlyOfLines(New.Kind))
    return;
  InsertedBegin = std::min(InsertedBegin, Writer.lastToken());
  InsertedEnd = Writer.Out.size();
  E.Expected.push_back({E.Text.end() + Writer.lastToken(),
                        E.Text.end() + InsertedEnd, E.T.lexedAs(New.Kind)});
}

/// The fix leaves out the text at its two ends that stays the same.
void Editor::Region::addFix() {
  std::string_view New = Writer.Out, First = Gaps.front(), Last = Gaps.back();
  std::size_t Tail = 0, Head = 0;
  while (Tail < std::min(Last.size(), New.size() - InsertedEnd) &&
         Last[Last.size() - 1 - Tail] == New[New.size() - 1 - Tail])
    ++Tail;
  while (isInsideCharacter(Last, Last.size() - Tail))
    --Tail;
  New.remove_suffix(Tail);
  First.remove_suffix(Gaps.size() == 1 ? Tail : 0);
  while (Head < std::min({First.size(), New.size(), InsertedBegin}) &&
         First[Head] == New[Head])
    ++Head;
  while (isInsideCharacter(First, Head))
    --Head;
  E.copyUpTo(E.Cursor + static_cast<std::uint32_t>(Head));
  E.addFix({E.Cursor, NextOffset - static_cast<std::uint32_t>(Tail)},
           New.substr(Head));
  Writer.Out.clear();
}

Editor::MarginChange Editor::Region::write() {
  for (const Wanted &W : Tokens)
    writeToken(W);
  // Lines are joined or moved only if the edit says so. Otherwise they stay,
  // and give whichever line tokens they now do.
  if (DeletesLineEnd && !IsAtEnd && After == GapNeed::Any &&
      !Writer.Here.Open.Asked.endsLine() && Writer.forbidsLineEnd())
    After = GapNeed::SameLine;
  using Sequel = TokenWriter::Sequel;
  if (LastGap.empty() && allows(After, Gap::Blank) &&
      Writer.Here.Open.Asked.empty())
    LastGap = BlanksAfter;
  Writer.reuseGap(std::move(LastGap), After,
                  IsAtEnd                       ? Sequel::End
                  : AddsLevels || DeletesLevels ? Sequel::Token
                                                : Sequel::TokenInPlace);
  if (M.isAvailable(Next))
    Writer.separate(E.Src.textFrom(NextOffset), After);
  MarginChange Shift{marginOfLastLine(Gaps.back()),
                     marginOfLastLine(Writer.Out)};
  addFix();
  return Shift;
}

/// The first of the line tokens just before \p Index, or else \p Index.
std::uint32_t Editor::startOfGap(std::uint32_t Index) const {
  while (HasLines && Index && Index - 1 != Seam.Index && M.isLine(Index - 1))
    --Index;
  return Index;
}

bool Editor::touchesLines(const Edits &Changes) const {
  const Edit &Last = Changes.back();
  return Changes.size() > 1 || M.lexeme(Last.end()).Length == 0 ||
         M.gapBefore(Last.end()) == Gap::LineEnd ||
         (Last.end() && M.isLine(Last.end() - 1)) ||
         (Last.Index && M.isLine(Last.Index - 1));
}

/// Takes the step from one level to the next that is most usual near the error.
void Editor::findUnit() {
  std::uint32_t Error = M.errorIndex();
  if (!UnitSearchAt || std::exchange(*UnitSearchAt, Error) == Error)
    return;
  const LineRules &Lines = Rules.lines();
  std::map<std::string, unsigned> Counts;
  unsigned Most = 0;
  for (std::uint32_t I = Error - std::min(Error - M.firstReadable(), UnitReach);
       I < Error + UnitReach && M.isAvailable(I); ++I, ++Work) {
    Lexeme L = M.lexeme(I);
    if (L.Kind == EndKind)
      break;
    std::uint32_t Levels = L.Kind == T.Lex.Lines.Indent && !isInserted(L)
                               ? Live->scanner().stateAt(L.Offset).Lines.Levels
                               : 0;
    if (!Levels)
      continue;
    std::string Outer = Lines.margin(Lines.outer(Levels)).spelling(),
                Inner = Lines.margin(Levels).spelling();
    Work += Inner.size();
    if (Inner.compare(0, Outer.size(), Outer) != 0)
      continue;
    if (Inner.erase(0, Outer.size()); ++Counts[Inner] > Most) {
      Most = Counts[Inner];
      Writer.Style.Unit = Inner;
      UnitSearchAt.reset();
    }
  }
}

/// Takes the first line end of the source, unless that is far past the edit.
void Editor::findLineEndStyle() {
  auto Has = [&](std::uint32_t At) {
    while (At >= Src.end() && !Src.isComplete() && Src.isReady())
      Src.readMore();
    return At < Src.end();
  };
  std::uint32_t &At = *LineEndSearchAt;
  for (At = std::max(At, Src.origin());
       At < std::uint64_t{Cursor} + LineEndReach && Has(At); ++At)
    if (isLineEnd(Src.textFrom(At).front())) {
      Has(At + 1);
      std::string_view Unseen = Src.textFrom(At);
      Writer.Style.LineEnd = Unseen.substr(0, firstLineOf(Unseen));
      return LineEndSearchAt.reset();
    }
}

/// Has the writer start new lines as the source does.
void Editor::findStyle(const Edits &Changes) {
  if (LineEndSearchAt)
    findLineEndStyle();
  for (const Edit &Change : Changes)
    for (const NewToken &New : Change.Inserted)
      if (New.Kind == T.Lex.Lines.Indent)
        findUnit();
  Writer.Style.Margin = marginOf(
      Src.text(Src.lineAround(Changes.front().AlignedWith.value_or(Cursor))));
  Work += Writer.Style.Margin.size();
}

/// Asks for the old line tokens [\p From, \p To) as they are.
void Editor::askOld(std::uint32_t From, std::uint32_t To) {
  for (; From < To; ++From, ++Work)
    Writer.ask(M.lexeme(From).Kind,
               HasGaps ? exactly(M.gapBefore(From)) : GapNeed::Any);
}

/// Moves the lines that start between the tokens \p From and \p To. Comments
/// move too, but blank lines and the lines inside a token do not.
void Editor::shiftLines(std::uint32_t From, std::uint32_t To,
                        const MarginChange &Shift) {
  for (std::uint32_t I = From; I <= To; ++I) {
    if (M.isLine(I))
      continue;
    Range Token = rangeOf(M.lexeme(I));
    for (std::uint32_t At = Cursor; I != From && At < Token.Begin;) {
      At +=
          static_cast<std::uint32_t>(firstLineOf(Src.text({At, Token.Begin})));
      std::string_view Margin = marginOf(Src.textFrom(At));
      if (!isLineEnd(Src.textFrom(At - 1).front()) ||
          Margin.substr(0, Shift.Old.size()) != Shift.Old ||
          isAllBlank(Src.textFrom(At).substr(Margin.size(), 1)))
        continue;
      copyUpTo(At);
      addFix({At, At + static_cast<std::uint32_t>(Shift.Old.size())},
             Shift.New);
    }
    if (I == To)
      break;
    copyUpTo(Token.End);
    expectOld(I);
  }
}

void Editor::writeLines(const Edits &Changes) {
  begin(startOfGap(Changes.front().Index));
  SettledUpTo.reset();
  if (Lead.Index != Changes.front().Index)
    SettledUpTo = M.lexeme(Changes.front().Index - 1).Offset;
  findStyle(Changes);
  std::uint32_t Next = Lead.Index, NextOffset = Cursor;
  MarginChange Shift;
  const Edit *End = Changes.data() + Changes.size();
  for (const Edit *First = Changes.data(), *Last; First != End; First = Last) {
    Last = First + 1;
    if (First->Characters) {
      keepUpTo(First->Characters->Where.Begin);
      addFix(First->Characters->Where, First->Characters->Text);
      continue;
    }
    if (First->EndsShift) {
      shiftLines(Next, First->Index, Shift);
      continue;
    }
    while (Last != End && !Last->EndsShift &&
           startOfGap(Last->Index) <= Last[-1].end())
      ++Last;
    std::uint32_t From = startOfGap(First->Index);
    copyUpTo(NextOffset);
    bool KeepsTokens = isInStep();
    keepUpTo(endBefore(From));
    for (; KeepsTokens && Next < From; ++Next)
      expectOld(Next);
    Region Between(*this, From, First, Last);
    Shift = Between.write();
    Next = Between.Next;
    NextOffset = Between.NextOffset;
  }
}

} // namespace llgen::detail
