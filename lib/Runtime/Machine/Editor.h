//===- Editor.h - Edits are text first --------------------------*- C++ -*-===//
//
// What an edit does is whatever the lexer makes of its text, since that is what
// the user gets from --fix. So the Editor writes an edit as fixes, lexes them
// with the text around them, and hands the machine the tokens that come out.
//
//   `1 + # note\n2`, delete the line end   The comment takes the 2: refused.
//   `<p>a & b`, delete the &               The two texts join into one token.
//   `"a${ b "`, insert }                   The rest is lexed in another mode.
//
// Lexing starts at the token before the edit. It stops as soon as it is back in
// step with the old tokens, or is in another state, in which case the rest is
// lexed on demand. An earlier token can change only if its scan, or that of its
// trailing context, is still open at the edit (see OpenScans), and such an edit
// is refused.
//
// Where lines matter, an edit takes in the whole gaps on its two sides, and the
// line tokens in them. WriteLines.cpp and ReadLines.cpp have those parts.
//
//===----------------------------------------------------------------------===//

#ifndef LLGEN_LIB_RUNTIME_MACHINE_EDITOR_H
#define LLGEN_LIB_RUNTIME_MACHINE_EDITOR_H

#include "Contests.h"

namespace llgen::detail {

enum class Reading : std::uint8_t {
  /// The text gives the tokens that were asked for, and the old ones after.
  AsProposed,
  /// It gives others, which are the ones to parse.
  Different,
  /// It loses a token that was asked for, or one that was to stay.
  Misread,
};

/// Drops the texts that the tokens of a trial have added to the log.
class TrialTexts {
public:
  explicit TrialTexts(Log &Record) : Out(Record), Size(Record.Texts.size()) {}
  ~TrialTexts() { Out.Texts.resize(Size); }

private:
  Log &Out;
  std::size_t Size;
};

class Editor {
public:
  /// \p Lexer is the machine's, or null if the user has their own. A user's
  /// lexer is never asked to read again, so its edits stand as proposed.
  Editor(Machine &Owner, Source &Input, Log &Record,
         const std::shared_ptr<TokenSource> &Lexing, SourceLexer *Lexer);

  /// \name These serve the Machine's functions of the same names.
  /// @{
  std::uint32_t offsetOf(const Edit &Change);
  std::vector<FixIt> fixesFor(const Edits &Changes);
  std::optional<Edit> editFor(const FixIt &Characters, std::uint32_t Index,
                              std::uint32_t Reach, bool Relexes);
  TokenWriter &writerAt(const Edit &Change);
  TokenWriter &writer() { return Writer; }
  /// @}

  bool hasText(TokenKind Kind) const { return HasText[Kind]; }
  /// Whether the grammar has a gap test.
  bool hasGaps() const { return HasGaps; }
  /// Whether a line end can mean more than a blank does.
  bool heedsLines() const { return HeedsLines; }
  /// Whether read() lexes \p Changes, and does not take them at their word.
  bool isLexed(const Edits &Changes) const;
  /// An inserted token. Unless it is the usual one, its text joins the log.
  Lexeme makeLexeme(TokenKind Kind, std::string_view Spelling,
                    std::uint32_t Offset);

  /// Whether \p Changes can mend the next token by changing how it is read.
  /// They cannot within a line, if there is one mode and a blank parts any two
  /// tokens.
  bool mayChangeLaterTokens(const Edits &Changes) const {
    return IsSensitive || Changes.back().Relexes ||
           (HasLines && touchesLines(Changes));
  }

  /// Writes \p Changes and lexes the result. \p Effect has the proposed tokens,
  /// and gets the ones that are read, with their gaps, if they differ or if
  /// \p Fully is set.
  Reading read(const Edits &Changes, Splice &Effect, bool Fully = false);
  /// Whether later edits can ignore the skipped text that the last read() has
  /// kept. They cannot if it ends in an open comment, for instance.
  bool leavesNoTrace();
  /// Token \p I after a splice that relexes, lexed on demand.
  Lexeme relexed(std::uint32_t I);
  const TableLexer &relexer() const { return Spare.scanner(); }
  /// Where the token before \p Index ends in the source.
  std::uint32_t endBefore(std::uint32_t Index);
  /// After a full read(), the context after \p Next, which is the first token
  /// that follows the edits and ends at offset \p End.
  TokenWriter::Context contextAfter(const Edits &Changes, const Splice &Effect,
                                    Lexeme Next, std::size_t End);
  /// Makes the last full read() final, and logs the tokens that it deletes.
  /// Returns whether the lexer has started again, after the splice.
  bool commit(const Edits &Changes, const Splice &Effect);

  /// The cost of all but the first reading of the input, in a trial's steps.
  std::uint64_t steps() const;

private:
  /// The edited text from the token before the first edit on, which is called
  /// the lead. Offsets count from the start of the lead, even while that is
  /// left out. The source after the last edit is added as the lexer asks.
  class Window : public LexInput {
  public:
    explicit Window(Source &Input) : Src(Input) {}
    void start(std::size_t LeadSize);
    void prepend(std::string_view Before);
    void append(std::string_view More);
    /// Lets the lexer read on in the source, from \p Offset up to \p Limit.
    void continueAt(std::uint32_t Offset, std::uint32_t Limit);
    /// Whether it has asked for more than that, or than has arrived.
    bool isCut() const { return IsCut; }

  private:
    bool readMore() override;

    Source &Src;
    std::string Text;
    std::uint32_t Next = 0, Reach = 0;
    bool IsCut = false;
  };

  /// A stretch of the window that starts at Begin. It is either the text of
  /// the source in Where, or what a fix puts in place of that.
  struct Segment {
    std::size_t Begin;
    Range Where;
    bool IsKept;
  };
  /// A token in the window.
  struct Piece {
    std::size_t Begin, End;
    TokenKind Kind;
    std::uint16_t Reason = 0;

    bool isLine() const { return Begin == End; }
    bool operator==(const Piece &Other) const {
      return Begin == Other.Begin && End == Other.End && Kind == Other.Kind;
    }
  };
  /// The token before an edit, and the lexer's state before and after it.
  struct LeadToken {
    std::uint32_t Index = ~0U;
    LexState Before;
    TokenWriter::Context After;
  };
  /// The last token of the last splice. If it is a join, the next edit may come
  /// right after it, and the source alone does not say where and how it lies.
  /// The token before a partial deletion counts as ending where that does, and
  /// so does the token before any deletion that ends a line.
  struct SeamToken {
    std::uint32_t Index = ~0U, End = 0;
    LexState Before;
    /// Whether line tokens follow that were left by an edit that was not lexed.
    bool IsUnlexed = false;
  };
  /// The margin of a line, before and after an edit.
  struct MarginChange {
    std::string Old, New;
  };
  class Region;

  // WriteEdits.cpp
  std::string_view leadText();
  bool isInStep() const;
  void begin(std::uint32_t Index);
  void expectOld(std::uint32_t Index);
  void keepUpTo(std::uint32_t Offset);
  void copyUpTo(std::uint32_t Offset);
  void addFix(Range Where, std::string_view With);
  void endFix(Range Where, GapNeed After = GapNeed::Any);
  bool mustPrecedeGap(const Edit &Change, std::uint32_t Place);
  void writeTokens(const Edit &Change, std::size_t LastEnd);
  void write(const Edits &Changes);

  // WriteLines.cpp
  std::uint32_t startOfGap(std::uint32_t Index) const;
  bool touchesLines(const Edits &Changes) const;
  void findStyle(const Edits &Changes);
  void findLineEndStyle();
  void findUnit();
  void askOld(std::uint32_t From, std::uint32_t To);
  void shiftLines(std::uint32_t From, std::uint32_t To,
                  const MarginChange &Shift);
  void writeLines(const Edits &Changes);

  // ReadLines.cpp
  bool isAfterText();
  bool dropSettledLines(const Edit &First, Splice &Effect);
  Lexeme makeLineToken(std::size_t Number, const Splice &Effect,
                       std::uint32_t &Old);
  bool isSpareAvailable();
  void findLineEnd(Splice &Effect);
  void placeSeam(const Edits &Changes, const Splice &Effect);

  // EditContests.cpp
  Reading readInContext(const Edits &Changes, Splice &Effect);
  TokenKind oldKindAt(std::size_t Offset);
  /// Whether a contest after the fixes comes before the source's \p Offset. The
  /// old tokens from there on need not stay.
  bool isReadAnew(std::uint32_t Offset) const;
  ContextualSet answer(const Contest &Asked);
  std::optional<bool> checkAnswers(const Splice &Effect);
  Gap gapUpTo(std::size_t Offset);
  Gap trailingGap();

  // ReadEdits.cpp
  Reading readOnce(const Edits &Changes, Splice &Effect, bool Fully);
  Reading carryState(const Edit &Last, Splice &Effect);
  Reading readBack(const Edits &Changes, Splice &Effect, bool Fully,
                   std::uint32_t Reach);
  bool lexWindow(const Edit &Last, std::uint32_t Reach);
  bool revivesScan();
  Reading compare() const;
  const Segment &segmentAt(std::size_t Offset) const;
  Range sourceOf(const Piece &P) const;
  void makeSplice(const Edit &Last, Splice &Effect);
  Gap gapIn(std::size_t Begin, std::size_t End) const;
  void markGaps(Splice &Effect);

  Machine &M;
  const Tables &T;
  Source &Src;
  Log &Out;
  TokenSource &Rules;
  SourceLexer *Live;
  TokenWriter Writer;
  Window Text;
  TableLexer Scanner;
  /// Reads the source after a splice that relexes, into Relexed.
  SourceLexer Spare;
  std::vector<Lexeme> Relexed;
  bool IsSensitive = false, HasGaps, HeedsLines;
  /// Whether the lexer gives line tokens.
  bool HasLines;
  /// How far the source has been searched for a line end, until one is found.
  std::optional<std::uint32_t> LineEndSearchAt = 0;
  /// The error at which an `indent` was last looked for, until one is found.
  std::optional<std::uint32_t> UnitSearchAt = ~0U;
  /// By terminal.
  std::vector<bool> HasText;
  LeadToken Lead;
  SeamToken Seam;

  /// \name What write() leaves.
  /// @{
  std::vector<FixIt> Fixes;
  std::vector<Segment> Segments;
  /// The tokens that the lexer must find.
  std::vector<Piece> Expected;
  /// Where the source goes on after the window's text so far.
  std::uint32_t Cursor = 0;
  /// Whether each token has the text that was proposed, and each edit leaves
  /// the lexer in the state that the text after it was read in.
  bool IsPlain = false;
  /// The offset of the last line token between the lead and the first edit.
  std::optional<std::uint32_t> SettledUpTo;
  /// @}

  /// \name What lexWindow() and makeSplice() leave.
  /// @{
  std::vector<Piece> Found;
  /// Where the gap before the first of those starts, unless the lead is one.
  std::optional<std::size_t> GapBegin;
  /// The lexer's state before the last of them that has text.
  LexState BeforeLast;
  /// Where it stopped, and the first old token that starts there or later.
  LexPlace Rest;
  std::uint32_t FirstKept = 0;
  /// Whether the old tokens from that one on are still right.
  bool IsAligned = false;
  /// The parts of the source that are in no token of the source any more.
  std::vector<Range> Replaced;
  /// @}

  /// The contests that the scanner has met in the window.
  std::vector<EditedContest> Questions;
  /// By offset and rivals, the parser's answers to those of earlier readings.
  std::map<std::pair<std::size_t, ContextualSet>, ContextualSet> Answers;

  /// The bytes written or looked at, other than by the lexers.
  std::uint64_t Work = 0;
  /// The bytes that the machine's lexer read before it was made to start again.
  std::uint64_t Discarded = 0;
};

} // namespace llgen::detail

#endif // LLGEN_LIB_RUNTIME_MACHINE_EDITOR_H
