//===- Describer.cpp - Repairs as diagnostics -----------------------------===//

#include "Describer.h"
#include "LineChange.h"
#include "llgen/Runtime/Detail/Lexer/TableLexer.h"

#include <algorithm>
#include <utility>

namespace llgen::detail {

/// A message spells out this many tokens of an edit; the fix has them all.
static constexpr std::uint32_t MaxTokensNamed = 12;
static constexpr std::size_t MaxOpenerNotes = 3;

/// Joins edits that touch, so that a token always stands between two.
static Edits coalesce(const Edits &Changes) {
  Edits Result;
  for (const Edit &E : Changes) {
    if (E.EndsShift)
      continue;
    if (Result.empty() || Result.back().end() != E.Index) {
      Result.push_back(E);
      continue;
    }
    Edit &Last = Result.back();
    Last.NumDeleted += E.NumDeleted;
    Last.Inserted.insert(Last.Inserted.end(), E.Inserted.begin(),
                         E.Inserted.end());
  }
  return Result;
}

std::string Describer::insertedText(const Edit &Change) {
  LineChange Lines(M, Change);
  std::string Text;
  std::uint32_t Count = 0;
  for (std::size_t I = 0; I != Change.Inserted.size(); ++I) {
    if (Lines.IsLine[I])
      continue;
    if (Count == MaxTokensNamed)
      return quoteText(Text + " ...");
    Text.append(Count++ ? " " : "").append(Change.Inserted[I].text(T));
  }
  return quoteText(Text);
}

/// The last token with text before \p Index, in quotes, or else nothing.
std::string Describer::textBefore(std::uint32_t Index) {
  while (Index && M.isLine(Index - 1))
    --Index;
  return Index ? quoteText(M.text(M.lexeme(Index - 1))) : "";
}

Range Describer::placeOf(const Edit &Change) {
  LineChange Lines(M, Change);
  if (Lines.isOfGap())
    return Lines.place();
  std::uint32_t Begin = M.offsetOf(Change);
  if (Lines.Deleted.empty())
    return {Begin, Begin};
  if (M.heedsLines())
    Begin = M.lexeme(Lines.Deleted.front()).Offset;
  return {Begin, rangeOf(M.lexeme(Lines.Deleted.back())).End};
}

/// The first token that \p Change deletes, if it is invalid. Valid line tokens
/// do not count.
std::optional<Lexeme> Describer::firstInvalid(const Edit &Change) {
  for (std::uint32_t I = Change.Index; I != Change.end(); ++I) {
    if (M.lexeme(I).Kind == InvalidKind)
      return M.lexeme(I);
    if (!M.isLine(I))
      break;
  }
  return std::nullopt;
}

const char *Describer::codeOf(const Edit &Change) {
  if (firstInvalid(Change))
    return "invalid-token";
  LineChange Lines(M, Change);
  if (Lines.isOfGap())
    return Lines.code();
  if (!Lines.NumInserted)
    return Lines.breaksLine() ? "wrong-token" : "extra-token";
  return Lines.Deleted.empty() ? "missing-token" : "wrong-token";
}

std::string Describer::deletedText(const Edit &Change) {
  std::string Text;
  std::uint32_t Count = 0, End = 0;
  for (std::uint32_t I : LineChange(M, Change).Deleted) {
    if (Count == MaxTokensNamed)
      return quoteText(Text + " ...");
    if (Count++ && M.lexeme(I).Offset != End)
      Text += ' ';
    Text += M.text(M.lexeme(I));
    End = rangeOf(M.lexeme(I)).End;
  }
  return quoteText(Text);
}

/// The index after the block that the inserted `indent` \p I opens.
static std::uint32_t pastBlock(const LineTables &Kinds, const Edit &Change,
                               std::uint32_t I) {
  std::uint32_t Depth = 0;
  do {
    Depth += Change.Inserted[I].Kind == Kinds.Indent;
    Depth -= Change.Inserted[I].Kind == Kinds.Dedent;
  } while (++I != Change.Inserted.size() && Depth);
  return I;
}

/// Names the inserted tokens, the first of which is token \p Start of \p Spans.
/// Those that make up a whole rule with a display name go by that name, and a
/// run of spelt-out ones shares a pair of quotes. Of the line tokens, only an
/// `indent` is worth a word.
std::string Describer::insertedPhrase(const Edit &Change,
                                      const std::vector<RuleSpan> &Spans,
                                      std::uint32_t Start) {
  auto Size = static_cast<std::uint32_t>(Change.Inserted.size());
  auto HasOwnText = [](const NewToken &New) { return !New.Text.empty(); };
  if (std::any_of(Change.Inserted.begin(), Change.Inserted.end(), HasOwnText))
    return insertedText(Change);

  LineChange Lines(M, Change);
  std::vector<std::string> Parts;
  std::vector<TokenKind> Run;
  auto EndRun = [&] {
    std::string Text;
    for (TokenKind Kind : Run)
      Text.append(Text.empty() ? "" : " ").append(T.TerminalText[Kind]);
    if (Run.size() == 1)
      Parts.emplace_back(T.TerminalDisplay[Run[0]]);
    else if (!Run.empty())
      Parts.push_back(quoteText(Text));
    Run.clear();
  };
  std::uint32_t I = 0;
  while (I < Size && I <= MaxTokensNamed) {
    TokenKind Kind = Change.Inserted[I].Kind;
    if (Lines.IsLine[I]) {
      if (Kind == T.Lex.Lines.Indent) {
        EndRun();
        Parts.emplace_back(T.TerminalDisplay[Kind]);
      }
      I = Kind == T.Lex.Lines.Indent ? pastBlock(T.Lex.Lines, Change, I)
                                     : I + 1;
      continue;
    }
    bool IsSpelt = T.isLiteral(Kind);
    auto Whole =
        std::find_if(Spans.begin(), Spans.end(), [&](const RuleSpan &S) {
          return S.Begin == Start + I && S.End > S.Begin &&
                 S.End <= Start + Size && !T.RuleDisplay[S.Rule].empty();
        });
    // A keyword that replaces a word is the point of the message.
    if (Whole != Spans.end() && !(IsSpelt && Change.NumDeleted && Size == 1)) {
      EndRun();
      Parts.emplace_back(T.RuleDisplay[Whole->Rule]);
      I = Whole->End - Start;
      continue;
    }
    if (!IsSpelt)
      EndRun();
    Run.push_back(Change.Inserted[I++].Kind);
    if (!IsSpelt)
      EndRun();
  }
  EndRun();
  if (auto Left =
          std::count(Lines.IsLine.begin() + I, Lines.IsLine.end(), false))
    Parts.push_back(std::to_string(Left) +
                    (Left == 1 ? " more token" : " more tokens"));
  return joinPhrases(Parts, " and ");
}

std::string Describer::phrase(const Edit &Change,
                              const std::vector<RuleSpan> &Spans,
                              std::uint32_t Start) {
  if (std::optional<Lexeme> Invalid = firstInvalid(Change))
    return describeInvalid(T.Lex, M.source(), *Invalid);
  LineChange Lines(M, Change);
  if (Lines.isOfGap())
    return Lines.fault();
  if (!Lines.NumInserted && !Lines.breaksLine())
    return "unexpected " + deletedText(Change) +
           (Lines.Deleted.size() == 1 ? "; deleted it" : "; deleted them");
  std::string Text =
      "expected " + (Lines.NumInserted ? insertedPhrase(Change, Spans, Start)
                                       : std::string(EndOfLine));
  if (!Lines.Deleted.empty())
    return Text + " instead of " + deletedText(Change);
  return Lines.joinsLines() ? Text + " before " + EndOfLine : Text;
}

std::string Describer::phrase(const Edits &Changes) {
  std::vector<RuleSpan> Spans =
      findRuleSpans(M, Changes, Changes.back().end() + 1);
  std::vector<std::string> Parts;
  bool IsRun = Changes.size() > 2;
  std::uint32_t Start = 0, Previous = Changes.front().Index;
  for (const Edit &E : Changes) {
    Start += E.Index - Previous;
    std::string Part = phrase(E, Spans, Start);
    IsRun &= Parts.empty() || Part == Parts.front();
    if (!E.NumDeleted && !Parts.empty() && !textBefore(E.Index).empty())
      Part += " after " + textBefore(E.Index);
    Parts.push_back(std::move(Part));
    Start += static_cast<std::uint32_t>(E.Inserted.size());
    Previous = E.end();
  }
  if (IsRun)
    return Parts[0] + ", " + std::to_string(Parts.size()) + " times";
  if (Parts.size() == 2 && Parts[0] == Parts[1])
    return Parts[0] + ", twice";
  return joinPhrases(Parts, "; also ");
}

std::string Describer::phrase(const Edit &Change, const FixIt &Characters) {
  std::string_view Old = M.source().text(Characters.Where),
                   New = Characters.Text;
  std::optional<Lexeme> Invalid = firstInvalid(Change);
  std::string Fault =
      Invalid ? describeInvalid(T.Lex, M.source(), *Invalid) : "";
  if (New.empty())
    return "unexpected " + quoteText(Old) + "; deleted it";
  if (Fault.empty())
    Fault =
        "unexpected " + (Old.empty() ? deletedText(Change) : quoteText(Old));
  // The fix for a lone space or quote says too little.
  bool NamesTokens =
      Old.empty() || quotationMarks(New).value_or(Quotes()).Opener == New;
  return Fault + "; did you mean " +
         (NamesTokens ? insertedText(Change) : quoteText(New)) + "?";
}

/// Words a %change of text that is no token, however the lexer has cut that.
std::string Describer::phraseOfText(const Edit &Change) {
  if (Change.Inserted.empty())
    return "unexpected " + deletedText(Change) + "; deleted it";
  return "expected " + insertedText(Change) + " instead of " +
         deletedText(Change);
}

/// An insertion that spacing has moved over blanks takes those in, so that it
/// is still shown at the caret.
std::vector<FixIt> Describer::fixesOf(const Proposal &Chosen) {
  std::vector<FixIt> Fixes = M.fixesFor(Chosen.Spaced);
  const Edit &First = Chosen.Spaced.front();
  if (!First.WrittenAt)
    return Fixes;
  FixIt &Fix = Fixes.front();
  Range Passed{std::min(M.offsetOf(First), Fix.Where.Begin), Fix.Where.Begin};
  if (std::string_view Blanks = M.source().text(Passed); isAllBlank(Blanks)) {
    Fix.Text.insert(0, Blanks);
    Fix.Where.Begin = Passed.Begin;
  }
  return Fixes;
}

std::string Describer::phrase(const Edit &Change, const Misfit &Blamed) {
  std::string Fault = quoteText(M.text(M.lexeme(Blamed.Index))) + " is not " +
                      std::string(T.TerminalDisplay[Blamed.Wanted]);
  if (Change.Inserted.empty())
    return Fault + "; deleted it";
  std::string New = insertedText(Change);
  if (!Change.NumDeleted)
    return Fault + "; inserted " + New + " before it";
  return Fault + (Change.Inserted[0].Text.empty()
                      ? "; replaced it with " + New
                      : "; did you mean " + New + "?");
}

/// Words a repair that is only offered.
std::string Describer::advice(const Edits &Changes) {
  std::vector<std::string> Parts;
  for (const Edit &E : Changes) {
    LineChange Lines(M, E);
    std::string Before = textBefore(E.Index);
    if (Lines.isOfGap())
      Parts.push_back(Lines.advice());
    else if (!Lines.NumInserted)
      Parts.push_back("delete " + deletedText(E));
    else if (!Lines.Deleted.empty())
      Parts.push_back("replace " + deletedText(E) + " with " + insertedText(E));
    else
      Parts.push_back("insert " + insertedText(E) +
                      (Before.empty() ? " at the start" : " after " + Before));
  }
  return joinPhrases(Parts, " and ");
}

void Describer::noteOpeners(const Edits &Changes, Diagnostic &D) {
  for (const Lexeme &Opener : Brackets.openersClosedBy(Changes, MaxOpenerNotes))
    if (!isInserted(Opener))
      D.Notes.push_back(
          {rangeOf(Opener), "to match this " + quoteText(M.text(Opener))});
}

void Describer::notePlaces(const Edits &Changes, Diagnostic &D) {
  for (std::size_t I = 1; I < Changes.size(); ++I)
    D.Notes.push_back({placeOf(Changes[I]), advice({Changes[I]})});
  std::uint32_t Next = Changes.back().end();
  while (Next < M.errorIndex() && M.isLine(Next) && !M.isLineEnd(Next))
    ++Next;
  if (Next < M.errorIndex())
    D.Notes.push_back({rangeOf(M.lexeme(M.errorIndex())),
                       "the error shows here, at " +
                           std::string(M.isLine(M.errorIndex()) ? "the " : "") +
                           Error.found()});
}

void Describer::describeOtherFaults(const Edit &Change,
                                    std::vector<Diagnostic> &Out) {
  // The repair's own diagnostic has described the first token.
  bool IsFirst = true;
  for (std::uint32_t I = Change.Index; I < Change.end(); ++I) {
    if (std::optional<ConflictMarker> Marker = conflictMarkerAt(M, I)) {
      Out.push_back(describeConflictMarker(M.source(), Marker->Line));
      I = Marker->End - 1;
      IsFirst = false;
      continue;
    }
    if (std::exchange(IsFirst, IsFirst && M.isLine(I) &&
                                   M.lexeme(I).Kind != InvalidKind))
      continue;
    Lexeme L = M.lexeme(I), Before = M.lexeme(I - 1);
    if (L.Kind != InvalidKind || (Before.Kind == InvalidKind && Before.Length &&
                                  rangeOf(Before).End == L.Offset))
      continue;
    Diagnostic &D = Out.emplace_back();
    D.Code = "invalid-token";
    D.Where = locateInvalid(M.source(), L);
    D.Message = describeInvalid(T.Lex, M.source(), L);
  }
}

/// The diagnostics are in the order of their fixes.
void Describer::describeMarkers(const Proposal &Chosen,
                                std::vector<Diagnostic> &Out) {
  auto First =
      Out.insert(Out.end(), Chosen.Markers.begin(), Chosen.Markers.end());
  First->Expected = Error.names(M.expected());
  if (!Chosen.Seam)
    return;
  const auto &[Change, Fixes] = *Chosen.Seam;
  Diagnostic D;
  D.Code = codeOf(Change);
  D.Where = placeOf(Change);
  D.Message = phrase(Change, {}, 0);
  D.Fixes = Fixes;
  bool IsBefore = Change.Index <= M.errorIndex();
  if (IsBefore)
    noteOpeners({Change}, D);
  Out.insert(IsBefore ? First : Out.end(), std::move(D));
}

/// The words of an %invalid come first, whatever a mend has to say of its text.
static std::string withDeclaredFault(Machine &M, std::optional<Lexeme> Invalid,
                                     const std::string &Message) {
  const LexTables &Lex = M.tables().Lex;
  std::string Fault = Invalid ? describeInvalid(Lex, M.source(), *Invalid) : "";
  for (std::uint32_t I = 0; I != Lex.Messages.size(); ++I)
    if (Lex.Messages[I] == Fault && Message.find(Fault) == Message.npos)
      return Fault + "; " + Message;
  return Message;
}

void Describer::describe(const Proposal &Chosen, std::vector<Diagnostic> &Out) {
  if (!Chosen.Markers.empty())
    return describeMarkers(Chosen, Out);
  Edits Changes = coalesce(Chosen.Changes);
  for (const NewToken &New : Changes.front().Inserted)
    if (New.Kind == T.ErrorKind)
      return Out.push_back(describeResumption(Changes.front()));
  const std::optional<FixIt> &Characters = Changes.front().Characters;
  std::vector<TokenKind> Expected = M.expected();
  Diagnostic D;
  D.Code = codeOf(Changes.front());
  D.Where = placeOf(Changes.front());
  std::optional<Lexeme> Invalid = firstInvalid(Changes.front());
  if (Invalid)
    D.Where = locateInvalid(M.source(), *Invalid);
  else if (Characters)
    D.Where = Characters->Where;
  else if (Chosen.Blamed)
    D.Where = rangeOf(M.lexeme(Chosen.Blamed->Index));
  D.Expected = Error.names(Expected);
  D.Message = Chosen.Blamed ? phrase(Changes.front(), *Chosen.Blamed)
                            : describeChain(M);
  bool NamesText = Chosen.Change && Invalid;
  if (Chosen.Change && !T.ChangeMessages[*Chosen.Change].empty())
    D.Message = T.ChangeMessages[*Chosen.Change];
  else if (NamesText)
    D.Message = phraseOfText(Changes.front());
  else if (!Chosen.Message.empty())
    D.Message = withDeclaredFault(M, Invalid, Chosen.Message);
  if (NamesText)
    D.Where = placeOf(Changes.front());
  // A rule's message would not explain a change of the lines alone.
  if (D.Message.empty() && M.lexeme(M.errorIndex()).Kind != InvalidKind &&
      !(M.heedsLines() && LineChange(M, Changes.front()).isOfGap()))
    D.Message = Error.ruleMessage(Expected);
  if (D.Message.empty())
    D.Message =
        Characters ? phrase(Changes.front(), *Characters) : phrase(Changes);
  D.Fixes = M.fixesFor(Chosen.Changes);
  // An insertion at a line end may be written on either line.
  if (M.heedsLines() && D.Where.Begin == D.Where.End && !Invalid &&
      !isAllBlank(D.Fixes.front().Text))
    D.Where = {D.Fixes.front().Where.Begin, D.Fixes.front().Where.Begin};
  // The place is that of the plain edit, but the fix has its blanks.
  if (!Characters)
    D.Fixes = fixesOf(Chosen);
  // The closers after a broken literal are not missing, only swallowed.
  if (!Characters && !Invalid)
    noteOpeners(Changes, D);
  if (!Chosen.IsBeforeError)
    notePlaces(Changes, D);
  // Ranked repair has weighed a misfit against the other explanations.
  if (M.options().Repair != RepairMethod::Ranked)
    if (std::optional<Misfit> Suspect = findMisfit(M))
      D.Notes.push_back(Suspect->note(M));
  for (const std::string &Text : Chosen.Notes)
    D.Notes.push_back({D.Where, Text});
  for (const Edits &RunnerUp : Chosen.RunnersUp)
    D.Suggestions.push_back({advice(coalesce(RunnerUp)), M.fixesFor(RunnerUp)});
  for (std::size_t I = 0; I != Chosen.Scores.size(); ++I)
    D.Notes.push_back(
        {placeOf(Chosen.RunnersUp[I].front()),
         Chosen.Scores[I] + "; it would " + D.Suggestions[I].Message});
  Out.push_back(std::move(D));
  if (!Characters && !NamesText)
    for (const Edit &E : Changes)
      describeOtherFaults(E, Out);
}

/// A recovery at `error` mends nothing, so it has no fix.
Diagnostic Describer::describeResumption(const Edit &Change) {
  Diagnostic D = Error.describe();
  if (Change.end() != M.errorIndex())
    D.Notes.push_back(
        {rangeOf(M.lexeme(Change.end())), "parsing resumes here"});
  return D;
}

} // namespace llgen::detail
