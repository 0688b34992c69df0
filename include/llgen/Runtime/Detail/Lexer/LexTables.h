//===- LexTables.h - A lexer as the runtime reads it ------------*- C++ -*-===//
//
// Trailing context is part of the DFA. Where a match depends on what follows,
// as after the dot of /\d+\.(?!\.)/, the DFA is in a test state. Such a state
// has three edges that read nothing: to the first state of the context, and to
// the states in which the scan goes on if the test holds and if it fails. It
// accepts a rule that is not plain and takes no byte, so every scanner stops
// there and asks the TokenSource.
//
// The one exception is a test state in the middle of a UTF-8 sequence. It takes
// the bytes that go on with the sequence, and tests only if that breaks off.
//
//===----------------------------------------------------------------------===//

#ifndef LLGEN_RUNTIME_DETAIL_LEXER_LEXTABLES_H
#define LLGEN_RUNTIME_DETAIL_LEXER_LEXTABLES_H

#include "llgen/Runtime/Detail/Packed.h"
#include "llgen/Runtime/Token.h"

#include <optional>
#include <string_view>

namespace llgen::detail {

using DFAState = std::uint32_t;
/// The state from which no match ends.
inline constexpr DFAState DeadState = 0;

/// What a lexer rule does with the text that it matches.
enum class LexAction : std::uint8_t {
  Token,   ///< Yields a terminal.
  Skip,    ///< Drops it.
  Invalid, ///< Yields InvalidKind, with one of LexTables::Messages.
  Nested,  ///< Skips a comment, whose delimiters are in LexTables::Nested.
  More,    ///< Makes it the start of the next match.
  // A lexer with tests has these three rules after those of its grammar.
  TestFor,     ///< Holds if the context matches.
  TestAgainst, ///< Holds if it does not.
  ContextEnd,  ///< The context has matched.
};

/// The edges of a test state. They are the last three classes of the DFA.
enum class TestEdge : std::uint8_t { Context, Holds, Fails };
inline constexpr std::uint32_t NumTestEdges = 3;

/// One thing that a lexer rule does to the stack of modes.
struct ModeChange {
  enum Kind : std::uint8_t { Stay, Pop, Push, Switch };
  Kind Does = Stay;
  std::uint32_t Mode = 0;

  static ModeChange decode(std::uint32_t Word) {
    if (Word < Push)
      return {static_cast<Kind>(Word), 0};
    return {Word % 2 ? Switch : Push, Word / 2 - 1};
  }
  std::uint32_t encode() const { return Does + 2 * Mode; }
};

/// A node of the automaton for recursive rules.
struct RecursionNode {
  enum Kind : std::uint8_t {
    Read,     ///< Takes a character of the set Arg.
    Fork,     ///< Goes on at Next and, with a lower rank, at Arg.
    LazyFork, ///< The same, for a lazy quantifier.
    Call,     ///< Runs the fragment that starts at Arg.
    Return,   ///< Ends a fragment.
    AtEnd,    ///< Holds at the end of the input.
    Accept,
  };
  Kind Does;
  std::uint32_t Rule, Next, Arg;
};

/// The rules that use a recursive fragment. They are no part of the DFA, and
/// RecursiveMatcher runs them. All is empty if there are none.
struct RecursionTables {
  /// The four fields of each RecursionNode.
  Packed Nodes;
  /// By set, the code points at which membership changes.
  PackedLists Sets;
  /// By mode, and last for the input's start, the first node of each rule.
  PackedLists Starts;
  /// By lexer rule, whether it is a literal, and so wins ties.
  Packed IsLiteral;

  /// Stands in Sets for any byte that is not part of a UTF-8 sequence.
  static constexpr std::uint32_t Malformed = 0x110000;

  RecursionNode node(std::uint32_t Number) const {
    std::size_t At = 4 * std::size_t{Number};
    return {static_cast<RecursionNode::Kind>(Nodes[At]), Nodes[At + 1],
            Nodes[At + 2], Nodes[At + 3]};
  }
};

/// What a token means for the line ends after it.
struct LineEffect {
  /// What %implied puts at a line end that comes next, or EndKind.
  TokenKind Implies = EndKind;
  /// Whether it is an opener or a closer of %suspend.
  bool Opens = false, Closes = false;

  static LineEffect decode(std::uint32_t Word) {
    return {static_cast<TokenKind>(Word >> 2), bool(Word & 1), bool(Word & 2)};
  }
  std::uint32_t encode() const {
    return std::uint32_t{Implies} << 2 | (Closes ? 2U : 0U) | (Opens ? 1U : 0U);
  }
};

/// %layout and %implied, which LineRules.h explains.
struct LineTables {
  /// These are EndKind without %layout.
  TokenKind Newline = EndKind, Indent = EndKind, Dedent = EndKind;
  /// By terminal, its LineEffect. It is empty if there is neither directive.
  Packed Effects;

  bool hasLayout() const { return Newline != EndKind; }
  bool isLayout(TokenKind Kind) const {
    return hasLayout() && (Kind == Newline || Kind == Indent || Kind == Dedent);
  }
  LineEffect effectOf(TokenKind Kind) const {
    return LineEffect::decode(Effects[Kind]);
  }
};

/// A set of contextual tokens, each by its place in
/// ContextualTables::Terminals.
using ContextualSet = std::uint64_t;
inline constexpr std::uint32_t MaxContextual = 64;

constexpr ContextualSet onlyContextual(std::uint32_t Number) {
  return ContextualSet{1} << Number;
}

template <typename Fn> void forEachContextual(ContextualSet Set, Fn Visit) {
  for (std::uint32_t Number = 0; Set; ++Number, Set >>= 1)
    if (Set & 1)
      Visit(Number);
}

/// The tokens of %contextual. The scans from LexTables::ModeStart never match
/// them. All is empty if there are none.
struct ContextualTables {
  Packed Terminals;
  /// For each mode and then for the input's start, where the scan for each of
  /// those terminals begins.
  Packed Starts;
  /// By rule, whether a contextual token may beat a match of it.
  Packed RuleContested;
  /// By rule, a number that is lower for the rule that wins a tie.
  Packed RuleRanks;

  std::uint32_t size() const { return Terminals.size(); }
  TokenKind terminal(std::uint32_t Number) const {
    return static_cast<TokenKind>(Terminals[Number]);
  }
  /// The set of just \p Kind, or the empty one if that is not contextual.
  ContextualSet setOf(TokenKind Kind) const {
    for (std::uint32_t Number = 0; Number != size(); ++Number)
      if (terminal(Number) == Kind)
        return onlyContextual(Number);
    return 0;
  }
};

/// What ends the matches of the rules with `\1`. Closer.h says how to read it.
/// All is empty if there are none.
struct CloserTables {
  /// By lexer rule, a DFA of its own, or nothing.
  PackedLists Automata;
  /// By lexer rule and Closer::Text.
  PackedStrings Texts;
};

/// Where a match ends that goes on after the DFA has stopped.
struct MatchEnd {
  std::size_t Offset;
  /// If not, Offset is the end of the text that lacks a closer.
  bool IsClosed;
};

class LexerRule;

/// A minimal DFA over byte classes, and the rules that it accepts.
struct LexTables {
  std::uint32_t NumClasses = 0;
  /// Where the scan at Source::start() begins if a pattern has `\A`, or else 0.
  DFAState InputStart = DeadState;
  /// Whether bytes that are not UTF-8 are an error. The DFA does not check.
  bool StrictUTF8 = false;
  /// By byte.
  Packed ByteClass;
  /// By state * NumClasses + class.
  Packed Next;
  /// By state: 1 + the rule that matches there, or 0.
  Packed Accept;
  /// By mode; mode 0 is the initial one.
  Packed ModeStart;
  /// By rule; LexerRule reads them. A hook is stored as 1 + its number, and
  /// the built-in one of a rule with `\1` as 1.
  Packed RuleAction, RuleArg, RuleMode, RuleHook;
  /// By rule, the changes of mode after that in RuleMode. It is empty if no
  /// rule makes several.
  PackedLists RuleLaterModes;
  /// By rule, whether it has %join. It is empty if none has.
  Packed RuleJoins;
  PackedStrings RuleSample;
  /// By rule, the name that its %skip gives it. It is empty if none has one.
  PackedStrings RuleSkipNames;
  /// The texts of %invalid, and the opener and closer of each %nested.
  PackedStrings Messages, Nested;
  RecursionTables Recursion;
  ContextualTables Contextual;
  LineTables Lines;
  CloserTables Closers;

  DFAState step(DFAState State, char Byte) const {
    return Next[std::size_t{State} * NumClasses +
                ByteClass[static_cast<unsigned char>(Byte)]];
  }
  DFAState step(DFAState State, std::string_view Text) const {
    for (std::size_t I = 0; State != DeadState && I != Text.size(); ++I)
      State = step(State, Text[I]);
    return State;
  }

  std::uint32_t numRules() const { return RuleAction.size(); }
  LexerRule rule(std::uint32_t Number) const;
  /// The rule whose match ends in \p State, if there is one.
  LexerRule ruleAt(DFAState State) const;

  bool hasRecursion() const { return Recursion.Nodes.size() != 0; }
  bool hasLineTokens() const { return Lines.Effects.size() != 0; }
  bool hasContextual() const { return Contextual.size() != 0; }
  /// Whether a contextual \p Rule that matches up to \p End beats a match of
  /// \p Other from the same place. Either rule may be none.
  bool beats(LexerRule Rule, std::size_t End, LexerRule Other,
             std::size_t OtherEnd) const;
  bool hasTests() const;
  DFAState follow(DFAState Test, TestEdge Edge) const {
    return Next[(std::size_t{Test} + 1) * NumClasses - NumTestEdges +
                static_cast<std::size_t>(Edge)];
  }
  /// Where the DFA goes from \p State, reading nothing, if every test fails.
  DFAState afterFailing(DFAState State) const;
};

/// A view of one lexer rule, or of none. Only the tests that return bool may be
/// used on none, and they are false.
class LexerRule {
public:
  LexerRule() = default;
  LexerRule(const LexTables &Tables, std::uint32_t Accepted)
      : T(&Tables), Accept(Accepted) {}

  explicit operator bool() const { return Accept != 0; }
  std::uint32_t number() const { return Accept - 1; }

  LexAction action() const {
    return static_cast<LexAction>(T->RuleAction[number()]);
  }
  bool does(LexAction Action) const { return Accept && action() == Action; }
  bool yields(TokenKind Kind) const {
    return does(LexAction::Token) && terminal() == Kind;
  }
  bool isTest() const {
    return does(LexAction::TestFor) || does(LexAction::TestAgainst);
  }
  /// Whether the rule takes just what the DFA matched, leaves the modes alone,
  /// and joins no lines.
  bool isSimple() const {
    return Accept && action() < LexAction::Nested && !T->RuleHook[number()] &&
           !changesMode() && !joins();
  }
  /// Whether a scanner can do without the TokenSource.
  bool isPlain() const { return isSimple() && !isContested(); }
  /// Whether a contextual token may beat it.
  bool isContested() const {
    return Accept && Accept <= T->Contextual.RuleContested.size() &&
           T->Contextual.RuleContested[number()];
  }
  /// Whether the line ends in its text do not count.
  bool joins() const {
    return Accept && T->RuleJoins.size() && T->RuleJoins[number()];
  }
  bool onlyDoes(LexAction Action) const { return does(Action) && isPlain(); }
  /// The terminal that it yields if it does nothing else, or InvalidKind.
  TokenKind plainTerminal() const {
    return onlyDoes(LexAction::Token) ? terminal() : InvalidKind;
  }

  TokenKind terminal() const { return static_cast<TokenKind>(arg()); }
  /// For LexAction::Invalid, an index into LexTables::Messages.
  std::uint32_t message() const { return arg(); }
  std::string_view opener() const { return T->Nested[2 * std::size_t{arg()}]; }
  std::string_view closer() const {
    return T->Nested[2 * std::size_t{arg()} + 1];
  }
  bool changesMode() const { return Accept && T->RuleMode[number()]; }
  /// Calls \p Visit with each ModeChange, in order.
  template <typename Fn> void forEachChange(Fn Visit) const {
    if (!changesMode())
      return;
    Visit(ModeChange::decode(T->RuleMode[number()]));
    if (const PackedLists &Later = T->RuleLaterModes; Later.size())
      for (auto I = Later.begin(number()); I != Later.end(number()); ++I)
        Visit(ModeChange::decode(Later.Items[I]));
  }
  /// The grammar's hook that decides the length of a match.
  std::optional<std::uint32_t> hook() const {
    std::uint32_t Word = T->RuleHook[number()];
    return Word && !hasCloser() ? std::optional(Word - 1) : std::nullopt;
  }
  /// Whether its pattern has `\1`, so that the DFA matches only an opener.
  bool hasCloser() const {
    if (!Accept || !T->RuleHook[number()])
      return false;
    const PackedLists &Own = T->Closers.Automata;
    return Own.size() && Own.begin(number()) != Own.end(number());
  }
  /// A short text that it matches. It is empty if none is known, and also if it
  /// would only repeat Tables::TerminalText.
  std::string_view sample() const { return T->RuleSample[number()]; }
  /// The `doc` of `%skip doc /.../`, or empty.
  std::string_view skipName() const {
    return number() < T->RuleSkipNames.size() ? T->RuleSkipNames[number()] : "";
  }

private:
  std::uint32_t arg() const { return T->RuleArg[number()]; }

  const LexTables *T = nullptr;
  std::uint32_t Accept = 0;
};

inline LexerRule LexTables::rule(std::uint32_t Number) const {
  return {*this, Number + 1};
}
inline LexerRule LexTables::ruleAt(DFAState State) const {
  return {*this, Accept[State]};
}
inline bool LexTables::beats(LexerRule Rule, std::size_t End, LexerRule Other,
                             std::size_t OtherEnd) const {
  if (!Rule || !Other || End != OtherEnd)
    return Rule && (!Other || End > OtherEnd);
  return Contextual.RuleRanks[Rule.number()] <
         Contextual.RuleRanks[Other.number()];
}

inline bool LexTables::hasTests() const {
  return numRules() && rule(numRules() - 1).does(LexAction::ContextEnd);
}
inline DFAState LexTables::afterFailing(DFAState State) const {
  while (ruleAt(State).isTest())
    State = follow(State, TestEdge::Fails);
  return State;
}

/// Runs hook \p Hook on the input from a match's first byte, of which the DFA
/// matched \p Matched bytes. Returns the token's length, or 0 if it is
/// unclosed.
using LexHook = std::size_t (*)(std::uint32_t Hook, std::string_view Rest,
                                std::size_t Matched);

} // namespace llgen::detail

#endif // LLGEN_RUNTIME_DETAIL_LEXER_LEXTABLES_H
