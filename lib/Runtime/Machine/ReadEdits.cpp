//===- ReadEdits.cpp - From edited text to tokens -------------------------===//

#include "Editor.h"

#include <algorithm>

namespace llgen::detail {

/// Reading so many bytes takes about as long as a step of the parser.
static constexpr std::uint64_t BytesPerStep = 4;
/// A token that was itself made by a join, and is longer than this, is not
/// joined again. Otherwise a run of joins would take quadratic time.
static constexpr std::size_t MaxRejoinedBytes = 1024;
static constexpr std::uint32_t NoReach = ~0U;

void Editor::Window::start(std::size_t LeadSize) {
  Text.clear();
  Held = Text;
  Origin = LeadSize;
  Next = Reach = 0;
  IsCut = false;
}

void Editor::Window::prepend(std::string_view Before) {
  Held = Text.insert(0, Before);
  Origin -= Before.size();
}

void Editor::Window::append(std::string_view More) { Held = Text.append(More); }

void Editor::Window::continueAt(std::uint32_t Offset, std::uint32_t Limit) {
  Next = Offset;
  Reach = Limit;
}

bool Editor::Window::readMore() {
  // Trying an edit never waits for a person to type more.
  while (Next == Src.end() && !Src.isComplete() && Src.isReady())
    Src.readMore();
  if (Next == Src.end() && Src.isComplete())
    return false;
  if ((IsCut = Next >= std::min(Reach, Src.end())))
    return false;
  // Doubling keeps a hook, which starts over on each piece, linear.
  std::string_view More = Src.textFrom(Next).substr(
      0, std::min<std::size_t>(Text.size() + 16, Reach - Next));
  Next += static_cast<std::uint32_t>(More.size());
  append(More);
  return true;
}

/// Lexes until the old tokens can take over, or are known to be void. Returns
/// false if that is not before \p Reach, or in the input that has arrived.
bool Editor::lexWindow(const Edit &Last, std::uint32_t Reach) {
  const TableLexer &Old = Live->scanner();
  bool KeepsTokens = !Last.Characters && isInStep();
  std::size_t FixesEnd = Text.end();
  Segments.push_back({FixesEnd, {Cursor, Cursor}, true});
  Text.continueAt(Cursor, Reach);

  // The lead is read again only if it could change.
  LexPlace Start{Text.begin(), Lead.After.State, {}};
  if (Start.Offset && (Last.Characters || M.language().Hook ||
                       T.Lex.hasTests() || T.Lex.hasRecursion() ||
                       (Text.has(Start.Offset) &&
                        Lead.After.Scans.takes(Rules, Text[Start.Offset])))) {
    if (!Last.Characters)
      Expected.insert(Expected.begin(),
                      {0, Start.Offset, M.lexeme(Lead.Index - 1).Kind});
    Text.prepend(leadText());
    Start = {0, Lead.Before, {}};
  }
  Scanner.restartOnNewText(Start);
  Found.clear();
  Questions.clear();
  BeforeLast = Lead.Before;

  FirstKept = Last.end();
  for (bool HasEnded = false; !Text.isCut();) {
    if (Scanner.offset() >= FixesEnd && !Scanner.isInsideSkip() &&
        (!HasLines || HasEnded || isAfterText())) {
      std::size_t Offset = Cursor + (Scanner.offset() - FixesEnd);
      std::size_t Boundary = endBefore(FirstKept);
      while (Boundary < Offset) {
        if (!M.isAvailable(FirstKept))
          return false;
        if ((Boundary = M.lexeme(FirstKept).Offset) >= Offset)
          break;
        if (KeepsTokens && !isReadAnew(M.lexeme(FirstKept).Offset))
          expectOld(FirstKept);
        Boundary = endBefore(++FirstKept);
      }
      bool IsSameState = Scanner.state() == Old.stateAt(Offset);
      IsAligned = IsSameState && Boundary == Offset;
      // Within an old token, the state of the lines cannot be compared yet.
      bool IsMidToken = Last.Characters && HasLines && Boundary != Offset &&
                        Scanner.state().Modes == Old.stateAt(Offset).Modes;
      if (IsAligned || (!IsSameState && !IsMidToken) || HasEnded ||
          Last.Relexes) {
        Rest = {Offset, Scanner.state(), Scanner.scans()};
        // The line tokens after the window are always lexed again.
        if (HasLines)
          IsAligned &= !HasEnded && M.isAvailable(FirstKept) &&
                       M.lexeme(FirstKept).Length != 0 &&
                       !(FirstKept && M.isLine(FirstKept - 1));
        if (HasEnded)
          Rest.State.Lines = {};
        return true;
      }
    }
    LexState Before = Scanner.state();
    bool IsInFixes = Scanner.offset() < FixesEnd;
    std::optional<Lexeme> L = Scanner.nextMatch();
    bool IsLine = L && isLineToken(*L);
    // In no state may a comment run on over the tokens after the edit.
    if ((!L || IsLine) && IsInFixes && !Last.Characters &&
        Scanner.offset() > FixesEnd)
      KeepsTokens |= Text.from(FixesEnd).find_first_not_of(" \t\r\n") <
                     Scanner.offset() - FixesEnd;
    HasEnded = HasLines && L && L->Kind == EndKind;
    if (L && L->Kind != EndKind)
      Found.push_back({L->Offset, rangeOf(*L).End, L->Kind, L->Reason});
    if (L && L->Length)
      BeforeLast = HasLines ? Scanner.stateAt(L->Offset) : Before;
  }
  return false;
}

/// Whether a scan from before the window now ends the wrong way, which would
/// undo tokens that the parser has consumed. Adds those that go on to Rest.
bool Editor::revivesScan() {
  const TableLexer &Old = Live->scanner();
  OpenScans Scans = Old.scansAt(endBefore(Lead.Index));
  if (Scans.empty())
    return false;
  std::size_t LeadSize = leadText().size(), At = Scanner.offset();
  if (Scans.advance(Rules, Text.from(LeadSize).substr(0, At - LeadSize)))
    return true;
  Rest.Scans.add(Scans);
  // A scan that is where an old one was will fail as that one did.
  OpenScans Failed = IsAligned ? Old.scansAt(Rest.Offset) : OpenScans();
  for (; !Failed.includes(Scans) && Text.has(At); ++At, ++Work) {
    std::string_view Byte = Text.from(At).substr(0, 1);
    if (Scans.advance(Rules, Byte))
      return true;
    Failed.advance(Rules, Byte);
  }
  return Text.isCut() || (!Failed.includes(Scans) && Scans.needsMore(Rules));
}

/// Each expected token must lie within a token of its kind. So tokens of one
/// kind may join, but none may be lost, cut or turned into another.
Reading Editor::compare() const {
  bool IsExact = Found.size() == Expected.size();
  auto Next = Found.begin();
  for (const Piece &P : Expected) {
    while (Next != Found.end() && Next->End <= P.Begin)
      ++Next;
    if (Next == Found.end() || Next->Kind != P.Kind || Next->Begin > P.Begin ||
        Next->End < P.End)
      return Reading::Misread;
    IsExact &= Next->Begin == P.Begin && Next->End == P.End;
  }
  return IsExact && IsAligned && IsPlain ? Reading::AsProposed
                                         : Reading::Different;
}

const Editor::Segment &Editor::segmentAt(std::size_t Offset) const {
  return *std::prev(std::partition_point(
      Segments.begin(), Segments.end(),
      [&](const Segment &S) { return S.Begin <= Offset; }));
}

/// The part of the source that \p P stands for.
Range Editor::sourceOf(const Piece &P) const {
  auto Kept = [](const Segment &S, std::size_t Offset) {
    return S.Where.Begin + static_cast<std::uint32_t>(Offset - S.Begin);
  };
  const Segment &First = segmentAt(P.Begin), &Last = segmentAt(P.End - 1);
  return {First.IsKept ? Kept(First, P.Begin) : First.Where.Begin,
          Last.IsKept ? Kept(Last, P.End) : Last.Where.End};
}

/// A token that lies in kept text is a token of the source. Any other counts as
/// inserted, and the old tokens that it overlaps count as deleted.
void Editor::makeSplice(const Edit &Last, Splice &Effect) {
  Replaced.clear();
  for (const FixIt &Fix : Fixes)
    Replaced.push_back(Fix.Where);
  // An old token is replaced as a whole if some of its characters are.
  Range Touched = Fixes.back().Where;
  for (std::uint32_t I = Lead.Index; Last.Characters && I != FirstKept; ++I)
    if (Range R = rangeOf(M.lexeme(I));
        R.Begin < Fixes.back().Where.End && R.End > Fixes.back().Where.Begin)
      Touched = {std::min(Touched.Begin, R.Begin),
                 std::max(Touched.End, R.End)};
  Touched.End = std::min(Touched.End, static_cast<std::uint32_t>(Rest.Offset));
  Replaced.push_back(Touched);

  Effect.Tokens.clear();
  Effect.EditedEnd = Effect.From;
  std::size_t FixesEnd = Segments.back().Begin;
  std::uint32_t Old = Effect.From;
  for (const Piece &P : Found) {
    if (P.isLine()) {
      bool IsFirst = Effect.EditedEnd == Effect.end();
      Effect.Tokens.push_back(makeLineToken(Effect.Tokens.size(), Effect, Old));
      Effect.EditedEnd += IsFirst;
      continue;
    }
    Range Where = sourceOf(P);
    const Segment &Home = segmentAt(P.Begin);
    bool IsKept = Home.IsKept && &Home == &segmentAt(P.End - 1) &&
                  (Where.End <= Touched.Begin || Where.Begin >= Touched.End);
    if (IsKept) {
      Effect.Tokens.push_back(
          {Where.Begin, Where.End - Where.Begin, P.Kind, P.Reason});
    } else {
      Replaced.push_back(Where);
      Effect.Tokens.push_back(makeLexeme(
          P.Kind, Text.from(P.Begin).substr(0, P.End - P.Begin), Where.Begin));
    }
    if (P.End <= FixesEnd || (Last.Characters && !IsKept))
      Effect.EditedEnd = Effect.end();
  }
  // A new line may be written before the `dedent` that it comes after.
  for (Lexeme &L : Effect.Tokens)
    if (SettledUpTo && isInserted(L))
      L.Offset = std::max(L.Offset, *SettledUpTo);
  Effect.To = FirstKept;
  Effect.Rest = Rest;
  Effect.Relexes = !IsAligned;
}

Gap Editor::gapIn(std::size_t Begin, std::size_t End) const {
  return gapOf(T.Lex, Text.from(Begin).substr(0, End - Begin));
}

/// Marks the tokens of \p Effect, and the one after them, with the gaps that
/// they have in the window.
void Editor::markGaps(Splice &Effect) {
  std::optional<std::size_t> LastEnd = GapBegin;
  for (std::size_t I = 0; I != Found.size(); ++I) {
    // If the lead has changed, the gap before it stays as it was.
    Effect.Tokens[I] =
        withGap(Effect.Tokens[I], LastEnd ? gapIn(*LastEnd, Found[I].Begin)
                                          : M.gapBefore(Effect.From));
    LastEnd = Found[I].End;
  }
  Lexeme Next = Effect.Relexes ? relexed(0) : M.lexeme(Effect.To);
  Range Unread{static_cast<std::uint32_t>(Rest.Offset), Next.Offset};
  Effect.NextGap = std::max({LastEnd ? Gap::Empty : M.gapBefore(Effect.From),
                             gapIn(LastEnd.value_or(0), Scanner.offset()),
                             gapOf(T.Lex, Src.text(Unread))});
}

Reading Editor::readBack(const Edits &Changes, Splice &Effect, bool Fully,
                         std::uint32_t Reach) {
  const Edit &Last = Changes.back();
  write(Changes);
  if (!lexWindow(Last, Reach) || revivesScan())
    return Reading::Misread;
  // At the very start, these bytes would be taken for a byte-order mark.
  if (!Lead.Index && !Src.start() && Text.has(1)) {
    Text.has(2);
    if (Source("", std::string(Text.from(0).substr(0, 3))).start())
      return Reading::Misread;
  }
  Reading Result = !Last.Characters           ? compare()
                   : IsAligned && !HeedsLines ? Reading::AsProposed
                                              : Reading::Different;
  if (Result == Reading::Misread || (Result == Reading::AsProposed && !Fully))
    return Result;

  bool ChangesLead = Lead.Index && Text.begin() == 0;
  if (ChangesLead) {
    Lexeme L = M.lexeme(Lead.Index - 1);
    ChangesLead = Found.empty() || Found[0].Begin != 0 ||
                  Found[0].End != leadText().size() || Found[0].Kind != L.Kind;
    if (!ChangesLead)
      Found.erase(Found.begin());
    else if (Lead.Index <= M.barrier() ||
             (isInserted(L) && leadText().size() > MaxRejoinedBytes))
      return Reading::Misread;
  }
  Effect.From = Lead.Index - ChangesLead;
  GapBegin = ChangesLead ? std::nullopt : std::optional(leadText().size());
  if (HasLines && !dropSettledLines(Changes.front(), Effect))
    return Reading::Misread;
  makeSplice(Last, Effect);
  return Result;
}

bool Editor::isLexed(const Edits &Changes) const {
  for (const Edit &Change : Changes)
    for (const NewToken &New : Change.Inserted)
      if (!HasText[New.Kind])
        return false;
  if (Seam.IsUnlexed && startOfGap(Changes.front().Index) - 1 == Seam.Index)
    return false;
  return Live && Changes.front().How != Writing::Unchecked;
}

/// For edits that are not lexed, of which \p Last is the last. The tokens that
/// `error` replaces take with them the modes that they have pushed or popped.
Reading Editor::carryState(const Edit &Last, Splice &Effect) {
  const TableLexer &Old = Live->scanner();
  std::uint32_t End = endBefore(Last.end());
  Effect.Rest = {End, Old.stateAt(End), Old.scansAt(End)};
  if (!Last.NumDeleted || M.lexeme(Last.end()).Kind == EndKind ||
      Last.Inserted.empty() || Last.Inserted[0].Kind != T.ErrorKind ||
      M.isLine(Last.end() - 1))
    return Reading::AsProposed;
  std::uint32_t Modes = Old.stateAt(offsetOf(Last)).Modes;
  Effect.Relexes = std::exchange(Effect.Rest.State.Modes, Modes) != Modes;
  return Effect.Relexes ? Reading::Different : Reading::AsProposed;
}

Reading Editor::read(const Edits &Changes, Splice &Effect, bool Fully) {
  if (!Live)
    return Reading::AsProposed;
  return T.Lex.hasContextual() ? readInContext(Changes, Effect)
                               : readOnce(Changes, Effect, Fully);
}

Reading Editor::readOnce(const Edits &Changes, Splice &Effect, bool Fully) {
  Reading Result = isLexed(Changes) ? readBack(Changes, Effect, Fully, NoReach)
                                    : carryState(Changes.back(), Effect);
  if (Effect.Relexes) {
    Spare.restart(Effect.Rest);
    Relexed.clear();
  }
  if (!isLexed(Changes) || Result == Reading::Misread)
    return Result;
  if (HasLines)
    findLineEnd(Effect);
  if (HasGaps && (Fully || Result == Reading::Different))
    markGaps(Effect);
  return Result;
}

Lexeme Editor::relexed(std::uint32_t I) {
  while (Relexed.size() <= I) {
    if (!Relexed.empty() && Relexed.back().Kind == EndKind)
      return Relexed.back();
    // Trying an edit never waits for a person to type another line.
    if (HasLines && !isSpareAvailable())
      return {Src.end(), 1, InvalidKind};
    Relexed.push_back(Spare.next());
  }
  return Relexed[I];
}

std::optional<Edit> Editor::editFor(const FixIt &Characters,
                                    std::uint32_t Index, std::uint32_t Reach,
                                    bool Relexes) {
  Edits Changes{{Index, 0, {}, Writing::Careful, Characters}};
  Changes.front().Relexes = Relexes;
  Splice Effect;
  std::size_t NumTexts = Out.Texts.size();
  bool IsRead = Live && readBack(Changes, Effect, /*Fully=*/true, Reach) !=
                            Reading::Misread;
  Edit &Result = Changes.front();
  Result.Index = Effect.From;
  Result.NumDeleted = Effect.To - Effect.From;
  for (const Lexeme &L : Effect.Tokens) {
    IsRead &= L.Kind != InvalidKind;
    Result.Inserted.push_back({L.Kind, std::string(M.text(L))});
  }
  Out.Texts.resize(NumTexts);
  return IsRead ? std::optional(std::move(Result)) : std::nullopt;
}

TokenWriter::Context Editor::contextAfter(const Edits &Changes,
                                          const Splice &Effect, Lexeme Next,
                                          std::size_t End) {
  if (!Live)
    return {};
  if (HasLines && !isLexed(Changes) && !Effect.Relexes)
    return writerAt({Effect.To + 1, 0, {}}).Here;
  Writer.Here = {Effect.Rest.State, Effect.Rest.Scans, std::nullopt};
  if (End == Effect.Rest.Offset)
    Writer.Here.Scans.add(Scanner.lastState());
  Range Passed{static_cast<std::uint32_t>(Effect.Rest.Offset),
               static_cast<std::uint32_t>(End)};
  Writer.pass(Src.text(Passed), Src.textFrom(Passed.End), Next.Kind);
  if (isLineToken(Next)) {
    Writer.ask(Writer.Here.State.Lines.Implied);
    Writer.ask(Next.Kind);
  }
  return Writer.Here;
}

/// Logs the parts of the old tokens [\p From, \p To) that are in Replaced.
static void logDeleted(Machine &M, std::uint32_t From, std::uint32_t To,
                       std::vector<Range> &Replaced,
                       std::vector<Lexeme> &Deleted) {
  std::sort(Replaced.begin(), Replaced.end(),
            [](Range A, Range B) { return A.Begin < B.Begin; });
  auto Next = Replaced.begin();
  Range Run;
  for (std::uint32_t I = From; I != To; ++I) {
    Lexeme L = M.lexeme(I);
    for (Range Left = rangeOf(L); Left.Begin < Left.End; Left.Begin = Run.End) {
      // Run becomes the first union of ranges that ends after Left starts.
      for (; Next != Replaced.end() &&
             (Run.End <= Left.Begin || Next->Begin <= Run.End);
           ++Next)
        Run = Next->Begin <= Run.End
                  ? Range{Run.Begin, std::max(Run.End, Next->End)}
                  : *Next;
      std::uint32_t Begin = std::max(Left.Begin, Run.Begin);
      std::uint32_t End = std::min(Left.End, Run.End);
      if (Begin >= End)
        break;
      Deleted.push_back({Begin, End - Begin, L.Kind, L.Reason});
    }
  }
}

bool Editor::commit(const Edits &Changes, const Splice &Effect) {
  bool WasLexed = isLexed(Changes);
  bool IsLogged = M.options().BuildTree || !M.options().BoundMemory;
  if (IsLogged && WasLexed)
    logDeleted(M, Effect.From, Effect.To, Replaced, Out.Deleted);
  else if (IsLogged)
    for (const Edit &Change : Changes)
      for (std::uint32_t I = Change.Index; I != Change.end(); ++I)
        if (Lexeme L = M.lexeme(I); !isInserted(L) && !M.isLine(I))
          Out.Deleted.push_back(L);

  if (HasLines)
    placeSeam(Changes, Effect);
  else if (WasLexed && Effect.EditedEnd != Effect.end())
    Seam = {Effect.end() - 1, sourceOf(Found.back()).End, BeforeLast};
  else if (Changes.back().IsPartial)
    Seam = {Lead.Index - 1, Cursor, Lead.Before};
  else
    Seam = {};
  Lead = {};
  if (!Live ||
      (!Effect.Relexes &&
       Effect.Rest.Scans == Live->scanner().scansAt(Effect.Rest.Offset)))
    return false;
  std::uint64_t Read = Live->scanner().work();
  Discarded = std::max(
      Discarded, Read - std::min<std::uint64_t>(Read, Effect.Rest.Offset));
  Live->restart(Effect.Rest);
  return true;
}

std::uint64_t Editor::steps() const {
  return (Work + Scanner.work() + Spare.scanner().work() + Discarded +
          (Live && T.Lex.hasContextual() ? M.contests().work() : 0)) /
         BytesPerStep;
}

} // namespace llgen::detail
