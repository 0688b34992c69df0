//===- RandomGrammar.h - Seeded grammars and inputs -------------*- C++ -*-===//

#ifndef LLGEN_UNITTESTS_SUPPORT_RANDOMGRAMMAR_H
#define LLGEN_UNITTESTS_SUPPORT_RANDOMGRAMMAR_H

#include "Support/CompileText.h"

namespace llgen {

/// SplitMix64, which gives the same numbers with every standard library.
class Random {
public:
  explicit Random(std::uint64_t Seed) : State(Seed) {}

  /// A number in [0, Bound).
  unsigned below(std::size_t Bound);
  bool oneIn(unsigned N) { return below(N) == 0; }

private:
  std::uint64_t State;
};

struct GrammarShape {
  /// Rules are named R0, R1, ..., and terminals are "a", "b", ...
  unsigned MaxRules = 4;
  unsigned NumTerminals = 6;
  /// Groups, options, loops and separated lists.
  bool EBNF = true;
  bool LeftRecursion = true;
  bool CommonPrefixes = true;
  /// %peek, and operators with precedence.
  bool Guards = false;
  /// `error`, %commit and %now.
  bool Directives = false;
  /// Modes, %more, %soft, %caseless, comments of each sort, and tokens that run
  /// into each other, even over a blank.
  bool Lexer = false;
  /// %not and guards that repeat, if there are Guards. Also %any, %except,
  /// %eof, labels on groups, `#Name`, and %expect for a rule.
  bool Shorthands = false;
  /// `%lookahead auto`, and with it lazy loops and, if there is LeftRecursion,
  /// rules that start one another. Such a grammar is often ambiguous.
  bool Auto = false;
  /// %without and %with.
  bool Bans = false;
  /// %adjacent.
  bool Gaps = false;
  /// If there is a Lexer: %layout, %implied, %join, %sameline and %newline, and
  /// gap tests in guards. A %newline makes a grammar fork.
  bool Lines = false;
  /// If there is a Lexer, one grammar in so many has %contextual.
  unsigned ContextualOdds = 0;

  /// A template, and `|=`.
  bool Templates = false;

  /// All that a grammar can say but Auto. A new directive joins this shape.
  static GrammarShape everything() {
    GrammarShape Shape{3, 3};
    Shape.Guards = Shape.Directives = Shape.Lexer = Shape.Shorthands = true;
    Shape.Templates = Shape.Bans = Shape.Gaps = Shape.Lines = true;
    Shape.ContextualOdds = 4;
    return Shape;
  }
};

/// The text of a grammar file, which may have errors and conflicts. Its last
/// section is %productions.
std::string randomGrammarText(Random &Rng, const GrammarShape &Shape = {});

struct RandomGrammar {
  std::string Text;
  std::unique_ptr<Compilation> Compiled;
};

/// Draws grammars until one compiles with no diagnostic. Having no conflict,
/// its parser accepts just the sentences that its rules derive.
RandomGrammar randomCleanGrammar(Random &Rng, const GrammarShape &Shape = {});

/// A sentence that the written rules derive within their bans. Returns nothing
/// if the walk through them is stuck, or grows much longer than \p Size.
std::optional<Sentence> randomSentence(const Grammar &G, Random &Rng,
                                       unsigned Size = 12);

/// \p Tokens with one token inserted, deleted or replaced.
Sentence damage(const Grammar &G, Random &Rng, Sentence Tokens);

} // namespace llgen

#endif // LLGEN_UNITTESTS_SUPPORT_RANDOMGRAMMAR_H
