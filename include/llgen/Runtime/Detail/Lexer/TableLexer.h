//===- TableLexer.h - The machine's lexer -----------------------*- C++ -*-===//

#ifndef LLGEN_RUNTIME_DETAIL_LEXER_TABLELEXER_H
#define LLGEN_RUNTIME_DETAIL_LEXER_TABLELEXER_H

#include "llgen/Runtime/Detail/Lexer/TokenSource.h"
#include "llgen/Runtime/Detail/Log.h"

#include <algorithm>
#include <functional>
#include <memory>
#include <string>
#include <unordered_set>

namespace llgen::detail {

enum class Flaw : std::uint8_t;

/// The DFA states of scans that began earlier and have not died yet. With the
/// pattern /end\s+if/, the scan that gave `end` is still open after the blank
/// in `end x`. Writing `if` there would turn it into a match.
///
/// The scan of a trailing context is open in the same way, and must end as it
/// did when the test was made. So some scans must match, and the rest must not.
/// A scan of the recursive rules is kept as a state of their matcher.
class OpenScans {
public:
  bool empty() const { return States.empty(); }
  std::size_t size() const { return States.size(); }
  void add(DFAState State);
  void add(const OpenScans &Others);
  /// Adds the scan of the context of \p Test, which must hold or must fail.
  void addTest(const LexTables &T, DFAState Test, bool Holds);
  /// Adds the scan of the recursive rules over \p Text, from \p State.
  void addRecursive(TokenSource &Rules, LexState State, std::string_view Text);
  /// Moves the scans over \p Text. Returns whether one of them ends the wrong
  /// way, so that an earlier token may change.
  bool advance(TokenSource &Rules, std::string_view Text);
  /// Whether one of them can take \p Byte, or needs another byte there.
  bool takes(TokenSource &Rules, char Byte) const;
  /// Whether one of them ends the wrong way if the input ends here.
  bool needsMore(TokenSource &Rules) const;

  bool includes(const OpenScans &Others) const {
    return std::includes(States.begin(), States.end(), Others.States.begin(),
                         Others.States.end());
  }
  bool operator==(const OpenScans &Other) const {
    return States == Other.States;
  }
  bool operator<(const OpenScans &Other) const { return States < Other.States; }

private:
  /// This bit is set in the state of a scan that must match.
  static constexpr DFAState MustMatch = DFAState{1} << 31;
  /// This bit is set in a state of the recursive rules.
  static constexpr DFAState Recursive = DFAState{1} << 30;

  static DFAState scanOf(const LexTables &T, DFAState Test, bool Holds);
  bool addStep(const LexTables &T, DFAState State, char Byte);
  bool advancePlain(const LexTables &T, std::string_view Text);

  /// Sorted, with no repeats.
  std::vector<DFAState> States;
};

/// A place between two matches, with all that the lexer needs to go on.
struct LexPlace {
  std::size_t Offset = 0;
  LexState State;
  OpenScans Scans;
};

/// A place where a contextual token may be the best match.
struct Contest {
  std::size_t Offset = 0;
  /// What is read there otherwise. It is InvalidKind if that is no token.
  TokenKind Ordinary = InvalidKind;
  ContextualSet Rivals = 0;
};

/// Says which of a contest's rivals to try. If none of those beats the ordinary
/// match, it is asked again about the rest.
using Arbiter = std::function<ContextualSet(const Contest &)>;

/// Reads any bytes in linear time, and only as far as each token needs. It can
/// start again at any place that it has passed.
class TableLexer {
public:
  TableLexer(TokenSource &Lexing, LexInput &Text);

  Lexeme next();
  /// Reads one match, with those of %more before it. Returns nothing if it is
  /// skipped. A match may bring line tokens with it. Then this returns the
  /// first lexeme, and the next calls return the rest and read nothing.
  std::optional<Lexeme> nextMatch();
  /// Whether some of those have yet to be returned. offset() and state() are
  /// those after the last of them.
  bool hasQueued() const { return !Due.empty() || Waiting || IsEarly; }
  /// Whether the next line end will give a token.
  bool awaitsLineEnd() const {
    return !HasEndedLine && state().Lines.awaitsLineEnd();
  }

  /// Returns the last one. With none, a contextual token is read only where
  /// nothing else matches.
  Arbiter setArbiter(Arbiter New) {
    Decide.swap(New);
    return New;
  }

  /// Forgets what was read from \p Place on, and reads on from there. A token
  /// that ends the line can stand no earlier than \p Place.
  void restart(const LexPlace &Place);
  /// The same, for an input whose text has changed.
  void restartOnNewText(const LexPlace &Place);

  std::size_t offset() const { return Pos; }
  LexState state() const { return States.back(); }
  /// The open scans that have looked past their own match.
  const OpenScans &scans() const { return Scans.back(); }
  /// Where the DFA was at the end of the last match. It is DeadState if a hook
  /// or a nested comment read on, or if the text was invalid.
  DFAState lastState() const { return LastState; }
  /// The rule of the match that nextMatch() has just skipped.
  LexerRule skippedRule() const { return LastRule; }
  /// Whether skipped text has pushed a mode since the last token.
  bool isInsideSkip() const { return !Opened.empty(); }

  /// \name The same, at an offset between two matches that have been read.
  /// @{
  LexState stateAt(std::size_t Offset) const { return States.at(Offset); }
  const OpenScans &scansAt(std::size_t Offset) const {
    return Scans.at(Offset);
  }
  /// @}

  /// How many bytes it has looked at.
  std::uint64_t work() const { return Pos + Reread + Contexts.work(); }

private:
  /// The values that something has had, each from an offset on.
  template <typename Value> class History {
  public:
    const Value &back() const { return Changes.back().second; }
    const Value &at(std::size_t Offset) const {
      return std::prev(firstFrom(Offset + 1))->second;
    }
    /// Drops the changes from \p Offset on, and may drop those that only text
    /// before \p Origin needs.
    void set(std::size_t Offset, const Value &New, std::size_t Origin);
    void reset(const Value &New) {
      Changes.resize(1);
      Changes[0].first = 0;
      Changes[0].second = New;
    }

  private:
    auto firstFrom(std::size_t Offset) const {
      return std::partition_point(
          Changes.begin() + 1, Changes.end(),
          [&](const auto &Change) { return Change.first < Offset; });
    }

    std::vector<std::pair<std::uint32_t, Value>> Changes{1};
  };

  struct Match {
    /// None if nothing matches.
    LexerRule Rule;
    /// Where the DFA is at End, or DeadState.
    DFAState State;
    std::size_t End;
    /// Whether the DFA took bytes after End before it failed.
    bool Overshot;
    /// Whether it came to a test state.
    bool WasTested;
  };
  /// The text that pushed a mode.
  struct OpenMode {
    std::uint32_t Mode;
    std::size_t Begin, End;
  };

  std::optional<Lexeme> read();
  std::optional<Lexeme> readMatch();
  Match scan(std::size_t Begin);
  template <bool Testing> Match scanWith(std::size_t Begin);
  std::size_t skipLoop(DFAState State, std::size_t At) const;
  bool canGoOn(DFAState State) const;
  void rememberFailure(DFAState State, std::size_t Begin, std::size_t End);
  std::optional<Lexeme> apply(Match M);
  std::optional<Lexeme> take(Match M);
  void setState(LexState State);
  void setStateAt(std::size_t Offset, LexState State);
  void switchMode(LexerRule Rule, std::size_t Begin);
  void addScans(const OpenScans &More);
  void advanceScans(std::size_t Begin, DFAState Added);
  void addOpenTests(std::size_t Begin, std::size_t End);
  bool isUTF8From(std::size_t Begin);

  // CompoundTokens.cpp
  std::optional<Lexeme> readCompound();
  std::optional<Lexeme> readPart(LexerRule &Rule);
  Lexeme abandon(std::size_t Begin, std::size_t OpenerEnd, LexState Before);

  // LineTokens.cpp
  std::optional<Lexeme> readWithLines();
  void passMatch(std::size_t Begin, LexState Before);
  std::optional<Lexeme> takeQueued();
  bool seesLineEnd();
  bool onlySkips(DFAState State);

  // ContextualTokens.cpp
  std::optional<Lexeme> readContested();
  Contest findContest(Match &Best);
  void addOpenScan(DFAState Start, std::size_t Begin);
  bool startsLineEarly();

  // LexicalErrors.cpp
  Lexeme finish();
  bool canLeave(std::uint32_t Inner) const;
  Lexeme recover();
  Lexeme recoverString(DFAState Body, std::size_t At);
  Lexeme recoverStray(std::size_t Reached);
  Lexeme takeInvalid(std::size_t End, Flaw Why, std::size_t Detail = 0);
  std::size_t characterLength(std::size_t At);

  TokenSource &Rules;
  const LexTables &T;
  LexInput &In;
  bool HasTests;
  /// Whether a rule is recursive or contextual, or has %more.
  bool IsCompound;
  Arbiter Decide;
  ContextFinder Contexts;
  /// Where the next match starts, and the DFA's state there.
  std::size_t Pos = 0;
  DFAState FirstState = DeadState, LastState = DeadState;
  LexerRule LastRule;
  History<LexState> States;
  History<OpenScans> Scans;
  /// The modes still open that were pushed since the last token.
  std::vector<OpenMode> Opened;
  /// The text from Pos up to here is ASCII.
  std::size_t ASCIIEnd = 0;
  /// The bytes looked at less Pos, modulo 2^64.
  std::uint64_t Reread = 0;
  /// The bytes that recursive rules have read past the end of a match.
  std::uint64_t Overread = 0;
  /// Pairs of an offset and a state from which no match ends. None lies past
  /// FailedEnd. When there are FailedLimit, those behind the lexer are removed.
  std::unordered_set<std::uint64_t> Failed;
  std::size_t FailedEnd = 0, FailedLimit = 0;

  /// \name For line tokens.
  /// @{
  DueTokens Due;
  /// The lexeme that comes after those.
  std::optional<Lexeme> Waiting;
  /// Whether that lexeme has yet to be read: see startsLineEarly().
  bool IsEarly = false;
  /// Where the last lexeme that has text ends.
  std::size_t TokenEnd = 0;
  /// Whether the tokens of the next line end have been returned already.
  bool HasEndedLine = false;
  /// Whether those of the end of input have.
  bool HasFinished = false;
  /// How far seesLineEnd() has scanned in vain.
  std::size_t SeenEnd = 0;
  /// The answers of onlySkips() so far.
  std::unordered_map<DFAState, bool> SkipsOnly;
  /// @}
};

/// A TableLexer on a source, which others may extend or cut between two tokens.
class SourceLexer final : public Lexer, private LexInput {
public:
  SourceLexer(std::shared_ptr<TokenSource> Lexing, Source &Input)
      : Rules(std::move(Lexing)), Src(Input), Scanner(*Rules, *this) {}

  Lexeme next() override;
  void restart(const LexPlace &Place);
  Arbiter setArbiter(Arbiter New) { return Scanner.setArbiter(std::move(New)); }
  const TableLexer &scanner() const { return Scanner; }
  /// Whether the text so far holds the next token, given that it has only
  /// blanks after the scanner's offset.
  bool hasTokenInBlanks() const;

private:
  bool readMore() override;
  void refresh();

  std::shared_ptr<TokenSource> Rules;
  Source &Src;
  TableLexer Scanner;
  bool HasStarted = false;
};

inline std::unique_ptr<Lexer> makeTableLexer(const LexTables &T, Source &Src,
                                             LexHook Hook,
                                             Arbiter Decide = nullptr) {
  auto Made = std::make_unique<SourceLexer>(
      std::make_shared<TokenSource>(T, Hook), Src);
  Made->setArbiter(std::move(Decide));
  return Made;
}

/// Asks for the contextual tokens that a parse of the same text has logged.
Arbiter asParsed(const LexTables &T, std::shared_ptr<const Log> Record);

/// Whether %layout or %implied has made \p L, if llgen's lexer has read it.
/// Such a lexeme is invalid if it stands for a margin that fits no level.
inline bool isLineToken(const Lexeme &L) {
  return !L.Length && L.Kind != EndKind;
}
/// What is wrong with that margin. It is None for any other lexeme.
MarginFlaw marginFlawOf(const Lexeme &L);

/// The message for an InvalidKind lexeme, such as "stray '@'".
std::string describeInvalid(const LexTables &T, const Source &Src,
                            const Lexeme &L);

/// Where that message points: the bad byte of a damaged string or comment, and
/// otherwise the lexeme.
Range locateInvalid(const Source &Src, const Lexeme &L);

} // namespace llgen::detail

#endif // LLGEN_RUNTIME_DETAIL_LEXER_TABLELEXER_H
