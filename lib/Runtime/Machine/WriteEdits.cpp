//===- WriteEdits.cpp - From edits of tokens to text ----------------------===//

#include "Editor.h"

#include <algorithm>

namespace llgen::detail {

Editor::Editor(Machine &Owner, Source &Input, Log &Record,
               const std::shared_ptr<TokenSource> &Lexing, SourceLexer *Lexer)
    : M(Owner), T(M.tables()), Src(Input), Out(Record), Rules(*Lexing),
      Live(Lexer), Writer(T, Rules,
                          Live ? TokenWriter::Spacing::Tight
                               : TokenWriter::Spacing::Guessed),
      Text(Src), Scanner(Rules, Text), Spare(Lexing, Src),
      HasGaps(hasGapTests(T)), HeedsLines(Live && detail::heedsLines(T)),
      HasLines(Live && T.Lex.hasLineTokens()) {
  // Text K is terminal K's usual one, so most insertions allocate nothing. Text
  // 0 is empty, so an inserted line token has no length, like any other.
  for (TokenKind Kind : T.terminals())
    Out.Texts.emplace_back(Kind == EndKind ? "" : T.TerminalText[Kind]);
  HasText = terminalsWithText(T);
  Scanner.setArbiter([this](const Contest &Asked) { return answer(Asked); });
  if (Live)
    IsSensitive = T.Lex.ModeStart.size() > 1 ||
                  !T.Lex.ruleAt(T.Lex.step(T.Lex.ModeStart[0], ' '))
                       .does(LexAction::Skip);
}

Lexeme Editor::makeLexeme(TokenKind Kind, std::string_view Spelling,
                          std::uint32_t Offset) {
  bool IsValid = Kind != InvalidKind;
  Lexeme L{Offset, Kind, IsValid ? T.lexedAs(Kind) : Kind, InsertedReason};
  if (HasLines && Writer.roles().isOnlyOfLines(Kind)) {
    L.Length = 0;
  } else if (!IsValid || Spelling != T.TerminalText[Kind]) {
    L.Length = static_cast<std::uint32_t>(Out.Texts.size());
    Out.Texts.emplace_back(Spelling);
  }
  return L;
}

std::uint32_t Editor::endBefore(std::uint32_t Index) {
  if (Index - 1 == Seam.Index)
    return std::max(Seam.End, Src.start());
  return Index ? rangeOf(M.lexeme(Index - 1)).End : Src.start();
}

std::uint32_t Editor::offsetOf(const Edit &Change) {
  if (Change.How == Writing::Sweeping || (Change.Index && !Change.NumDeleted))
    return endBefore(Change.Index);
  // The end of an input with no tokens may be inside a comment.
  Lexeme First = M.lexeme(Change.Index);
  return First.Kind == EndKind ? Src.start() : First.Offset;
}

std::string_view Editor::leadText() {
  return Lead.Index ? M.text(M.lexeme(Lead.Index - 1)) : std::string_view();
}

/// Whether the source from Cursor on is cut as it was before. The line tokens
/// may differ.
bool Editor::isInStep() const {
  if (!Live)
    return true;
  LexState Old = Live->scanner().stateAt(Cursor);
  return Writer.Here.State.Modes == Old.Modes &&
         Writer.Here.State.AtStart == Old.AtStart;
}

/// Starts a window for edits from token \p Index on.
void Editor::begin(std::uint32_t Index) {
  Cursor = endBefore(Index);
  // Trials come in runs at one place, and the lead may be long.
  if (std::exchange(Lead.Index, Index) != Index) {
    Lead.Before = Rules.initial();
    if (Live && Index)
      Lead.Before = Index - 1 == Seam.Index
                        ? Seam.Before
                        : Live->scanner().stateAt(M.lexeme(Index - 1).Offset);
    Writer.Here = {Lead.Before, {}, std::nullopt};
    Writer.pass(leadText(), Src.textFrom(Cursor),
                Index ? M.lexeme(Index - 1).Kind : InvalidKind);
    Work += leadText().size();
    Lead.After = Writer.Here;
    // The state at the first token has taken in that token's margin.
    if (Live && (Index || !HasLines)) {
      Lead.After.State = Live->scanner().stateAt(Cursor);
      Lead.After.Scans.add(Live->scanner().scansAt(Cursor));
    }
  }
  Writer.Here = Lead.After;
  Writer.Out.clear();
  Text.start(leadText().size());
  Fixes.clear();
  Segments.clear();
  Expected.clear();
  IsPlain = !HeedsLines;
  if (Index) {
    Lexeme L = M.lexeme(Index - 1);
    Segments.push_back({0, {L.Offset, Cursor}, !isInserted(L)});
  }
}

/// Asks that an old token, which lies after the last fix so far, stays.
void Editor::expectOld(std::uint32_t Index) {
  const Segment &Kept = Segments.back();
  Lexeme L = M.lexeme(Index);
  if (M.isLine(Index))
    return;
  std::size_t Begin = Kept.Begin + (L.Offset - Kept.Where.Begin);
  Expected.push_back({Begin, Begin + L.Length, L.Kind});
}

void Editor::keepUpTo(std::uint32_t Offset) {
  if (Offset > Cursor)
    Writer.pass(Src.text({Cursor, Offset}), Src.textFrom(Offset));
  copyUpTo(Offset);
}

/// The same, for text that the writer need not see.
void Editor::copyUpTo(std::uint32_t Offset) {
  if (Offset <= Cursor)
    return;
  Range Kept{std::exchange(Cursor, Offset), Offset};
  Segments.push_back({Text.end(), Kept, true});
  Text.append(Src.text(Kept));
  Work += Kept.End - Kept.Begin;
}

void Editor::addFix(Range Where, std::string_view With) {
  Segments.push_back({Text.end(), Where, false});
  Text.append(With);
  Fixes.push_back({Where, std::string(With)});
  Cursor = Where.End;
  Work += With.size();
}

/// Puts what the writer has written in place of \p Where.
void Editor::endFix(Range Where, GapNeed After) {
  Writer.separate(Src.textFrom(Where.End), After);
  addFix(Where, Writer.Out);
  Writer.Out.clear();
}

/// Inserted text stands where the deleted text was, unless it cannot follow the
/// skipped text before that. A comment may run up to a deleted line end.
bool Editor::mustPrecedeGap(const Edit &Change, std::uint32_t Place) {
  Range Skipped{Cursor, Place};
  // Blanks hinder nothing, and most gaps are only blanks.
  if (Change.Inserted.empty() || Skipped.End <= Skipped.Begin ||
      Src.text(Skipped).find_first_not_of(" \t\r\n") == std::string_view::npos)
    return false;
  TokenWriter::Context Before = Writer.Here;
  Writer.pass(Src.text(Skipped), Src.textFrom(Skipped.End));
  Work += Skipped.End - Skipped.Begin;
  bool Fits = Writer.write(Change.Inserted[0].Kind, Change.Inserted[0].Text);
  Writer.Here = std::move(Before);
  Writer.Out.clear();
  return !Fits && HasText[Change.Inserted[0].Kind];
}

/// Keeps every byte that is not in a deleted token, except skipped text between
/// two of them that would now be read in another mode, or in a gap that must be
/// empty. The token before ends at \p LastEnd in the window.
void Editor::writeTokens(const Edit &Change, std::size_t LastEnd) {
  auto Lacking = [&](GapNeed Wanted) {
    bool IsThere = Text.end() + Writer.Out.size() != LastEnd;
    return Wanted == GapNeed::Some && IsThere ? GapNeed::Any : Wanted;
  };
  Range Where{Cursor, Cursor};
  for (const NewToken &New : Change.Inserted) {
    Writer.pad(New.Blanks, New.Before);
    Writer.write(New.Kind, New.Text, Lacking(New.Before), New.Rivals);
    LastEnd = Text.end() + Writer.Out.size();
    Expected.push_back(
        {Text.end() + Writer.lastToken(), LastEnd, T.lexedAs(New.Kind)});
    IsPlain &=
        std::string_view(Writer.Out).substr(Writer.lastToken()) == New.text(T);
  }
  Writer.pad(Change.BlanksAfter, Change.After);
  if (Change.How == Writing::Sweeping || Change.After == GapNeed::None)
    return endFix({Cursor, M.lexeme(Change.end()).Offset},
                  Lacking(Change.After));

  auto IsSameMode = [&](std::uint32_t Offset) {
    return !Live || Rules.mode(Live->scanner().stateAt(Offset)) ==
                        Rules.mode(Writer.Here.State);
  };
  for (std::uint32_t I = Change.Index; I != Change.end(); ++I) {
    Range Deleted = rangeOf(M.lexeme(I));
    if (Deleted.Begin > Where.End && IsSameMode(Where.End) &&
        IsSameMode(Deleted.Begin)) {
      endFix(Where);
      keepUpTo(Where.Begin = Deleted.Begin);
    }
    Where.End = Deleted.End;
  }
  bool NeedsBlank = Lacking(Change.After) == GapNeed::Some &&
                    Where.End == M.lexeme(Change.end()).Offset;
  endFix(Where, NeedsBlank ? GapNeed::Some : GapNeed::Any);
}

void Editor::write(const Edits &Changes) {
  if (HeedsLines)
    return writeLines(Changes);
  std::uint32_t Next = Changes.front().Index;
  begin(Next);
  for (const Edit &Change : Changes) {
    if (Change.Characters) {
      keepUpTo(Change.Characters->Where.Begin);
      addFix(Change.Characters->Where, Change.Characters->Text);
      continue;
    }
    bool KeepsTokens = isInStep();
    keepUpTo(endBefore(Change.Index));
    for (; KeepsTokens && Next != Change.Index; ++Next)
      expectOld(Next);
    std::size_t LastEnd = Text.end();
    // An insertion that must touch the next token goes to the end of its gap.
    bool IsLate =
        Change.After == GapNeed::None && Change.How != Writing::Sweeping;
    std::uint32_t Place = IsLate ? M.lexeme(Change.Index).Offset
                                 : Change.WrittenAt.value_or(offsetOf(Change));
    if (Change.gap(0) != GapNeed::None && !mustPrecedeGap(Change, Place))
      keepUpTo(Place);
    writeTokens(Change, LastEnd);
    IsPlain &= isInStep();
    Next = Change.end();
  }
}

bool Editor::leavesNoTrace() {
  if (Segments.back().Begin == leadText().size())
    return true;
  for (int Byte = 0; Byte != 256; ++Byte)
    if (Byte != ' ' && (Byte < '\t' || Byte > '\r') &&
        Writer.Here.Scans.takes(Rules, static_cast<char>(Byte)))
      return false;
  return true;
}

std::vector<FixIt> Editor::fixesFor(const Edits &Changes) {
  write(Changes);
  return Fixes;
}

TokenWriter &Editor::writerAt(const Edit &Change) {
  begin(startOfGap(Change.Index));
  askOld(Lead.Index, Change.Index);
  // A gap that changes the mode decides what can stand after it.
  if (Live && !HeedsLines &&
      Live->scanner().stateAt(offsetOf(Change)) != Writer.Here.State)
    keepUpTo(offsetOf(Change));
  return Writer;
}

} // namespace llgen::detail
