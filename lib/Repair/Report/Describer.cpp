//===- Describer.cpp - Repairs as diagnostics -----------------------------===//

#include "Describer.h"
#include "llgen/Runtime/Detail/Lexer/TableLexer.h"

#include <algorithm>

namespace llgen::detail {

/// A message spells out this many tokens of an edit; the fix has them all.
static constexpr std::uint32_t MaxTokensNamed = 12;
static constexpr std::size_t MaxOpenerNotes = 3;

/// Joins edits that touch, so that a token always stands between two.
static Edits coalesce(const Edits &Changes) {
  Edits Result;
  for (const Edit &E : Changes) {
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

/// Whether \p Change only opens or closes a gap.
static bool isOfGap(const Edit &Change) {
  return !Change.NumDeleted && Change.Inserted.empty();
}

static std::string insertedText(const Tables &T, const Edit &Change) {
  std::string Text;
  for (std::size_t I = 0; I != Change.Inserted.size(); ++I) {
    if (I == MaxTokensNamed)
      return quoteText(Text + " ...");
    Text.append(I ? " " : "").append(Change.Inserted[I].text(T));
  }
  return quoteText(Text);
}

Range Describer::placeOf(const Edit &Change) {
  std::uint32_t Begin = M.offsetOf(Change);
  return {Begin,
          Change.NumDeleted ? rangeOf(M.lexeme(Change.end() - 1)).End : Begin};
}

bool Describer::startsInvalid(const Edit &Change) {
  return Change.NumDeleted && M.lexeme(Change.Index).Kind == InvalidKind;
}

const char *Describer::codeOf(const Edit &Change) {
  if (startsInvalid(Change))
    return "invalid-token";
  if (isOfGap(Change) && M.isAdjacent(Change.Index))
    return "missing-token";
  if (Change.Inserted.empty())
    return "extra-token";
  return Change.NumDeleted ? "wrong-token" : "missing-token";
}

std::string Describer::deletedText(const Edit &Change) {
  std::string Text;
  for (std::uint32_t I = Change.Index; I != Change.end(); ++I) {
    if (I - Change.Index == MaxTokensNamed)
      return quoteText(Text + " ...");
    if (I != Change.Index && M.lexeme(I).Offset != rangeOf(M.lexeme(I - 1)).End)
      Text += ' ';
    Text += M.text(M.lexeme(I));
  }
  return quoteText(Text);
}

/// Names the inserted tokens, the first of which is token \p Start of \p Spans.
/// Those that make up a whole rule with a display name go by that name, and a
/// run of spelt-out ones shares a pair of quotes.
std::string Describer::insertedPhrase(const Edit &Change,
                                      const std::vector<RuleSpan> &Spans,
                                      std::uint32_t Start) {
  auto Size = static_cast<std::uint32_t>(Change.Inserted.size());
  auto HasOwnText = [](const NewToken &New) { return !New.Text.empty(); };
  if (std::any_of(Change.Inserted.begin(), Change.Inserted.end(), HasOwnText))
    return insertedText(T, Change);

  std::vector<std::string> Parts;
  Edit Run;
  auto EndRun = [&] {
    if (Run.Inserted.size() == 1)
      Parts.emplace_back(T.TerminalDisplay[Run.Inserted[0].Kind]);
    else if (!Run.Inserted.empty())
      Parts.push_back(insertedText(T, Run));
    Run.Inserted.clear();
  };
  std::uint32_t I = 0;
  while (I < Size && I <= MaxTokensNamed) {
    TokenKind Kind = Change.Inserted[I].Kind;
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
    Run.Inserted.push_back(Change.Inserted[I++]);
    if (!IsSpelt)
      EndRun();
  }
  EndRun();
  if (I < Size)
    Parts.push_back(std::to_string(Size - I) +
                    (Size - I == 1 ? " more token" : " more tokens"));
  return joinPhrases(Parts, " and ");
}

std::string Describer::phrase(const Edit &Change,
                              const std::vector<RuleSpan> &Spans,
                              std::uint32_t Start) {
  if (startsInvalid(Change))
    return describeInvalid(T.Lex, M.source(), M.lexeme(Change.Index));
  if (isOfGap(Change))
    return describeGap(M, Change.Index);
  if (Change.Inserted.empty())
    return "unexpected " + deletedText(Change) +
           (Change.NumDeleted == 1 ? "; deleted it" : "; deleted them");
  return "expected " + insertedPhrase(Change, Spans, Start) +
         (Change.NumDeleted ? " instead of " + deletedText(Change) : "");
}

std::string Describer::phrase(const Edits &Changes) {
  std::vector<RuleSpan> Spans =
      findRuleSpans(M, Changes, Changes.back().end() + 1);
  std::vector<std::string> Parts;
  std::uint32_t Start = 0, Previous = Changes.front().Index;
  for (const Edit &E : Changes) {
    Start += E.Index - Previous;
    std::string Part = phrase(E, Spans, Start);
    if (!E.NumDeleted && !Parts.empty())
      Part += " after " + quoteText(M.text(M.lexeme(E.Index - 1)));
    Parts.push_back(std::move(Part));
    Start += static_cast<std::uint32_t>(E.Inserted.size());
    Previous = E.end();
  }
  if (Parts.size() == 2 && Parts[0] == Parts[1])
    return Parts[0] + ", twice";
  return joinPhrases(Parts, "; also ");
}

std::string Describer::phrase(const Edit &Change, const FixIt &Characters) {
  std::string_view Old = M.source().text(Characters.Where),
                   New = Characters.Text;
  std::string Fault =
      startsInvalid(Change)
          ? describeInvalid(T.Lex, M.source(), M.lexeme(Change.Index))
          : "";
  if (Old.empty() && New != " ") {
    // A quote closes a token if an odd number of such quotes come before it.
    std::uint32_t Begin = std::min(M.offsetOf(Change), Characters.Where.Begin);
    std::string_view Before = M.source().text({Begin, Characters.Where.Begin});
    bool Closes = std::count(Before.begin(), Before.end(), New.front()) % 2;
    if (!Closes)
      return "missing opening quote";
    return Fault + (Fault.empty() ? "" : "; ") + "missing closing quote";
  }
  if (New.empty())
    return "unexpected " + quoteText(Old) + "; deleted it";
  if (Fault.empty())
    Fault =
        "unexpected " + (Old.empty() ? deletedText(Change) : quoteText(Old));
  // The fix for a lone space or quote says too little.
  bool NamesTokens = Old.empty() || New == "'" || New == "\"";
  return Fault + "; did you mean " +
         (NamesTokens ? insertedText(T, Change) : quoteText(New)) + "?";
}

std::string Describer::phrase(const Edit &Change, const Misfit &Blamed) {
  std::string Fault = quoteText(M.text(M.lexeme(Blamed.Index))) + " is not " +
                      std::string(T.TerminalDisplay[Blamed.Wanted]);
  if (Change.Inserted.empty())
    return Fault + "; deleted it";
  std::string New = insertedText(T, Change);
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
    if (E.Inserted.empty())
      Parts.push_back("delete " + deletedText(E));
    else if (E.NumDeleted)
      Parts.push_back("replace " + deletedText(E) + " with " +
                      insertedText(T, E));
    else
      Parts.push_back(
          "insert " + insertedText(T, E) +
          (E.Index ? " after " + quoteText(M.text(M.lexeme(E.Index - 1)))
                   : " at the start"));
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
  if (Changes.back().end() < M.errorIndex())
    D.Notes.push_back({rangeOf(M.lexeme(M.errorIndex())),
                       "the error shows here, at " + Error.found()});
}

void Describer::describeOtherFaults(const Edit &Change,
                                    std::vector<Diagnostic> &Out) {
  for (std::uint32_t I = Change.Index; I < Change.end(); ++I) {
    if (std::optional<ConflictMarker> Marker = conflictMarkerAt(M, I)) {
      Out.push_back(describeConflictMarker(M.source(), Marker->Line));
      I = Marker->End - 1;
      continue;
    }
    if (I == Change.Index)
      continue;
    Lexeme L = M.lexeme(I), Before = M.lexeme(I - 1);
    if (L.Kind != InvalidKind ||
        (Before.Kind == InvalidKind && rangeOf(Before).End == L.Offset))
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
  if (startsInvalid(Changes.front()))
    D.Where = locateInvalid(M.source(), M.lexeme(Changes.front().Index));
  else if (Characters)
    D.Where = Characters->Where;
  D.Expected = Error.names(Expected);
  D.Message = Chosen.Blamed ? phrase(Changes.front(), *Chosen.Blamed)
                            : describeChain(M);
  if (D.Message.empty() && M.lexeme(M.errorIndex()).Kind != InvalidKind)
    D.Message = Error.ruleMessage(Expected);
  if (D.Message.empty())
    D.Message =
        Characters ? phrase(Changes.front(), *Characters) : phrase(Changes);
  D.Fixes = M.fixesFor(Chosen.Changes);
  // The closers after a broken literal are not missing, only swallowed.
  if (!Characters && !startsInvalid(Changes.front()))
    noteOpeners(Changes, D);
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
  if (!Characters)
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
