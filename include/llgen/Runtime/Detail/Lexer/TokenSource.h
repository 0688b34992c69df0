//===- TokenSource.h - What follows a match of the DFA ----------*- C++ -*-===//
//
// llgen has several scanners, because each earns its speed: the machine's, the
// fast path's tables, and generated code. A scanner only finds the longest
// match. What happens next is decided here for all of them: whether a trailing
// context holds, whether a recursive rule matches more, where a nested comment,
// a token with `\1` or a hook's token ends, which mode follows, and which
// tokens the lines stand for (LineRules.h).
//
// All that is carried from one match to the next is a LexState. It is a small
// value, so repair can save one and start lexing again from there.
//
//===----------------------------------------------------------------------===//

#ifndef LLGEN_RUNTIME_DETAIL_LEXER_TOKENSOURCE_H
#define LLGEN_RUNTIME_DETAIL_LEXER_TOKENSOURCE_H

#include "llgen/Runtime/Detail/Lexer/Closer.h"
#include "llgen/Runtime/Detail/Lexer/LineRules.h"

#include <memory>
#include <unordered_map>
#include <vector>

namespace llgen::detail {

/// Text that a lexer reads. Offsets count from the start of the whole input,
/// of which a part is held.
class LexInput {
public:
  explicit LexInput(std::string_view Whole = {}) : Held(Whole) {}
  virtual ~LexInput() = default;

  /// Whether there is a byte at \p At. Reads on if need be.
  bool has(std::size_t At) { return At < end() || readUpTo(At); }
  /// Whether reading on may have to wait for a person.
  bool mayWait() const { return MayWait; }
  std::size_t begin() const { return Origin; }
  std::size_t end() const { return Origin + Held.size(); }
  char operator[](std::size_t At) const { return Held[At - Origin]; }
  /// What is held from \p At on. It is good until more is read.
  std::string_view from(std::size_t At) const {
    return Held.substr(At - Origin);
  }

protected:
  /// Extends Held; returns false at the end of the input.
  virtual bool readMore() { return false; }

  std::string_view Held;
  std::size_t Origin = 0;
  bool MayWait = false;

private:
  bool readUpTo(std::size_t At);
};

/// All that decides how the text after a match is lexed. Equal states lex the
/// same text alike. A state belongs to the TokenSource that made it.
struct LexState {
  /// Names a stack of modes. Stack 0 has just the initial mode.
  std::uint32_t Modes = 0;
  /// Whether the patterns that start with `\A` apply.
  bool AtStart = false;
  LineState Lines = {};

  /// The state after some text that changes no mode.
  LexState pastStart() const { return {Modes, false, Lines}; }

  bool operator==(const LexState &Other) const {
    return Modes == Other.Modes && AtStart == Other.AtStart &&
           Lines == Other.Lines;
  }
  bool operator!=(const LexState &Other) const { return !(*this == Other); }
  bool operator<(const LexState &Other) const {
    return std::tie(Modes, AtStart, Lines) <
           std::tie(Other.Modes, Other.AtStart, Other.Lines);
  }
};

/// Looks for trailing contexts in one text. A context may be of any length, so
/// results are remembered to keep the total time linear.
class ContextFinder {
public:
  /// Whether the DFA, from \p State, matches some text that starts at \p At.
  bool finds(const LexTables &T, DFAState State, LexInput &In, std::size_t At);
  /// May forget the results for the text before \p Offset.
  void moveTo(std::size_t Offset) {
    if (KnownEnd && KnownEnd < Offset)
      forget();
  }
  void forget();
  /// How many bytes it has looked at.
  std::uint64_t work() const { return Work; }

private:
  /// By memoKey(). No offset lies past KnownEnd.
  std::unordered_map<std::uint64_t, bool> Known;
  std::size_t KnownEnd = 0;
  std::uint64_t Work = 0;
};

/// A lexer remembers what became of a scan only at multiples of this offset.
inline constexpr std::size_t MemoStride = 32;

inline std::uint64_t memoKey(DFAState State, std::size_t At) {
  return std::uint64_t{At} << 32 | State;
}

class RecursiveMatcher;

/// What the recursive rules match at one place.
struct RecursiveMatch {
  /// None if nothing matches.
  LexerRule Rule;
  std::size_t End = 0;
  /// How far some rule could still have matched.
  std::size_t Reach = 0;
  /// Whether the match holds only because the input ends there.
  bool NeedsEnd = false;
  /// Whether the matcher has run out of steps, so that nothing is known.
  bool IsTooCostly = false;

  /// Whether it wins against a match of the DFA that ends at \p OtherEnd.
  bool beats(const LexTables &T, LexerRule Other, std::size_t OtherEnd) const {
    if (Rule && Other.hasCloser() && Other.number() < Rule.number())
      return false;
    if (!Rule || !Other || End != OtherEnd)
      return Rule && (!Other || End > OtherEnd);
    return !T.Recursion.IsLiteral[Other.number()] &&
           Rule.number() < Other.number();
  }
};

class TokenSource {
public:
  TokenSource(const LexTables &Tables, LexHook Hooks)
      : T(Tables), Hook(Hooks), Lines(T.Lines) {}

  const LexTables &tables() const { return T; }
  /// Only for a lexer with LexTables::hasLineTokens().
  LineRules &lines() { return Lines; }

  LexState initial() const { return {0, T.InputStart != DeadState}; }
  std::uint32_t mode(LexState State) const {
    return hasPushed(State) ? Stacks[State.Modes].Mode : State.Modes;
  }
  /// Whether a pushed mode has yet to be popped.
  bool hasPushed(LexState State) const {
    return State.Modes >= T.ModeStart.size();
  }
  /// Where the DFA starts the next match.
  DFAState firstState(LexState State) const {
    return State.AtStart ? T.InputStart : T.ModeStart[mode(State)];
  }

  /// \name Contextual tokens. See ContextualTokens.cpp.
  /// @{
  /// Where the scan for the one numbered \p Contextual starts.
  DFAState firstState(LexState State, std::uint32_t Contextual) const;
  /// Those that can start with \p Byte.
  ContextualSet startedBy(LexState State, char Byte) const;
  /// Those that may beat \p Ordinary, which matches [\p Begin, \p End) or is
  /// none. This reads no further than that match.
  ContextualSet rivalsOf(LexState State, LexerRule Ordinary, LexInput &In,
                         std::size_t Begin, std::size_t End,
                         ContextFinder &Contexts) const;
  /// @}

  /// Makes the tests of a scan that is in \p State before the byte \p At, and
  /// returns the state in which it goes on. That is a test state only in the
  /// middle of a character. \p Note gets each test and whether it holds.
  template <typename Fn>
  DFAState passTests(DFAState State, LexInput &In, std::size_t At,
                     ContextFinder &Contexts, Fn Note) const {
    while (T.ruleAt(State).isTest() &&
           !(In.has(At) && T.step(State, In[At]) != DeadState)) {
      bool Holds =
          Contexts.finds(T, T.follow(State, TestEdge::Context), In, At) ==
          T.ruleAt(State).does(LexAction::TestFor);
      Note(State, Holds);
      State = T.follow(State, Holds ? TestEdge::Holds : TestEdge::Fails);
    }
    return State;
  }
  DFAState passTests(DFAState State, LexInput &In, std::size_t At,
                     ContextFinder &Contexts) const {
    return passTests(State, In, At, Contexts, [](DFAState, bool) {});
  }

  /// \name These need LexTables::hasRecursion().
  /// @{
  /// The longest match of a recursive rule at \p Begin.
  RecursiveMatch matchRecursive(LexState State, LexInput &In,
                                std::size_t Begin);
  /// Whether a recursive rule of any mode can start with \p Byte.
  bool startsRecursive(char Byte);
  RecursiveMatcher &matcher();
  /// @}

  /// The end of the text that \p Rule takes, of which the DFA has matched
  /// [\p Begin, \p End).
  MatchEnd finishMatch(LexerRule Rule, LexInput &In, std::size_t Begin,
                       std::size_t End) const {
    if (Rule.hasCloser())
      return Closer(T.Closers, Rule.number()).find(In, Begin, End);
    if (Rule.action() == LexAction::Nested)
      return skipNested(Rule, In, End);
    if (Hook && Rule.hook())
      return runHook(*Rule.hook(), In, Begin, End - Begin);
    return {End, true};
  }

  /// The state after a match of \p Rule, but for what lines() does to it.
  LexState after(LexState State, LexerRule Rule) {
    Rule.forEachChange([&](ModeChange Change) {
      State.Modes = changeModes(State.Modes, Change);
    });
    return State.pastStart();
  }

private:
  static MatchEnd skipNested(LexerRule Rule, LexInput &In, std::size_t At);
  MatchEnd runHook(std::uint32_t Number, LexInput &In, std::size_t Begin,
                   std::size_t Matched) const;
  std::uint32_t changeModes(std::uint32_t Stack, ModeChange Change);
  std::uint32_t push(std::uint32_t Stack, std::uint32_t Mode);

  struct ModeStack {
    std::uint32_t Mode = 0, Parent = 0, FirstChild = 0, NextSibling = 0;
  };

  const LexTables &T;
  LexHook Hook;
  LineRules Lines;
  /// The stacks met so far, as a trie, so that equal ones have equal numbers.
  /// Stack M has just mode M. It is empty until the mode changes.
  std::vector<ModeStack> Stacks;
  /// Made when it is first needed.
  std::shared_ptr<RecursiveMatcher> Matcher;
};

} // namespace llgen::detail

#endif // LLGEN_RUNTIME_DETAIL_LEXER_TOKENSOURCE_H
