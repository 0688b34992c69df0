//===- Pattern.h - Lexer rules as expressions -------------------*- C++ -*-===//

#ifndef LLGEN_LIB_FRONTEND_IMPORT_ANTLR_LEXER_PATTERN_H
#define LLGEN_LIB_FRONTEND_IMPORT_ANTLR_LEXER_PATTERN_H

#include "Characters.h"

#include <deque>

namespace llgen::import::antlr {

/// A node of a lexer rule. Nodes never change, and rewrites share them.
struct Pattern {
  enum class Kind { Set, Sequence, Choice, Repeat, Call, End };
  Kind What = Kind::Sequence;
  std::vector<const Pattern *> Operands;
  /// A Set matches its Items, whose union is Listed, or else all but those.
  std::vector<Item> Items;
  CharSet Listed;
  bool IsNegated = false;
  Repeat Times = Repeat::Once;
  bool IsLazy = false;
  /// For a Call, an index into PatternSet::Rules.
  unsigned Callee = 0;
  /// Of the tree with shared nodes written out, but not calls.
  std::size_t Size = 1, Height = 1;

  bool isEmpty() const { return What == Kind::Sequence && Operands.empty(); }
  bool isNever() const { return What == Kind::Choice && Operands.empty(); }
  bool isAny() const { return What == Kind::Set && Items.empty(); }
};

/// What holds of a pattern, together with the rules that it calls.
struct Facts {
  /// EOF counts as matching the empty string.
  bool MatchesEmpty = false;
  bool HasEnd = false, HasLazy = false;
  /// Whether the flag `i` would shorten a set, and whether it would change one.
  bool WantsFlag = false, BarsFlag = false;
};

struct NamedPattern {
  std::string Name;
  Range Where;
  const Pattern *Body = nullptr;
  Facts Known = {};
  bool IsRecursive = false;
  /// Whether a lexer rule names it as written.
  bool IsNamed = false;
};

/// Makes and owns the patterns of a lexer. Its constructors simplify.
class PatternSet {
public:
  /// Past these a pattern becomes never(), and IsTooLarge is set.
  static constexpr std::size_t MaxSize = 100000, MaxHeight = 300;

  const Pattern *set(std::vector<Item> Items, bool IsNegated = false);
  const Pattern *sequence(const std::vector<const Pattern *> &Operands);
  const Pattern *choice(const std::vector<const Pattern *> &Operands);
  const Pattern *repeat(const Pattern *Operand, Repeat Times,
                        bool IsLazy = false);
  const Pattern *call(unsigned Callee);
  const Pattern *end();
  const Pattern *never() { return choice({}); }

  /// Reads the Known of the rules that \p P calls.
  Facts factsOf(const Pattern *P) const;
  /// Fills in Known and IsRecursive of all rules.
  void analyse();

  /// The rules that \p P calls. If \p OnlyFirst, just those that it can call
  /// before it has read a character.
  std::vector<unsigned> callees(const Pattern *P, bool OnlyFirst = false) const;

  /// A deque, since rewriting a rule may add others.
  std::deque<NamedPattern> Rules;
  bool IsTooLarge = false;

private:
  const Pattern *add(Pattern P);

  std::deque<Pattern> Nodes;
};

/// Builds a pattern for each lexer rule of \p From, at the same index.
void buildPatterns(const Linked &From, PatternSet &Out, Reporter &Report);

/// Blames \p Rule and returns false if a pattern has been too large since the
/// last check.
bool checkSize(PatternSet &Patterns, Range Rule, Reporter &Report);

/// A Literal as a pattern.
const Pattern *buildLiteral(const Term &Literal, bool IgnoresCase,
                            PatternSet &Out, Reporter &Report);

} // namespace llgen::import::antlr

#endif // LLGEN_LIB_FRONTEND_IMPORT_ANTLR_LEXER_PATTERN_H
