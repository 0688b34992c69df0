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
                                     std::uint32_t Index, std::uint32_t Reach) {
  return editor().editFor(Characters, Index, Reach);
}

TokenWriter &Machine::writerAt(const Edit &Change) {
  return editor().writerAt(Change);
}

TokenWriter &Machine::writer() { return editor().writer(); }

bool Machine::hasText(TokenKind Kind) { return editor().hasText(Kind); }

/// Sets Edited to the tokens that \p Changes ask for. A gap that they leave
/// open is taken to be empty.
void Machine::propose(const Edits &Changes) {
  Editor &Writer = editor();
  Edited.From = Edited.To = Changes.front().Index;
  Edited.Tokens.clear();
  Edited.IsNextAdjacent.reset();
  TestedGaps.clear();
  if (Contested)
    Contested->afterProposing();
  auto Ask = [&](GapNeed Wanted) {
    if (Writer.hasGaps())
      Edited.IsNextAdjacent = Wanted != GapNeed::Some;
  };
  auto Add = [&](Lexeme L) {
    std::optional<bool> IsAdjacent = std::exchange(Edited.IsNextAdjacent, {});
    Edited.Tokens.push_back(IsAdjacent ? withGap(L, *IsAdjacent) : L);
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
  std::uint32_t Ahead = std::max(Limit, End) - End;
  auto Run = [&](TrialInput &In) {
    In.Events = Events;
    In.FirstLogged = First.Index;
    return runTrial(In, Edited.EditedEnd + std::min(Ahead, ~Edited.EditedEnd),
                    MaxSteps);
  };

  propose(Changes);
  auto RunAsProposed = [&] {
    TrialInput In(*this, Edited);
    Trial Result = Run(In);
    Result.Reached = indexBefore(Changes, Result.ReachedAfter);
    return Result;
  };
  Trial Result = RunAsProposed();
  bool HasTested = !TestedGaps.empty();
  bool IsStuck = Result.Result != Outcome::Accepted && Result.Reached <= End;
  bool IsHopeless = Result.ReachedAfter < First.Index + First.Inserted.size() ||
                    (IsStuck && !Reader.mayChangeLaterTokens());
  if (!Ahead || (IsHopeless && !HasTested))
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
  if (Read == Reading::AsProposed)
    return RunAsProposed();
  TrialInput AsRead(*this, Edited);
  AsRead.Goal = lexeme(Limit - 1).Offset;
  Result = Run(AsRead);

  // An old token counts as passed when the parser is past its first byte, which
  // ensures progress. But each new token passes at most one, so an edit gains
  // nothing by turning the text after it into one long string.
  Result.Reached = Result.PassedEdits ? End : First.Index;
  while (Result.PassedEdits &&
         Result.Reached - End + Edited.EditedEnd < Result.ReachedAfter &&
         lexeme(Result.Reached).Offset < AsRead.endOf(Result.ReachedAfter - 1))
    ++Result.Reached;
  return Result;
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
      Edited, In.endOf(Edited.EditedEnd), In.at(Edited.EditedEnd).Kind);
  StackSet Stacks = replayWindow(In, restartFor(Edited.From),
                                 Edited.EditedEnd + 1, Keep::Frames);
  // Usually the parser stays where it is, but a deletion that changes the mode
  // may turn the next text into a token that fits.
  if (Changes.back().IsPartial && Stacks.empty())
    return std::nullopt;
  return Prospect{std::move(Stacks), std::move(After)};
}

bool Machine::canDeleteApart(const Edits &Changes) {
  // The blanks that a part leaves could not be removed later.
  if (testsGapAtError())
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
  if (Edited.IsNextAdjacent) {
    Lexeme Marked = withGap(lexeme(Next), *Edited.IsNextAdjacent);
    Out.Tokens[Next - FirstToken] = Marked;
  }
  return Edited.EditedEnd;
}

} // namespace llgen::detail
