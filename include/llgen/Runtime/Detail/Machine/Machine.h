//===- Machine.h - The parser that handles errors ---------------*- C++ -*-===//
//
// The machine interprets a grammar's program, and can go back. Its stack is a
// tree of frames that are never overwritten, so a configuration is a few words,
// and it keeps one for every token that repair may edit. Going back to a token,
// or trying an edit there, copies nothing.
//
//===----------------------------------------------------------------------===//

#ifndef LLGEN_RUNTIME_DETAIL_MACHINE_MACHINE_H
#define LLGEN_RUNTIME_DETAIL_MACHINE_MACHINE_H

#include "llgen/Runtime/Detail/Buffer.h"
#include "llgen/Runtime/Detail/Lexer/TokenWriter.h"
#include "llgen/Runtime/Detail/Machine/Edit.h"
#include "llgen/Runtime/Detail/Machine/Shortcuts.h"
#include "llgen/Runtime/Parse.h"

#include <deque>
#include <limits>
#include <optional>
#include <utility>

namespace llgen::detail {

class Editor;
class Repairer;
class StackGraph;
class TokenStep;

enum class Outcome : std::uint8_t {
  Accepted,
  Refused,
  Committed,
  Paused,
  OutOfSteps,
  TooDeep,
  TooAmbiguous
};

struct Trial {
  /// Paused means that the trial reached its limit.
  Outcome Result = Outcome::Refused;
  /// Whether every edit was passed. If not, Reached is at most the index of the
  /// last edit.
  bool PassedEdits = false;
  /// The first token that no stack consumed, as an index before the edits.
  std::uint32_t Reached = 0;
  /// The same token, as an index after them.
  std::uint32_t ReachedAfter = 0;
};

/// What edits do to the tokens: they put Tokens in place of [From, To).
struct Splice {
  std::uint32_t From = 0, To = 0;
  std::vector<Lexeme> Tokens;
  /// The first token with text from after the last edit, as a new index. A line
  /// end of the source counts as such a token: see ReadLines.cpp.
  std::uint32_t EditedEnd = 0;
  /// Where the lexer is after Tokens. Only an Editor sets it.
  LexPlace Rest;
  /// Whether the tokens from To on are void, because the text there is now read
  /// in another state or cut in other places.
  bool Relexes = false;
  /// The gap before the token after Tokens. It is not set if the grammar tests
  /// no gap.
  std::optional<Gap> NextGap;

  /// The new index of the token after Tokens.
  std::uint32_t end() const {
    return From + static_cast<std::uint32_t>(Tokens.size());
  }
};

/// The parser and the lexer between two tokens: all that decides what may be
/// written next.
struct Prospect {
  StackSet Stacks;
  TokenWriter::Context Text;
};

/// The operation that has consumed token Index, and the stack's depth there.
struct Placement {
  std::uint32_t Index;
  Address Match;
  std::uint32_t Depth;
};

class Machine {
public:
  static constexpr std::uint64_t NoStepLimit =
      std::numeric_limits<std::uint64_t>::max();

  Machine(const Language &Grammar, std::uint32_t Entry, Source &Input,
          Semantics &Code, const ParseOptions &Settings, Log &Record);
  ~Machine();

  /// Parses on until the input is accepted or refused, a limit is hit, or a
  /// %commit takes effect.
  Outcome run();

  /// After apply(), treats the edit's place as a %commit would, if the edit is
  /// partial or many repairs have passed without one. Returns whether it did.
  bool settle();
  /// After a %commit or settle(), drops old tokens with their text and events,
  /// if enough have gathered. Actions are done with \p NumFinished events.
  /// Returns whether it dropped any.
  bool release(std::size_t NumFinished, Repairer *Mend);
  /// After apply(), drops old tokens but keeps their text. It does nothing if
  /// a tree or actions need them.
  void releaseTokens();

  /// Decides contextual tokens. It exists only if llgen's lexer reads some.
  class Contests;
  Contests &contests() { return *Contested; }

  const Language &language() const { return Lang; }
  const Tables &tables() const { return T; }
  const Source &source() const { return Src; }
  const ParseOptions &options() const { return Options; }

  /// \name Tokens.
  /// @{
  /// Token \p I, lexed on demand; the end of input for any index past it.
  Lexeme lexeme(std::uint32_t I) {
    return I < numTokens() ? Out.Tokens[I - FirstToken] : lexUpTo(I);
  }
  std::string_view text(const Lexeme &L) const {
    return Out.token(Src, L, L.Kind).text();
  }
  Gap gapBefore(std::uint32_t I);
  /// Whether token \p I is a line token, and so has no text.
  bool isLine(std::uint32_t I) { return OwnLexer && isLineToken(lexeme(I)); }
  /// Whether it is one that stands for a line end.
  bool isLineEnd(std::uint32_t I) {
    return isLine(I) && endsLine(T.Lex, lexeme(I));
  }
  /// The other tokens that the text at token \p I may be read as, where
  /// %contextual leaves that to the parser.
  std::vector<Lexeme> otherReadings(std::uint32_t I);
  /// The mode in which llgen's lexer has read token \p I.
  std::uint32_t modeAt(std::uint32_t I) {
    return Rules->mode(OwnLexer->scanner().stateAt(lexeme(I).Offset));
  }
  /// Whether lexeme(I) returns without waiting for a person.
  bool isAvailable(std::uint32_t I);
  /// The first token that is still held along with the one before it, and the
  /// text between them.
  std::uint32_t firstReadable() const {
    return std::max(FirstToken + (FirstToken != 0),
                    Cut ? std::min(Cut->Index + 1, ErrorIndex) : 0);
  }
  /// The first token that may be edited. Earlier ones are committed, or are far
  /// outside the retry window.
  std::uint32_t barrier() const {
    return std::max(Barrier + Configs[0].Consulted, Cut ? Cut->Index : 0);
  }
  /// Parses again from the checkpoint, so that repair can edit tokens before
  /// barrier(). Returns false if there are none, or if actions have seen them.
  bool recall();
  /// @}

  /// \name The error, once run() has refused the input.
  /// @{
  /// The first token that no stack survives.
  std::uint32_t errorIndex() const { return ErrorIndex; }
  /// Whether a partial deletion has just ended at that token.
  bool isMidDeletion() const { return Cut && Cut->Index == ErrorIndex; }
  /// The terminals that some stack would survive in its place.
  std::vector<TokenKind> expected();
  /// If the token would fit after another gap than it has, those gaps.
  std::optional<GapNeed> gapWanted();

  /// The stacks that have consumed the tokens before \p Index, and know nothing
  /// of the later ones. \p Index is in [barrier(), errorIndex()]. Of very many
  /// stacks in an open choice, only some are listed.
  StackSet stacksAt(std::uint32_t Index);
  /// The one stack that the parser itself had there, with its guards decided by
  /// the later tokens. Past the token that it refused, this is its last. In an
  /// open choice it is the first of the stacks.
  Frame takenStackAt(std::uint32_t Index);
  /// Whether a choice of `%lookahead auto` is open before token \p Index.
  bool isOpenAt(std::uint32_t Index) {
    return configAt(std::min(Index, lastIndex())).IsOpen;
  }
  /// The last token before which no choice has looked at the error.
  std::uint32_t windowStart() { return restartFor(ErrorIndex); }
  const Frame &frame(std::uint32_t Id) const { return Frames[Id]; }
  /// The frames numbered below this have not changed since the last call.
  std::uint32_t takeStableFrames() {
    return std::exchange(NumStable, numFrames());
  }
  /// @}

  /// \name Edits. The first is in [barrier(), errorIndex()].
  /// @{
  /// Parses the input as \p Changes would leave it, up to but not including
  /// token \p Limit, and leaves no trace. With %state, trials are cheapest in
  /// descending order of their first edit.
  Trial attempt(const Edits &Changes, std::uint32_t Limit,
                std::uint64_t MaxSteps = NoStepLimit);
  /// The events that such a trial would log from the first edit on.
  std::vector<std::uint32_t> trace(const Edits &Changes, std::uint32_t Limit,
                                   std::uint64_t MaxSteps);
  /// Where the parser would be after \p Asked and one more token. There is
  /// no such place if that token is the end of input, or is still refused
  /// after a partial deletion.
  std::optional<Prospect> prospectAfter(const Edits &Asked);
  /// The stacks right after the tokens that the one edit \p Change inserts.
  StackSet stacksAfter(const Edit &Change);
  /// Whether the partial deletion \p Changes leaves text that later edits can
  /// ignore.
  bool canDeleteApart(const Edits &Changes);

  /// Makes the edits \p Asked, and goes back so that run() parses them. Returns
  /// the new index of the token after them.
  std::uint32_t apply(const Edits &Asked);

  /// Where the text of \p Change stands: at the first deleted token, or else
  /// right after the token before.
  std::uint32_t offsetOf(const Edit &Change);
  /// \p Changes as edits of the text.
  std::vector<FixIt> fixesFor(const Edits &Changes);
  /// The edit that \p Characters amount to. \p Index is the first token that
  /// ends after their start. Returns nothing if they change how the text from
  /// the offset \p Reach on is cut, or make text that is no token. The edit
  /// gets \p Relexes as its Edit::Relexes.
  std::optional<Edit> editFor(const FixIt &Characters, std::uint32_t Index,
                              std::uint32_t Reach, bool Relexes = false);
  /// A writer for this parse's lexer, with the context in which \p Change
  /// inserts its tokens. Any other call that takes an edit may change it.
  TokenWriter &writerAt(const Edit &Change);
  TokenWriter &writer();
  /// See terminalsWithText().
  bool hasText(TokenKind Kind);
  /// Whether the grammar has a gap test.
  bool hasGaps();
  /// Whether a line end can mean more than a blank does.
  bool heedsLines();
  /// @}

  /// \name What messages need to know. See Placements.cpp.
  /// @{
  /// Has \p Mend told before configurations are dropped.
  void setListener(Repairer *Mend) { Listener = Mend; }
  /// Adds to \p Open, last first, the tokens in [\p From, \p To) that were
  /// matched at a \p Wanted address by a production that is still on the stack
  /// at \p To. Returns the least depth that the stack has had in between.
  std::uint32_t placeOpen(std::uint32_t From, std::uint32_t To,
                          const IndexedVector<Address, bool> &Wanted,
                          std::vector<Placement> &Open);
  /// Places the tokens that the first of \p Changes inserts, and before them
  /// those that it makes the parser read again.
  std::vector<Placement> placeInserted(const Edits &Changes);
  /// The first token refused before \p Limit, or else \p Limit, if token
  /// \p Index were a \p Kind whatever the predicates say.
  std::uint32_t reachAs(std::uint32_t Index, TokenKind Kind,
                        std::uint32_t Limit, std::uint64_t MaxSteps);
  /// @}

  /// The steps spent in trials so far, and those spent in run().
  std::uint64_t trialSteps() const;
  std::uint64_t liveSteps() const { return LiveSteps; }
  /// The bytes that llgen's lexer has looked at.
  std::uint64_t lexerWork() const {
    return OwnLexer ? OwnLexer->scanner().work() : 0;
  }

private:
  /// The parser just after a token was consumed, before any choice on the next.
  struct Config {
    Address Pos{};
    std::uint32_t Stack = 0;
    std::uint32_t NumFrames = 1, NumEvents = 0, StateMark = 0, NumSets = 0;
    /// How many tokens from here on earlier choices have looked at.
    std::uint16_t Consulted = 0;
    /// A %commit waits until those tokens are consumed, since an error in one
    /// of them may undo the choices that led to it.
    bool CommitPending = false;
    /// Whether the parser is at all the stacks of the last of NumSets saved in
    /// Graph. Pos and Stack are then the first of them.
    bool IsOpen = false;
  };
  /// Where recall() starts. This is the start of the input until tokens are
  /// dropped under ParseOptions::BoundMemory.
  struct Checkpoint {
    std::uint32_t Index = 0;
    Config At;
    std::vector<Frame> Stack{1};
  };
  /// The end of a partial deletion: the token after it, and the offset.
  struct DeletionEnd {
    std::uint32_t Index, Offset;
  };
  /// Whether a window's stacks are wanted, or only whether there is one.
  enum class Keep : std::uint8_t { Frames, Nothing };
  class LiveInput;
  class TrialInput;
  template <typename Input> class Interpreter;

  std::uint32_t numFrames() const {
    return static_cast<std::uint32_t>(Frames.size());
  }
  std::uint32_t numTokens() const {
    return FirstToken + static_cast<std::uint32_t>(Out.Tokens.size());
  }
  Config &configAt(std::uint32_t I) { return Configs[I - Barrier]; }
  Frame topOf(const Config &C) const {
    return {C.Pos, C.Stack, Frames[C.Stack].Depth + 1};
  }
  /// The token where run() goes on.
  std::uint32_t lastIndex() const {
    return Barrier + static_cast<std::uint32_t>(Configs.size() - 1);
  }

  // Machine.cpp
  Lexeme lexUpTo(std::uint32_t I);
  std::uint32_t restartFor(std::uint32_t Index);
  void seekState(std::uint32_t Index);
  void rewind(std::uint32_t Index);
  void slide(std::uint32_t Index);

  // StackSet.cpp
  void addStacks(const Config &At, const Assumptions &Assumed, StackSet &To);
  StackSet replayWindow(TrialInput &In, std::uint32_t Start,
                        std::uint32_t Limit, Keep Wanted);
  std::uint32_t findError(TrialInput &In, std::uint32_t Start,
                          std::uint32_t Refused, std::uint32_t Seen);

  // Gaps.cpp
  /// \p Changes with the gaps that the parser needs in them.
  Edits spaced(const Edits &Changes);
  bool passesEdits();
  bool fitsAtError(TokenKind Kind, Gap Before);
  GapNeed gapsThatFit(TokenKind Kind);
  bool testsGapAtError();

  // Trials.cpp
  Editor &editor();
  void propose(const Edits &Changes);
  Trial attempt(const Edits &Changes, std::uint32_t Limit,
                std::uint64_t MaxSteps, std::vector<std::uint32_t> *Events);
  Trial runAsRead(const Edits &Changes, std::uint32_t Limit,
                  std::uint64_t MaxSteps, std::vector<std::uint32_t> *Events);
  Trial runTrial(TrialInput &In, std::uint32_t Limit, std::uint64_t MaxSteps);

  // Memory.cpp
  void startAfresh();
  void raiseBarrier(std::uint32_t Index);
  void forgetFramesFrom(std::uint32_t Id);
  std::size_t countDroppable() const;
  void dropTokens(std::size_t NumTokens, std::size_t NumEvents);
  void dropText(std::size_t NumTokens, bool PassesCut, Repairer *Mend);
  void keepTexts(std::size_t NumOld);

  const Language &Lang;
  const Tables &T;
  Source &Src;
  Semantics &Sem;
  const ParseOptions &Options;
  Log &Out;
  std::shared_ptr<TokenSource> Rules;
  std::unique_ptr<Lexer> Lex;
  /// Lex, unless it is the user's own.
  SourceLexer *OwnLexer = nullptr;
  /// Made at the first error.
  std::unique_ptr<Editor> Text;
  Repairer *Listener = nullptr;
  State *UserState;
  bool Acting, Logging;
  /// Whether the grammar has %commit, and recall() has not switched it off.
  bool Committing;
  /// Whether the barrier follows the parser at a distance. It does only while
  /// recall() can repeat the parse.
  bool Sliding;

  Checkpoint Initial;
  Buffer<Frame> Frames;
  std::uint32_t NumStable = 0;
  /// By token from Barrier on.
  Buffer<Config> Configs;
  /// The index of the first token in the log.
  std::uint32_t FirstToken = 0;
  /// The token whose configuration the user's state is in.
  std::uint32_t StateIndex = 0;
  std::uint32_t ErrorIndex = 0;
  std::uint32_t Barrier = 0;
  /// Where the last partial deletion ended. No edit may start before it.
  std::optional<DeletionEnd> Cut;
  /// The repairs since the last %commit or settle().
  std::uint32_t NumUnsettled = 0;
  /// The effect of the edits that are being tried or applied.
  Splice Edited;
  /// The tokens of that splice, and the one after it, whose gaps the trials
  /// have tested since it was proposed.
  std::vector<std::uint32_t> TestedGaps;
  /// Tokens that were read far ahead, last first. They wait here so that an
  /// edit does not have to move them.
  Buffer<Lexeme> PutBack;
  /// The inserted tokens that have a text of their own, oldest first.
  std::deque<Lexeme> Spelt;
  Shortcuts Passes;
  /// These two exist only if the grammar has forks.
  std::unique_ptr<StackGraph> Graph;
  std::unique_ptr<TokenStep> Forks;
  std::unique_ptr<Contests> Contested;
  /// The steps that open choices may still take. Each token adds to it.
  std::uint64_t ForkBalance;
  std::uint64_t TrialSteps = 0, LiveSteps = 0;
};

/// The one interface between the runtime and repair.
class Repairer {
public:
  virtual ~Repairer() = default;

  /// Called when \p M has refused a token. Applies edits that let it consume a
  /// further token of the input, or accept, and describes them in \p Out.
  /// Returns false if there are none.
  virtual bool repair(Machine &M, std::vector<Diagnostic> &Out) = 0;

  /// The configurations up to token \p Index are about to be dropped or
  /// changed.
  virtual void beforeDropping(Machine &M, std::uint32_t Index) = 0;

  /// The committed tokens before \p Offset are about to be dropped. Returns
  /// those that a later diagnostic may point to.
  virtual std::vector<Range> citable(Machine &M, std::uint32_t Offset) = 0;

  /// The steps spent outside the machine's trials.
  virtual std::uint64_t steps() const { return 0; }
};

} // namespace llgen::detail

#endif // LLGEN_RUNTIME_DETAIL_MACHINE_MACHINE_H
