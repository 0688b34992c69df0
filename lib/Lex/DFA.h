//===- DFA.h - The passes from expressions to a byte automaton --*- C++ -*-===//
//
// Patterns are made deterministic over characters, and only then spelt out in
// UTF-8. That keeps a class such as \p{L} one edge while states multiply.
//
//===----------------------------------------------------------------------===//

#ifndef LLGEN_LIB_LEX_DFA_H
#define LLGEN_LIB_LEX_DFA_H

#include "Regex.h"
#include "llgen/Lex/Automaton.h"
#include "llgen/Runtime/Detail/Lexer/LexTables.h"

#include "llvm/ADT/ArrayRef.h"
#include "llvm/ADT/SmallVector.h"

namespace llgen::lex {

using StateId = std::uint32_t;
/// A class of characters or of bytes that an automaton does not tell apart.
using Symbol = std::uint32_t;

inline constexpr StateId Dead = 0;

/// The most states times symbols that a DFA may have.
inline constexpr size_t MaxCells = 1 << 26;

using llgen::detail::NumTestEdges;
using llgen::detail::TestEdge;

/// The rules of tests, which are numbered after those of the grammar.
enum TestRule : unsigned { TestFor, TestAgainst, ContextEnd };

struct DFA {
  unsigned NumSymbols = 0;
  /// By state * NumSymbols + symbol.
  std::vector<StateId> Next;
  /// By state: 1 + the rule that matches there, or 0.
  std::vector<std::uint32_t> Accept;
  /// One for each mode and, if a pattern is anchored, one for the input's
  /// start. Contextual.h says what follows those.
  std::vector<StateId> Starts;
  /// How many rules the grammar has.
  unsigned NumRules = 0;
  /// If it has tests, the last symbols are their edges (see LexTables.h).
  bool HasTests = false;

  StateId size() const { return Accept.size(); }
  StateId step(StateId From, Symbol On) const {
    return Next[size_t{From} * NumSymbols + On];
  }

  /// How many symbols stand for input.
  unsigned numLetters() const {
    return NumSymbols - (HasTests ? NumTestEdges : 0);
  }
  std::uint32_t acceptOf(TestRule Rule) const { return 1 + NumRules + Rule; }
  bool isTest(StateId State) const {
    return Accept[State] == acceptOf(TestFor) ||
           Accept[State] == acceptOf(TestAgainst);
  }
  StateId follow(StateId Test, TestEdge Edge) const {
    return step(Test, numLetters() + static_cast<Symbol>(Edge));
  }
  StateId afterFailing(StateId State) const {
    while (isTest(State))
      State = follow(State, TestEdge::Fails);
    return State;
  }
  /// The rules that may match in \p State, however its tests come out.
  llvm::SmallVector<unsigned, 2> rulesAt(StateId State) const;
};

/// The coarsest partition of the characters that keeps some sets apart.
class Alphabet {
public:
  struct Run {
    /// The run ends where the next begins.
    Char First;
    Symbol Class;
  };

  explicit Alphabet(llvm::ArrayRef<const CharSet *> Sets);

  unsigned size() const { return NumSymbols; }
  llvm::ArrayRef<Run> runs() const { return Runs; }
  Symbol symbolOf(Char C) const { return Runs[runOf(C)].Class; }
  /// The symbols that make up one of the sets.
  std::vector<Symbol> symbolsOf(const CharSet &Set) const;

private:
  size_t runOf(Char C) const;
  void forEachRun(const CharSet &Set,
                  llvm::function_ref<void(size_t)> Visit) const;

  std::vector<Run> Runs;
  unsigned NumSymbols = 0;
};

/// Blames \p Rule for an automaton that needs more than \p Limit \p Parts.
void reportTooLarge(const LexRule &Rule, size_t Limit, llvm::StringRef Parts,
                    Reporter &Report);

/// Warns of rules that never match. Returns nothing if the DFA is too large.
std::optional<DFA> determinize(const Grammar &G,
                               llvm::ArrayRef<Pattern> Patterns,
                               const RegexPool &Pool, const Alphabet &Letters,
                               Reporter &Report);

/// Also drops unreachable states, and numbers the rest breadth first.
DFA minimize(const DFA &D);

struct ByteDFA {
  DFA Machine;
  std::array<Symbol, 256> ByteClass{};

  /// Takes it that the tests at \p From fail, unless it is inside a character.
  StateId step(StateId From, unsigned char Byte) const {
    StateId To = Machine.step(From, ByteClass[Byte]);
    return To != Dead
               ? To
               : Machine.step(Machine.afterFailing(From), ByteClass[Byte]);
  }
};

/// An automaton that reads as UTF-8 what \p D reads as characters. It is
/// minimal if \p D is. Returns nothing if it is too large, and blames \p
/// Suspect.
std::optional<ByteDFA> encodeUTF8(const DFA &D, const Alphabet &Letters,
                                  const LexRule &Suspect, Reporter &Report);

/// Fills in the samples of \p Out. Warns of a recursive rule that has none.
void findSamples(const Grammar &G, llvm::ArrayRef<Pattern> Patterns,
                 const RegexPool &Pool, const DFA &D, const Alphabet &Letters,
                 Automaton &Out, Reporter &Report);

} // namespace llgen::lex

#endif // LLGEN_LIB_LEX_DFA_H
