//===- Machine.h - The table driver, with retry -----------------*- C++ -*-===//
//
// The stack is a tree of frames that are never overwritten, so a configuration
// is a few words and the driver keeps one for every token that repair may go
// back to. Going back, or trying an edit there, copies nothing.
//
//===----------------------------------------------------------------------===//

#ifndef LLGEN_RUNTIME_DETAIL_MACHINE_MACHINE_H
#define LLGEN_RUNTIME_DETAIL_MACHINE_MACHINE_H

#include "llgen/Runtime/Detail/Buffer.h"
#include "llgen/Runtime/Parse.h"

#include <deque>
#include <limits>
#include <map>
#include <optional>
#include <utility>

namespace llgen::detail {

class Relexer;
class Repairer;
struct LexerPlace;

struct NewToken {
  TokenKind Kind = EndKind;
  /// Empty for the terminal's usual text.
  std::string Text;
};

/// Replaces the \p NumDeleted tokens from \p Index on with \p Inserted.
struct Edit {
  std::uint32_t Index = 0;
  std::uint32_t NumDeleted = 0;
  std::vector<NewToken> Inserted;

  std::uint32_t end() const { return Index + NumDeleted; }
};

/// Sorted by index, with no overlap. The end of input is never deleted.
using Edits = std::vector<Edit>;

/// What is left to parse: the rest of the production at Pos, then that of each
/// frame from Parent down. Frame 0 is the bottom and stands for nothing.
struct Frame {
  std::uint32_t Pos = 0;
  std::uint32_t Parent = 0;
  std::uint32_t Depth = 0;
};

enum class Outcome : std::uint8_t {
  Accepted,
  Refused,
  Committed,
  Paused,
  OutOfSteps,
  TooDeep
};

struct Trial {
  /// Paused means that the trial reached its limit.
  Outcome Result = Outcome::Refused;
  /// Whether every edit was passed. If not, Reached is at most the last's
  /// index.
  bool PassedEdits = false;
  /// The first token not consumed, as an index before the edits.
  std::uint32_t Reached = 0;
  /// The same token, as an index after them.
  std::uint32_t ReachedAfter = 0;
};

class Machine {
public:
  static constexpr std::uint64_t NoStepLimit =
      std::numeric_limits<std::uint64_t>::max();

  Machine(const Language &Grammar, std::uint32_t Entry, Source &Input,
          Semantics &Code, const ParseOptions &Settings, Log &Record);

  /// Parses on until the input is accepted or refused, the stack is too deep,
  /// or a %commit takes effect.
  Outcome run();

  /// After a %commit, drops old tokens with their text and events, if there are
  /// enough. Actions are done with \p NumFinished events. Returns whether it
  /// did.
  bool release(std::size_t NumFinished, Repairer *Mend);

  const Language &language() const { return Lang; }
  const Tables &tables() const { return T; }
  const Source &source() const { return Src; }
  const ParseOptions &options() const { return Options; }

  /// The index of the token that run() refused.
  std::uint32_t errorIndex() const { return ErrorIndex; }
  /// The first token that may be edited. Earlier ones are committed, or are far
  /// outside the retry window.
  std::uint32_t barrier() const { return Barrier; }
  /// Moves barrier() back over the second kind for good, by parsing them again.
  /// Returns whether there were any.
  bool recall();
  /// This token and the one before it, if any, have not been dropped.
  std::uint32_t firstReadable() const { return FirstToken + (FirstToken != 0); }

  /// Token \p I, lexed on demand; the end of input for any index past it.
  Lexeme lexeme(std::uint32_t I) {
    return I < numTokens() ? Out.Tokens[I - FirstToken] : lexUpTo(I);
  }
  std::string_view text(const Lexeme &L) const {
    return Out.token(Src, L, L.Kind).text();
  }
  /// Whether lexeme(I) returns without waiting for a person.
  bool isAvailable(std::uint32_t I);

  /// The stack just after token \p I - 1 was consumed, before any choice was
  /// made on token \p I; \p I is in [barrier(), errorIndex()].
  Frame stackAt(std::uint32_t I);
  const Frame &frame(std::uint32_t Id) const { return Frames[Id]; }
  /// The frames numbered below this have stayed as they were since the last
  /// call.
  std::uint32_t takeStableFrames() {
    return std::exchange(NumStable, numFrames());
  }

  /// Parses the input as \p Changes would leave it, up to but not including
  /// token \p Limit, and leaves no trace. The first edit is in [barrier(),
  /// errorIndex()]. With %state, trials are cheapest in descending order of it.
  /// If the last edit changes the lexer's modes, the text after it is lexed
  /// again; any other edit that does is refused.
  Trial attempt(const Edits &Changes, std::uint32_t Limit,
                std::uint64_t MaxSteps = NoStepLimit);

  /// The events that such a trial would log from the first edit on.
  std::vector<std::uint32_t> trace(const Edits &Changes, std::uint32_t Limit,
                                   std::uint64_t MaxSteps);

  /// The terminals that could stand in place of the refused token.
  std::vector<TokenKind> expected();

  /// Makes \p Changes, and goes back so that run() parses them. Inserted text
  /// stands where the deleted text was, or else right after the token before.
  void apply(const Edits &Changes);
  /// Where the text of \p Change stands.
  std::uint32_t offsetOf(const Edit &Change);

  /// The lexer's mode at \p Offset, which has been read.
  std::uint32_t modeAt(std::uint32_t Offset) const;
  /// Its mode before each token that \p Change inserts, and after the last.
  std::vector<std::uint32_t> modesThrough(const Edit &Change);

  /// The operations spent in trials so far.
  std::uint64_t trialSteps() const;
  /// And those spent in run().
  std::uint64_t liveSteps() const { return LiveSteps; }

private:
  struct Config {
    std::uint32_t Pos = 0, Stack = 0;
    std::uint32_t NumFrames = 1, NumEvents = 0, StateMark = 0;
    /// How many tokens from here on earlier choices have looked at.
    std::uint16_t Consulted = 0;
    /// A %commit waits until those tokens are consumed, since an error in one
    /// of them may undo the choices that led to it.
    bool CommitPending = false;
  };
  /// What a token does to a run of frames that all let it pass: it gets down
  /// to frame Target, and then perhaps is refused with no guard consulted.
  /// Without these, each error on top of a deep nest of operators would cost
  /// the depth.
  struct Shortcut {
    std::uint32_t Target;
    bool Refused;
  };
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
  /// The token where run() goes on.
  std::uint32_t lastIndex() const {
    return Barrier + static_cast<std::uint32_t>(Configs.size() - 1);
  }

  void startAfresh();
  void raiseBarrier(std::uint32_t Index);
  void forgetFramesFrom(std::uint32_t Id);
  std::size_t countDroppable() const;
  void keepTexts(std::size_t NumOld);

  Lexeme lexUpTo(std::uint32_t I);
  Trial attempt(TrialInput &In, const Edits &Changes, std::uint32_t Limit,
                std::uint64_t MaxSteps);
  Outcome runTrial(TrialInput &In, std::uint32_t &Index, std::uint32_t Limit,
                   std::uint64_t MaxSteps);
  std::uint32_t restartFor(std::uint32_t EditIndex);
  void seekState(std::uint32_t Index);
  void rewind(std::uint32_t Index);
  void prepareTexts();
  Lexeme makeLexeme(const NewToken &New, std::uint32_t Offset);
  void splice(const Edits &Changes, std::uint32_t From);

  LexerPlace placeAfter(const Edit &Change);
  std::optional<std::uint32_t> findMisread(const Edit &Change,
                                           std::optional<Lexeme> Next);
  void followModes(TrialInput &In, const Edits &Changes, std::uint32_t Limit);
  std::uint32_t indexBeforeRelexing(TrialInput &In, std::uint32_t Index);
  void relexAfter(const Edit &Last);

  const Language &Lang;
  const Tables &T;
  Source &Src;
  Semantics &Sem;
  const ParseOptions &Options;
  Log &Out;
  std::unique_ptr<Lexer> Lex;
  /// Lex, if it is the grammar's own and has modes.
  Relexer *Modal = nullptr;
  State *UserState;
  bool Logging;
  bool HasCommit;
  /// Whether the barrier follows the parser at a distance. Only a parse that
  /// recall() can repeat from its start does.
  bool Sliding;

  Config Initial;
  Buffer<Frame> Frames;
  std::uint32_t NumStable = 0;
  /// By token from the barrier on.
  Buffer<Config> Configs;
  /// The index of the first token in the log.
  std::uint32_t FirstToken = 0;
  /// The token whose configuration the user's state is in.
  std::uint32_t StateIndex = 0;
  std::uint32_t ErrorIndex = 0;
  std::uint32_t Barrier = 0;
  /// The tokens of the edited stretch, as splice() leaves them.
  std::vector<Lexeme> Scratch;
  /// Tokens that were read far ahead, last first. They wait here so that an
  /// edit does not have to move them.
  Buffer<Lexeme> PutBack;
  /// The inserted tokens that have a text of their own, oldest first.
  std::deque<Lexeme> Spelt;
  /// By frame and token.
  std::map<std::pair<std::uint32_t, TokenKind>, Shortcut> Shortcuts;
  std::uint64_t TrialSteps = 0, LiveSteps = 0;
};

bool hasCommit(const Tables &T);

/// The one interface between the runtime and repair.
class Repairer {
public:
  virtual ~Repairer() = default;

  /// Called when \p M has refused a token. Applies edits that let it consume a
  /// further token of the input, or accept, and describes them in \p Out.
  /// Returns false if there are none.
  virtual bool repair(Machine &M, std::vector<Diagnostic> &Out) = 0;

  /// The tokens before \p Offset, which are committed and about to be dropped,
  /// that a later diagnostic may point to.
  virtual std::vector<Range> citable(Machine &M, std::uint32_t Offset) = 0;

  /// The steps spent outside the machine's trials.
  virtual std::uint64_t steps() const { return 0; }
};

} // namespace llgen::detail

#endif // LLGEN_RUNTIME_DETAIL_MACHINE_MACHINE_H
