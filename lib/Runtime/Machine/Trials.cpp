//===- Trials.cpp - Trying edits, and making them -------------------------===//

#include "Interpreter.h"

namespace llgen::detail {

/// How many tokens after an edit stay in the log.
static constexpr std::size_t MaxReadAhead = 1024;
/// While more than that are put back, the log shrinks after every so many.
static constexpr std::size_t ShrinkInterval = 1 << 18;

Editor &Machine::editor() {
  if (!Text)
    Text = std::make_unique<Editor>(*this, Src, Out, Rules, OwnLexer);
  return *Text;
}

std::uint64_t Machine::trialSteps() const {
  return TrialSteps + (Text ? Text->steps() : 0);
}

std::uint32_t Machine::offsetOf(const Edit &Change) {
  return editor().offsetOf(Change);
}

std::vector<FixIt> Machine::fixesFor(const Edits &Changes) {
  return editor().fixesFor(spaced(Changes));
}

std::optional<Edit> Machine::editFor(const FixIt &Characters,
                                     std::uint32_t Index, std::uint32_t Reach,
                                     bool Relexes) {
  return editor().editFor(Characters, Index, Reach, Relexes);
}

TokenWriter &Machine::writerAt(const Edit &Change) {
  return editor().writerAt(Change);
}

TokenWriter &Machine::writer() { return editor().writer(); }

bool Machine::hasText(TokenKind Kind) { return editor().hasText(Kind); }

bool Machine::hasGaps() { return editor().hasGaps(); }

bool Machine::heedsLines() { return editor().heedsLines(); }

/// Sets Edited to the tokens that \p Changes ask for. A gap that they leave
/// open is taken to be empty.
void Machine::propose(const Edits &Changes) {
  Editor &Writer = editor();
  Edited.From = Edited.To = Changes.front().Index;
  Edited.Tokens.clear();
  Edited.NextGap.reset();
  TestedGaps.clear();
  if (Contested)
    Contested->afterProposing();
  auto Ask = [&](GapNeed Wanted) {
    if (Writer.hasGaps())
      Edited.NextGap = leastGap(Wanted);
  };
  auto Add = [&](Lexeme L) {
    std::optional<Gap> Before = std::exchange(Edited.NextGap, {});
    Edited.Tokens.push_back(Before ? withGap(L, *Before) : L);
  };
  for (const Edit &E : Changes) {
    LLGEN_ASSERT(Edited.To <= E.Index, "edits are in order and apart");
    for (; Edited.To < E.Index; ++Edited.To)
      Add(lexeme(Edited.To));
    for (const NewToken &New : E.Inserted) {
      Ask(New.Before);
      Add(Writer.makeLexeme(New.Kind, New.text(T), Writer.offsetOf(E)));
    }
    Ask(E.After);
    Edited.To = E.end();
  }
  Edited.EditedEnd = Edited.end();
  Edited.Relexes = false;
}

/// Parses \p In, which has the tokens of Edited, up to the new index \p Limit.
/// Leaves Trial::Reached to the caller.
Trial Machine::runTrial(TrialInput &In, std::uint32_t Limit,
                        std::uint64_t MaxSteps) {
  std::uint32_t Start = restartFor(Edited.From);
  seekState(Start);
  std::size_t NumFrames = Frames.size();
  Interpreter<TrialInput> Parser(*this, In, Start);
  Outcome Result = Parser.run(Limit, MaxSteps);
  TrialSteps += Parser.Steps;
  Frames.resize(NumFrames);
  seekState(Start);

  std::uint32_t Reached = Parser.Index;
  if (Result == Outcome::Refused) {
    // The tokens before the edit are known to leave a stack.
    Reached = findError(In, Start, std::max(Reached, Edited.From),
                        Parser.firstUnseen());
    if (Reached >= Limit && !In.isShortOfGoal(Reached)) {
      Result = Outcome::Paused;
      Reached = In.Goal ? Reached : Limit;
    }
  }
  return {Result, Result == Outcome::Accepted || Reached >= Edited.EditedEnd, 0,
          Reached};
}

/// Maps an index after \p Changes to one before them.
static std::uint32_t indexBefore(const Edits &Changes, std::uint32_t Index) {
  for (const Edit &E : Changes) {
    auto NumInserted = static_cast<std::uint32_t>(E.Inserted.size());
    if (Index < E.Index + NumInserted)
      return std::min(Index, E.Index);
    Index = Index - NumInserted + E.NumDeleted;
  }
  return Index;
}

/// The new index that lies as far past \p Edited as the old index \p Limit does
/// past the old index \p End.
static std::uint32_t limitAfter(const Splice &Edited, std::uint32_t End,
                                std::uint32_t Limit) {
  return Edited.EditedEnd +
         std::min(std::max(Limit, End) - End, ~Edited.EditedEnd);
}

/// Parses the tokens that the text of \p Changes has given.
Trial Machine::runAsRead(const Edits &Changes, std::uint32_t Limit,
                         std::uint64_t MaxSteps,
                         std::vector<std::uint32_t> *Events) {
  std::uint32_t End = Changes.back().end();
  TrialInput In(*this, Edited);
  In.Events = Events;
  In.FirstLogged = Changes.front().Index;
  // The old tokens say nothing of text that was a comment, so new ones count.
  if (Changes.back().Relexes) {
    Trial Result = runTrial(In, limitAfter(Edited, End, Limit), MaxSteps);
    Result.Reached = Result.ReachedAfter < Edited.EditedEnd
                         ? Changes.front().Index
                         : End + (Result.ReachedAfter - Edited.EditedEnd);
    return Result;
  }
  In.Goal = lexeme(Limit - 1);
  // Line tokens come and go with an edit, so counting them would mislead.
  Trial Result = runTrial(
      In, limitAfter(Edited, End, T.Lex.hasLineTokens() ? End + 1 : Limit),
      MaxSteps);

  // An old token counts as passed when the parser is past its first byte, which
  // ensures progress. But each new token passes at most one that has text, so
  // an edit gains nothing by turning the text after it into one long string.
  Result.Reached = Result.PassedEdits ? End : Changes.front().Index;
  for (std::uint32_t New = Edited.EditedEnd;
       Result.ReachedAfter > Edited.EditedEnd && isAvailable(Result.Reached) &&
       (isLine(Result.Reached) || New++ < Result.ReachedAfter) &&
       In.passes(Result.ReachedAfter - 1, lexeme(Result.Reached));)
    ++Result.Reached;
  return Result;
}

/// Most edits are refused at once, so the tokens that an edit asks for are
/// tried before its text is written. If the text then gives those tokens, as it
/// nearly always does, that trial stands, unless it has tested their gaps.
Trial Machine::attempt(const Edits &Changes, std::uint32_t Limit,
                       std::uint64_t MaxSteps,
                       std::vector<std::uint32_t> *Events) {
  const Edit &First = Changes.front();
  LLGEN_ASSERT(barrier() <= First.Index && First.Index <= ErrorIndex,
               "the first edit is in reach");
  Editor &Reader = editor();
  TrialTexts Temporary(Out);
  std::uint32_t End = Changes.back().end();
  // Where lines matter, only the text can say how far an edit gets.
  bool MustRead = Limit > End && Reader.heedsLines() && Reader.isLexed(Changes);
  auto RunAsProposed = [&] {
    TrialInput In(*this, Edited);
    In.Events = Events;
    In.FirstLogged = First.Index;
    Trial Result = runTrial(
        In, limitAfter(Edited, End, MustRead ? End + 1 : Limit), MaxSteps);
    Result.Reached = indexBefore(Changes, Result.ReachedAfter);
    return Result;
  };

  propose(Changes);
  Trial Result = RunAsProposed();
  bool HasTested = !TestedGaps.empty();
  if (Limit <= End) {
    // The first inserted token may need the line end that is there.
    if (Result.Result != Outcome::Refused || !HasTested ||
        !Reader.heedsLines() || First.gap(0) != GapNeed::Any ||
        gapBefore(First.Index) != Gap::LineEnd)
      return Result;
    Edits Late = Changes;
    Late.front().gap(0) = GapNeed::LineEnd;
    if (Events)
      Events->clear();
    return attempt(Late, Limit, MaxSteps, Events);
  }
  bool IsStuck = Result.Result != Outcome::Accepted && Result.Reached <= End;
  bool IsHopeless = Result.ReachedAfter < First.Index + First.Inserted.size() ||
                    (IsStuck && !Reader.mayChangeLaterTokens(Changes));
  if (IsHopeless && !HasTested)
    return Result;

  Edits Spaced;
  if (HasTested)
    propose(Spaced = spaced(Changes));
  Reading Read = Reader.read(HasTested ? Spaced : Changes, Edited, HasTested);
  if (Read == Reading::Misread && !IsHopeless)
    return {Outcome::Refused, false, First.Index, Edited.EditedEnd};
  if (Read == Reading::Misread || (Read == Reading::AsProposed && !HasTested))
    return Result;
  if (Events)
    Events->clear();
  return Read == Reading::AsProposed
             ? RunAsProposed()
             : runAsRead(Changes, Limit, MaxSteps, Events);
}

Trial Machine::attempt(const Edits &Changes, std::uint32_t Limit,
                       std::uint64_t MaxSteps) {
  return attempt(Changes, Limit, MaxSteps, nullptr);
}

std::vector<std::uint32_t> Machine::trace(const Edits &Changes,
                                          std::uint32_t Limit,
                                          std::uint64_t MaxSteps) {
  std::vector<std::uint32_t> Events;
  attempt(Changes, Limit, MaxSteps, &Events);
  return Events;
}

std::optional<Prospect> Machine::prospectAfter(const Edits &Asked) {
  Edits Changes = spaced(Asked);
  Editor &Reader = editor();
  TrialTexts Temporary(Out);
  propose(Changes);
  Reader.read(Changes, Edited, /*Fully=*/true);
  TrialInput In(*this, Edited);
  // A trial decides how the next token is read.
  if (Contested)
    runTrial(In, Edited.EditedEnd + 1, NoStepLimit);
  if (In.at(Edited.EditedEnd).Kind == EndKind)
    return std::nullopt;
  TokenWriter::Context After = Reader.contextAfter(
      Changes, Edited, In.at(Edited.EditedEnd), In.endOf(Edited.EditedEnd));
  if (Contested)
    After.Scans.add(Contested->scansAfterEdits());
  StackSet Stacks = replayWindow(In, restartFor(Edited.From),
                                 Edited.EditedEnd + 1, Keep::Frames);
  // Usually the parser stays where it is, but a deletion that changes the mode
  // may turn the next text into a token that fits.
  if (Changes.back().IsPartial && Stacks.empty())
    return std::nullopt;
  return Prospect{std::move(Stacks), std::move(After)};
}

StackSet Machine::stacksAfter(const Edit &Change) {
  TrialTexts Temporary(Out);
  propose({Change});
  TrialInput In(*this, Edited);
  return replayWindow(In, restartFor(Edited.From), Edited.EditedEnd,
                      Keep::Frames);
}

bool Machine::canDeleteApart(const Edits &Changes) {
  // The blanks that a part leaves could not be removed later.
  if (editor().heedsLines() || testsGapAtError())
    return false;
  Editor &Reader = editor();
  TrialTexts Temporary(Out);
  propose(Changes);
  return OwnLexer &&
         Reader.read(Changes, Edited, /*Fully=*/true) != Reading::Misread &&
         Edited.Tokens.empty() && Edited.From == Changes.front().Index &&
         Edited.To == Changes.front().end() && Reader.leavesNoTrace();
}

std::uint32_t Machine::apply(const Edits &Asked) {
  Edits Changes = spaced(Asked);
  Editor &Reader = editor();
  std::size_t NumTexts = Out.Texts.size();
  propose(Changes);
  [[maybe_unused]] Reading Read = Reader.read(Changes, Edited, /*Fully=*/true);
  LLGEN_ASSERT(Read != Reading::Misread, "a trial has passed these edits");
  rewind(restartFor(Edited.From));
  keepTexts(NumTexts);
  if (Changes.back().IsPartial)
    Cut = {Edited.From, rangeOf(lexeme(Edited.To - 1)).End};

  if (Reader.commit(Changes, Edited)) {
    Out.Tokens.resize(Edited.To - FirstToken);
    PutBack.resize(0);
  }
  for (std::size_t Count = 1; numTokens() > Edited.To + MaxReadAhead; ++Count) {
    PutBack.push(Out.Tokens.pop());
    if (Count % ShrinkInterval == 0)
      Out.Tokens.shrinkToFit();
  }
  std::uint32_t Next = Edited.end();
  if (Contested)
    Contested->afterApplying(Next);
  Edited.Tokens.insert(Edited.Tokens.end(),
                       Out.Tokens.begin() + (Edited.To - FirstToken),
                       Out.Tokens.end());
  Out.Tokens.resize(Edited.From - FirstToken);
  for (const Lexeme &L : Edited.Tokens)
    Out.Tokens.push(L);
  if (Edited.NextGap) {
    Lexeme Marked = withGap(lexeme(Next), *Edited.NextGap);
    Out.Tokens[Next - FirstToken] = Marked;
  }
  return Edited.EditedEnd;
}

} // namespace llgen::detail
