//===- Automaton.cpp - Lexer rules to a minimal DFA -----------------------===//

#include "llgen/Lex/Automaton.h"

#include "Closers.h"
#include "Contextual.h"
#include "PatternParser.h"
#include "Recursion.h"

#include "llvm/ADT/SetVector.h"

using namespace llgen;
using namespace llgen::lex;
using namespace llvm;

void lex::reportTooLarge(const LexRule &Rule, size_t Limit, StringRef Parts,
                         Reporter &Report) {
  Report.error(
      "lexer-limit", Rule.Pattern.Where,
      "this pattern makes the lexer's automaton too large, at more than " +
          Twine(Limit) + " " + Parts +
          "; simplify it, or match it with a %hook");
}

SmallVector<unsigned, 2> DFA::rulesAt(StateId State) const {
  SmallVector<unsigned, 2> Rules;
  SmallSetVector<StateId, 4> Reached;
  Reached.insert(State);
  for (size_t I = 0; I != Reached.size(); ++I) {
    StateId At = Reached[I];
    if (isTest(At)) {
      Reached.insert(follow(At, TestEdge::Holds));
      Reached.insert(follow(At, TestEdge::Fails));
    } else if (Accept[At]) {
      Rules.push_back(Accept[At] - 1);
    }
  }
  return Rules;
}

/// By symbol, the first one that all states treat as they do that.
static std::vector<Symbol> findFirstAlike(const DFA &D) {
  std::vector<Symbol> First(D.NumSymbols), Before;
  for (StateId From = 0; From < D.size(); ++From) {
    Before = First;
    for (Symbol On = 0; On < D.NumSymbols; ++On)
      while (Before[First[On]] != Before[On] ||
             D.step(From, First[On]) != D.step(From, On))
        ++First[On];
  }
  // The edges of tests keep their places at the end.
  for (Symbol On = D.numLetters(); On < D.NumSymbols; ++On)
    First[On] = On;
  return First;
}

/// Takes over the transitions, with one class for all bytes that act alike.
static void mergeByteClasses(ByteDFA &Bytes, Automaton &A) {
  DFA &D = Bytes.Machine;
  std::vector<Symbol> First = findFirstAlike(D), Kept;
  for (Symbol On = 0; On < D.NumSymbols; ++On)
    if (First[On] == On)
      Kept.push_back(On);
  for (unsigned Byte = 0; Byte < A.ByteClass.size(); ++Byte)
    A.ByteClass[Byte] =
        lower_bound(Kept, First[Bytes.ByteClass[Byte]]) - Kept.begin();

  A.NumClasses = Kept.size();
  size_t Size = 0;
  for (StateId From = 0; From < D.size(); ++From)
    for (Symbol On : Kept)
      D.Next[Size++] = D.step(From, On);
  A.Next = std::move(D.Next);
  A.Next.resize(Size);
}

static void assemble(const Grammar &G, ByteDFA Bytes, Automaton &A) {
  A.HasTests = Bytes.Machine.HasTests;
  mergeByteClasses(Bytes, A);
  A.Accept = Bytes.Machine.Accept;
  ArrayRef<StateId> Starts = Bytes.Machine.Starts;
  size_t GroupSize = Starts.size() / (1 + A.Contextual.Terminals.size());
  for (size_t Row = 0; Row != GroupSize; ++Row)
    for (size_t I = Row + GroupSize; I < Starts.size(); I += GroupSize)
      A.Contextual.Starts.push_back(Starts[I]);
  A.ModeStart = Starts.take_front(GroupSize).vec();
  if (A.ModeStart.size() > G.Modes.size()) {
    A.InputStart = A.ModeStart.back();
    A.ModeStart.pop_back();
  }
}

/// Whether \p Text is one token \p T, if the right text follows it. A hook is
/// assumed to take all of it, and so is whatever follows a %more.
static bool lexesAs(const Grammar &G, const ByteDFA &Bytes, const Automaton &A,
                    StateId State, StringRef Text, TerminalId T) {
  StateId Longest = Dead;
  size_t Length = 0;
  for (size_t I = 0; I != Text.size(); ++I) {
    State = Bytes.step(State, Text[I]);
    if (Bytes.Machine.Accept[State]) {
      Longest = State;
      Length = I + 1;
    }
  }
  return any_of(Bytes.Machine.rulesAt(Longest), [&](unsigned Number) {
    const LexRule &Rule = G.LexRules[Number];
    if (Rule.More)
      return Longest != State;
    return Rule.What == LexRule::Kind::Token && Rule.Yields == T &&
           (A.hasCloser(Number) ? isClosedAtEnd(A, Number, Text, Length)
                                : Rule.Hook || Longest == State);
  });
}

/// Repair writes a %value into the source, so it must read back as its token.
static bool checkValues(const Grammar &G, ArrayRef<Pattern> Patterns,
                        const ByteDFA &Bytes, const Automaton &A,
                        Reporter &Report) {
  // The DFA cannot judge the text of a recursive rule. The writer checks that
  // when it uses it.
  std::vector<bool> HasRule(G.Terminals.size()), IsTrusted = HasRule;
  for (auto [Rule, Parsed] : zip(G.LexRules, Patterns))
    if (Rule.What == LexRule::Kind::Token) {
      HasRule[index(Rule.Yields)] = true;
      if (Parsed.Body->IsRecursive)
        IsTrusted[index(Rule.Yields)] = true;
    }

  bool AllHold = true;
  for (TerminalId Id : G.Terminals.ids()) {
    const Terminal &T = G.Terminals[Id];
    TerminalId Lexed = T.Predicate && T.Base ? *T.Base : Id;
    if (!T.Value || !HasRule[index(Lexed)] || IsTrusted[index(Lexed)])
      continue;
    auto Holds = [&](StateId Start) {
      return lexesAs(G, Bytes, A, Start, T.Value->Text, Lexed);
    };
    if (any_of(Bytes.Machine.Starts, Holds))
      continue;
    Report.error("bad-value", T.Value->Where,
                 "this text does not lex as one " +
                     G.Terminals[Lexed].spelling() + " token");
    AllHold = false;
  }
  return AllHold;
}

/// A grammar with no %skip skips runs of white space. Such a run is longer than
/// a token like "\n" that stands in it, so the parser never sees the token.
static void checkDefaultSkip(const Grammar &G, const ByteDFA &Bytes,
                             const Automaton &A, Reporter &Report) {
  // That rule comes last, and has no place in the file.
  if (G.LexRules.empty() || G.LexRules.back().What != LexRule::Kind::Skip ||
      G.LexRules.back().Pattern.Where.End != 0)
    return;
  const DFA &D = Bytes.Machine;
  auto IsSkipped = [&](const std::string &Text) {
    StateId State = D.Starts.front();
    for (char Byte : Text)
      State = Bytes.step(State, Byte);
    return D.Accept[D.afterFailing(State)] == G.LexRules.size();
  };
  for (TerminalId T : G.Terminals.ids()) {
    const std::string &Text = A.Sample[T];
    ArrayRef<TerminalId> Contextual = A.Contextual.Terminals;
    size_t Group = G.Terminals[T].IsContextual
                       ? 1 + (find(Contextual, T) - Contextual.begin())
                       : 0;
    StateId Start = D.Starts[Group * D.Starts.size() / (1 + Contextual.size())];
    if (lexesAs(G, Bytes, A, Start, Text, T) &&
        (IsSkipped(" " + Text) || IsSkipped(Text + "\n")))
      Report.warning("skipped-token", G.Terminals[T].Where,
                     G.Terminals[T].spelling() +
                         " is skipped where it stands next to other white "
                         "space; add a %skip for just the blanks to ignore, "
                         "such as %skip /[ \\t\\r]+/");
  }
}

static const LexRule &largestRule(const Grammar &G,
                                  ArrayRef<Pattern> Patterns) {
  const Pattern *Largest = std::max_element(
      Patterns.begin(), Patterns.end(), [](const Pattern &A, const Pattern &B) {
        return A.Body->Size < B.Body->Size;
      });
  return G.LexRules[Largest - Patterns.begin()];
}

std::optional<Automaton> llgen::buildAutomaton(const Grammar &G,
                                               Reporter &Report) {
  RegexPool Pool;
  std::optional<std::vector<Pattern>> Patterns = parsePatterns(G, Pool, Report);
  if (!Patterns || !checkContextual(G, *Patterns, Report))
    return std::nullopt;
  Alphabet Letters(Pool.sets());
  Automaton A;
  if (!buildClosers(G, *Patterns, Pool, Letters, A, Report))
    return std::nullopt;
  std::optional<DFA> Subsets = determinize(G, *Patterns, Pool, Letters, Report);
  if (!Subsets)
    return std::nullopt;

  DFA Characters = minimize(*Subsets);
  Subsets.reset();
  std::optional<ByteDFA> Bytes =
      encodeUTF8(Characters, Letters, largestRule(G, *Patterns), Report);
  if (!Bytes)
    return std::nullopt;

  if (!buildRecursion(G, *Patterns, Pool, A, Report))
    return std::nullopt;
  findSamples(G, *Patterns, Pool, Characters, Letters, A, Report);
  findContests(G, *Patterns, Characters, A, Report);
  checkDefaultSkip(G, *Bytes, A, Report);
  if (!checkValues(G, *Patterns, *Bytes, A, Report))
    return std::nullopt;
  assemble(G, std::move(*Bytes), A);
  return A;
}
