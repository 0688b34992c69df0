//===- Contests.h - The parser decides what is matched ----------*- C++ -*-===//
//
// Whether `/` starts a regular expression depends on the parser's stacks. So a
// token is decided when the parser, or one of its guards, first looks at it:
// the lexer asks, and Probes.cpp tries each reading on the stacks. The answer
// depends on the tokens before it alone, so it stands until one of them is
// edited.
//
// Repair reads ahead of the parser, and there the lexer has to guess. Such a
// token is read again when a trial or the real parse comes to it. If it then
// differs, so may all after it, and they are lexed anew. That is how the `,`
// that mends `f(a /"/)` also turns a division and an unclosed string into one
// token.
//
//===----------------------------------------------------------------------===//

#ifndef LLGEN_LIB_RUNTIME_MACHINE_CONTESTS_H
#define LLGEN_LIB_RUNTIME_MACHINE_CONTESTS_H

#include "../FastPath/Lookbehind.h"
#include "TokenStep.h"

namespace llgen::detail {

/// What the lexer has asked about edited text, and what it was told.
struct EditedContest {
  Contest Asked;
  ContextualSet Answer;
  /// The token that was being read, as an index after the edits.
  std::uint32_t Index;
  Gap Before;
};

class Machine::Contests {
public:
  /// An interpreter at the operation that first looks at a token.
  struct Parser {
    std::uint32_t Index;
    /// If it is open, the machine's graph has its stacks.
    Config At;
    std::uint64_t &Steps, &ForkBalance;
    bool &IsTooAmbiguous;
  };

  explicit Contests(Machine &Owner);

  /// \name Called before the parser looks at token \p I.
  /// @{
  void decide(LiveInput &In, std::uint32_t I, const Parser &From);
  void decide(TrialInput &In, std::uint32_t I, const Parser &From);
  /// @}

  /// What a lexer that is ahead of the parser should try. \p Last are the kinds
  /// of the tokens before the contest, last first.
  ContextualSet guess(const Contest &Asked, const std::vector<TokenKind> &Last);
  /// See Machine::otherReadings().
  std::vector<Lexeme> otherReadings(std::uint32_t Index);

  /// \name Edits.
  /// @{
  /// Says that Machine::Edited has the tokens that were asked for.
  void afterProposing() { Resumed.reset(); }
  /// Says that the Editor has read it. \p Trailing is the gap from its last
  /// token up to Splice::Rest.
  void afterReading(Gap Trailing);
  /// Says that it has been applied, and that token \p Next follows it.
  void afterApplying(std::uint32_t Next);
  /// Puts the parser's own answers in \p All, which are the questions about
  /// Machine::Edited. Returns how many it has reached.
  std::size_t answer(std::vector<EditedContest> &All);

  /// Called when a trial of Machine::Edited starts.
  void beginTrial();
  /// The first token that this trial has read otherwise than it was lexed.
  std::uint32_t firstReread() const { return FirstReread; }
  bool hasReread() const { return FirstReread != Never; }
  /// Token \p I of the trial, from that one on.
  Lexeme reread(std::uint32_t I);
  /// The scans that deciding the first token after the edits has left open.
  const OpenScans &scansAfterEdits() const { return AfterEdits; }
  /// @}

  /// Whether a contextual token may start in skipped text.
  bool contestsSkips() const { return ContestsSkips; }
  /// The bytes that have been lexed a second time.
  std::uint64_t work() const {
    return Spare.scanner().work() + Line.work() + Discarded;
  }

private:
  static constexpr std::uint32_t Never = ~0U;

  /// The gap before a token, as far as it has been read.
  struct GapStart {
    /// The rest of it is the source from here on, unless this is Never.
    std::uint32_t Offset;
    Gap SoFar;
  };

  /// How a reading fares with the stacks. The better comes first.
  enum class Fate : std::uint8_t { Taken, TakenAfterNewline, Refused };

  class Probe;

  /// Lexes the source again, but never waits for a person.
  class SpareLexer : private LexInput {
  public:
    SpareLexer(TokenSource &Rules, Source &Input)
        : Src(Input), Scanner(Rules, *this) {}

    void restart(const LexPlace &Place);
    /// A token that needs more than has been typed is invalid, so that no trial
    /// counts on it. If it has not begun, the input ends there.
    Lexeme next();
    bool isCut() const { return IsCut; }
    void setArbiter(Arbiter New) { Scanner.setArbiter(std::move(New)); }
    const TableLexer &scanner() const { return Scanner; }

  private:
    bool readMore() override;
    void refresh();

    Source &Src;
    TableLexer Scanner;
    bool IsCut = false;
  };

  // Contests.cpp
  Gap gapUpTo(GapStart &Start, std::size_t Offset) const;
  Arbiter askParser(TrialInput &In, std::uint32_t I, const Parser &From,
                    GapStart Start);
  bool mayBeContested(const Lexeme &L, const TableLexer &Reader) const;
  LexPlace placeOf(const Lexeme &L, std::uint32_t GapOffset,
                   const TableLexer &Reader) const;
  Lexeme readAgain(const LexPlace &Place, Arbiter Decide);
  ContextualSet guessAtEnd(const Contest &Asked);

  // Probes.cpp
  ContextualSet choose(TrialInput &In, std::uint32_t I, const Parser &From,
                       const Contest &Asked, Gap Before);

  Machine &M;
  const Tables &T;
  bool HasGaps;
  bool ContestsSkips = false;
  /// By terminal, whether it may be one of the readings in a contest.
  std::vector<bool> IsReading;

  /// The parser has decided the tokens before these: for good, and in the
  /// current trial.
  std::uint32_t NumDecided = 0, NumTried = 0;
  /// The gap after the splice that the Editor has read.
  std::optional<GapStart> Resumed;
  /// The same for the last splice that was applied, and the token after it.
  std::optional<GapStart> Applied;
  std::uint32_t AfterApplied = 0;
  /// The questions that this trial answers, and how many it has reached.
  std::vector<EditedContest> *Open = nullptr;
  std::size_t NumAnswered = 0;

  /// Reads a token again, and the rest of a trial if that comes out otherwise.
  SpareLexer Spare;
  std::uint32_t FirstReread = Never;
  std::vector<Lexeme> Reread;
  OpenScans AfterEdits;
  /// For otherReadings().
  LexInput LineText;
  TableLexer Line;
  /// The bytes that the machine's lexer had read on a wrong guess.
  std::uint64_t Discarded = 0;

  /// A probe may start in the middle of the machine's own TokenStep, so it has
  /// another. It needs a graph even if the grammar has no forks.
  std::unique_ptr<StackGraph> OwnGraph;
  std::unique_ptr<TokenStep> OwnStep;
  /// Made for the first guess.
  std::optional<Lookbehind> Behind;
};

} // namespace llgen::detail

#endif // LLGEN_LIB_RUNTIME_MACHINE_CONTESTS_H
