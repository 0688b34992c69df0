//===- TableLexer.cpp - The table-driven lexer ----------------------------===//
//
// Longest match is kept linear as in Reps, "'Maximal-Munch' Tokenization in
// Linear Time" (1998): pairs of a state and an offset from which no token ends
// are remembered. Here only every 32nd offset is, so a scan that joins a failed
// one runs at most that much further, and most scans remember nothing.
//
//===----------------------------------------------------------------------===//

#include "llgen/Runtime/Detail/Lexer/TableLexer.h"

#include "../Source/ASCII.h"
#include "InvalidLexeme.h"
#include "Relexer.h"
#include "llgen/Runtime/Detail/CodePoint.h"

#include <algorithm>
#include <unordered_set>
#include <utility>

namespace llgen::detail {
namespace {

constexpr std::uint32_t Dead = 0;
constexpr std::size_t MemoStride = 32;
constexpr std::size_t MinFailedLimit = 4096;

struct Match {
  /// 1 + the rule, or 0 if none matches.
  std::uint32_t Accept = 0;
  std::size_t End = 0;
};

struct OpenMode {
  std::uint32_t Mode;
  /// The text that pushed it.
  std::size_t Begin, End;
};

class TableLexer final : public RestartableLexer {
public:
  TableLexer(const LexTables &Tables, Source &Input, LexHook Hooks,
             std::shared_ptr<ModeStacks> Known)
      : T(Tables), Src(Input), Hook(Hooks), Stacks(std::move(Known)) {}

  Lexeme next() override;
  void restart(LexerPlace Place) override;
  ModeStack stackAt(std::uint32_t Offset) const override;
  std::uint64_t work() const override { return Pos + Reread; }

private:
  void findStart();
  std::optional<Lexeme> apply(Match M);
  Match scan(std::size_t Begin);
  void rememberFailure(std::uint32_t State, std::size_t Begin, std::size_t End);
  std::optional<std::size_t> runHook(std::uint32_t Index, std::size_t Matched);
  std::optional<std::size_t> skipNested(std::uint32_t Index, std::size_t At);
  void enter(LexerPlace Place);
  void switchMode(std::uint32_t Change, std::size_t Begin);
  Lexeme finish();
  bool canLeave(std::uint32_t Inner) const;
  Lexeme recover();
  Lexeme recoverString(std::uint32_t Body, std::size_t At);
  Lexeme recoverStray(std::size_t Reached);

  std::uint32_t step(std::uint32_t State, char Byte) const {
    return stateAfter(T, State, Byte);
  }
  std::size_t skipLoop(std::uint32_t State, std::size_t At) const;
  std::uint32_t startAt(std::size_t At) const {
    if (At == First && T.InputStart != Dead)
      return T.InputStart;
    return T.ModeStart[Mode];
  }
  static std::uint64_t memoKey(std::uint32_t State, std::size_t At) {
    return std::uint64_t{At} << 32 | State;
  }

  /// Whether the input has a byte at \p At, reading on if need be.
  bool has(std::size_t At) { return At < Src.end() || readUpTo(At); }
  bool readUpTo(std::size_t At);
  char byteAt(std::size_t At) const { return Src.text()[At - Src.origin()]; }
  std::string_view textFrom(std::size_t At) const {
    return Src.text().substr(At - Src.origin());
  }
  bool isUTF8From(std::size_t Begin);
  bool canGoOn(std::uint32_t State) const;
  bool lookingAt(std::size_t At, std::string_view Wanted);
  /// The length of the code point at \p At, or 0 if it is malformed.
  std::size_t lengthAt(std::size_t At);

  Lexeme takeInvalid(std::size_t End, Flaw Why, std::size_t Detail = 0) {
    return makeInvalid(std::exchange(Pos, End), End, Why, Detail);
  }

  const LexTables &T;
  Source &Src;
  LexHook Hook;
  /// Where the text starts, once known, and where the next token does.
  std::optional<std::size_t> First;
  std::size_t Pos = 0;
  /// The text from Pos up to here is ASCII.
  std::size_t ASCIIEnd = 0;
  /// The bytes looked at less Pos, modulo 2^64.
  std::uint64_t Reread = 0;
  std::shared_ptr<ModeStacks> Stacks;
  /// Where the stack of modes changes, in order. The last is in force.
  std::vector<LexerPlace> Switches{LexerPlace()};
  /// The top of that stack.
  std::uint32_t Mode = 0;
  /// The modes still open that were pushed since the last token.
  std::vector<OpenMode> Opened;
  /// Failed scans, none of which goes past FailedEnd.
  std::unordered_set<std::uint64_t> Failed;
  std::size_t FailedEnd = 0;
  /// The size of Failed at which those behind the lexer are removed.
  std::size_t FailedLimit = MinFailedLimit;
};

} // namespace

bool TableLexer::readUpTo(std::size_t At) {
  while (At >= Src.end())
    if (!Src.readMore())
      return false;
  return true;
}

bool TableLexer::canGoOn(std::uint32_t State) const {
  for (std::size_t Class = 0; Class < T.NumClasses; ++Class)
    if (T.Next[std::size_t{State} * T.NumClasses + Class] != Dead)
      return true;
  return false;
}

bool TableLexer::lookingAt(std::size_t At, std::string_view Wanted) {
  for (char Byte : Wanted)
    if (!has(At) || byteAt(At++) != Byte)
      return false;
  return true;
}

std::size_t TableLexer::lengthAt(std::size_t At) {
  if (std::size_t Length =
          sequenceLength(static_cast<unsigned char>(byteAt(At))))
    has(At + Length - 1);
  return firstCodePoint(textFrom(At)).Length;
}

template <typename Cell>
static std::size_t loopLength(const LexTables &T, std::uint32_t State,
                              std::string_view Text) {
  const auto *Classes = static_cast<const unsigned char *>(T.ByteClass.data());
  const Cell *Row = static_cast<const Cell *>(T.Next.data()) +
                    std::size_t{State} * T.NumClasses;
  std::size_t Length = 0;
  while (Length != Text.size() &&
         Row[Classes[static_cast<unsigned char>(Text[Length])]] == State)
    ++Length;
  return Length;
}

/// Passes the bytes that leave \p State as it is. Unlike the steps of a scan,
/// these do not wait for each other.
std::size_t TableLexer::skipLoop(std::uint32_t State, std::size_t At) const {
  if (T.Next.width() == 1)
    return At + loopLength<std::uint8_t>(T, State, textFrom(At));
  return At + (T.Next.width() == 2
                   ? loopLength<std::uint16_t>(T, State, textFrom(At))
                   : loopLength<std::uint32_t>(T, State, textFrom(At)));
}

/// Whether the text from \p Begin to Pos is UTF-8. Most tokens are in a run of
/// ASCII that has been looked at.
bool TableLexer::isUTF8From(std::size_t Begin) {
  constexpr std::size_t MaxAhead = 1024;
  if (Pos <= ASCIIEnd)
    return true;
  std::string_view Rest = textFrom(Begin);
  ASCIIEnd = Begin + countASCII(Rest.substr(0, Pos - Begin + MaxAhead));
  return Pos <= ASCIIEnd || findMalformedUTF8(Rest.substr(0, Pos - Begin)) ==
                                std::string_view::npos;
}

inline Match TableLexer::scan(std::size_t Begin) {
  Match Longest{0, Begin};
  std::uint32_t State = startAt(Begin), LongestState = State;
  std::size_t At = Begin;
  while (At < Src.end() || (canGoOn(State) && has(At))) {
    std::uint32_t From = std::exchange(State, step(State, byteAt(At)));
    if (State == Dead)
      break;
    if (++At > FailedEnd && State == From)
      At = skipLoop(State, At);
    if (std::uint32_t Accept = T.Accept[State]) {
      Longest = {Accept, At};
      LongestState = State;
    } else if (At <= FailedEnd && At % MemoStride == 0 &&
               Failed.count(memoKey(State, At))) {
      break;
    }
  }
  if (At - Longest.End >= MemoStride) {
    Reread += At - Longest.End;
    rememberFailure(LongestState, Longest.End, At);
  }
  return Longest;
}

void TableLexer::rememberFailure(std::uint32_t State, std::size_t Begin,
                                 std::size_t End) {
  if (FailedEnd < Pos)
    Failed = decltype(Failed)();
  if (Failed.size() >= FailedLimit) {
    for (auto I = Failed.begin(); I != Failed.end();)
      I = *I < memoKey(0, Pos) ? Failed.erase(I) : std::next(I);
    FailedLimit = MinFailedLimit + 2 * Failed.size();
  }
  FailedEnd = std::max(FailedEnd, End);
  for (std::size_t At = Begin; At < End;) {
    State = step(State, byteAt(At++));
    if (At % MemoStride == 0)
      Failed.insert(memoKey(State, At));
  }
}

/// Returns the end of the token, or nothing if it is unclosed.
std::optional<std::size_t> TableLexer::runHook(std::uint32_t Index,
                                               std::size_t Matched) {
  std::size_t Length = 0;
  // A hook that runs into the end of what has been read may need more.
  do
    Length = Hook(Index, textFrom(Pos), Matched);
  while ((Length == 0 || Length >= Src.end() - Pos) && has(Src.end()));
  if (Length == 0)
    return std::nullopt;
  return Pos + std::min(Length, Src.end() - Pos);
}

/// Returns the end of the comment whose opener ends at \p At, if it has one.
std::optional<std::size_t> TableLexer::skipNested(std::uint32_t Index,
                                                  std::size_t At) {
  std::string_view Opener = T.Nested[2 * std::size_t{Index}];
  std::string_view Closer = T.Nested[2 * std::size_t{Index} + 1];
  for (std::size_t Depth = 1; Depth > 0;) {
    if (lookingAt(At, Closer)) {
      At += Closer.size();
      --Depth;
    } else if (lookingAt(At, Opener)) {
      At += Opener.size();
      ++Depth;
    } else if (!has(At++)) {
      return std::nullopt;
    }
  }
  return At;
}

void TableLexer::enter(LexerPlace Place) {
  // Once half of the switches are in dropped text, they go too.
  auto Middle =
      Switches.begin() + static_cast<std::ptrdiff_t>(Switches.size() / 2);
  if (Middle != Switches.end() && Middle->Offset < Src.origin())
    Switches.erase(Switches.begin(), Middle);
  Switches.push_back(Place);
  Mode = Stacks->top(Place.Stack);
}

void TableLexer::switchMode(std::uint32_t Change, std::size_t Begin) {
  ModeStack Stack = Stacks->after(Switches.back().Stack, Change);
  enter({static_cast<std::uint32_t>(Pos), Stack});
  if (Change >= FirstPush)
    Opened.push_back({Mode, Begin, Pos});
  else if (!Opened.empty())
    Opened.pop_back();
}

void TableLexer::restart(LexerPlace Place) {
  findStart();
  while (!Switches.empty() && Switches.back().Offset >= Place.Offset)
    Switches.pop_back();
  enter(Place);
  Reread = work() - Place.Offset;
  ASCIIEnd = Pos = Place.Offset;
}

ModeStack TableLexer::stackAt(std::uint32_t Offset) const {
  auto Later = std::partition_point(
      Switches.begin(), Switches.end(),
      [&](const LexerPlace &Switch) { return Switch.Offset <= Offset; });
  return std::prev(Later)->Stack;
}

/// Consumes a match. Returns nothing if it is skipped.
inline std::optional<Lexeme> TableLexer::apply(Match M) {
  std::uint32_t Rule = M.Accept - 1, Arg = T.RuleArg[Rule];
  auto Action = static_cast<LexAction>(T.RuleAction[Rule]);
  std::size_t Begin = Pos, Matched = M.End - Pos;

  std::optional<std::size_t> End = M.End;
  if (Action == LexAction::Nested)
    End = skipNested(Arg, M.End);
  else if (T.RuleHook[Rule] != 0 && Hook)
    End = runHook(T.RuleHook[Rule] - 1, Matched);
  if (!End)
    return takeInvalid(Src.end(),
                       Action == LexAction::Nested ? Flaw::UnclosedComment
                                                   : Flaw::Unclosed,
                       Matched);

  Pos = *End;
  if (std::uint32_t Change = T.RuleMode[Rule]; Change != StayInMode)
    switchMode(Change, Begin);
  if (Action == LexAction::Invalid)
    return makeInvalid(Begin, Pos, Flaw::Declared, std::size_t{Arg} + 1);
  if (T.StrictUTF8 && !isUTF8From(Begin))
    return makeInvalid(Begin, Pos, Flaw::Encoding);
  if (Action != LexAction::Token)
    return std::nullopt;
  return Lexeme{static_cast<std::uint32_t>(Begin),
                static_cast<std::uint32_t>(Pos - Begin),
                static_cast<TokenKind>(Arg), 0};
}

void TableLexer::findStart() {
  if (!First) {
    has(0); // Reads all of a byte-order mark.
    First = Pos = Src.start();
  }
}

Lexeme TableLexer::next() {
  findStart();
  Opened.clear();
  while (has(Pos)) {
    Match M = scan(Pos);
    if (!M.Accept)
      return recover();
    if (std::optional<Lexeme> L = apply(M))
      return *L;
  }
  return finish();
}

/// Ends the input. A mode that was opened since the last token and is still
/// open is a comment that the parser cannot see. One that a token opened is
/// left to the parser, which can insert its closer.
Lexeme TableLexer::finish() {
  auto Open = Opened.begin();
  if (Open != Opened.end() && canLeave(Open->Mode))
    return makeInvalid(Open->Begin, Pos, Flaw::Unclosed,
                       Open->End - Open->Begin);
  return {static_cast<std::uint32_t>(Pos), 0, EndKind, 0};
}

/// Whether \p Inner has a rule that pops it.
bool TableLexer::canLeave(std::uint32_t Inner) const {
  std::vector<bool> Seen(T.Accept.size());
  std::vector<std::uint32_t> Work = {T.ModeStart[Inner]};
  while (!Work.empty()) {
    std::size_t State = Work.back();
    Work.pop_back();
    if (T.Accept[State] && T.RuleMode[T.Accept[State] - 1] == PopMode)
      return true;
    for (std::size_t Class = 0; Class < T.NumClasses; ++Class)
      if (std::uint32_t To = T.Next[State * T.NumClasses + Class]; !Seen[To]) {
        Seen[To] = true;
        Work.push_back(To);
      }
  }
  return false;
}

/// Makes one lexeme of text that no rule matches. It covers what the DFA reads,
/// so no byte is read again. A state that loops on a blank is taken to be the
/// inside of a string or a comment.
Lexeme TableLexer::recover() {
  std::size_t At = Pos;
  for (std::uint32_t State = startAt(Pos); has(At); ++At) {
    State = step(State, byteAt(At));
    if (State == Dead)
      break;
    if (step(State, ' ') == State)
      return recoverString(State, At + 1);
  }
  return recoverStray(At);
}

/// Reads on from the state \p Body, over characters that do not belong there,
/// to the closer or to a line end that the string cannot hold.
Lexeme TableLexer::recoverString(std::uint32_t Body, std::size_t At) {
  std::size_t OpenerLength = At - Pos, Character = At;
  std::optional<std::size_t> Bad;
  for (std::uint32_t State = Body; has(At); ++At) {
    char Byte = byteAt(At);
    if (At >= Character + std::max<std::size_t>(lengthAt(Character), 1))
      Character = At;
    State = step(State, Byte);
    if (State == Dead) {
      Bad = Bad.value_or(Character);
      State = step(Body, Byte);
    }
    if (State == Dead && (Byte == '\n' || Byte == '\r'))
      break;
    if (State == Dead)
      State = Body;
    else if (T.Accept[State])
      return takeInvalid(At + 1, Flaw::BadCharacter, Bad.value_or(Pos) - Pos);
  }
  return takeInvalid(At, Flaw::Unclosed, OpenerLength);
}

/// Takes the whole characters before \p Reached, or at least one. A run of
/// malformed bytes is one mistake, and so is a word in which no token starts.
Lexeme TableLexer::recoverStray(std::size_t Reached) {
  auto IsLetter = [&](std::size_t At) {
    return (byteAt(At) | 0x20) >= 'a' && (byteAt(At) | 0x20) <= 'z';
  };
  std::size_t End = Pos + lengthAt(Pos);
  if (End == Pos) {
    do
      ++End;
    while (has(End) && lengthAt(End) == 0);
    return takeInvalid(End, Flaw::Encoding);
  }
  while (End < Reached && End + lengthAt(End) <= Reached)
    End += std::max<std::size_t>(lengthAt(End), 1);
  while (IsLetter(End - 1) && has(End) && IsLetter(End) && !scan(End).Accept)
    ++End;
  return takeInvalid(End, Flaw::Stray);
}

std::unique_ptr<Lexer> makeTableLexer(const LexTables &T, Source &Src,
                                      LexHook Hook) {
  return makeRestartableLexer(T, Src, Hook, std::make_shared<ModeStacks>());
}

std::unique_ptr<RestartableLexer>
makeRestartableLexer(const LexTables &T, Source &Src, LexHook Hook,
                     std::shared_ptr<ModeStacks> Stacks) {
  return std::make_unique<TableLexer>(T, Src, Hook, std::move(Stacks));
}

} // namespace llgen::detail
