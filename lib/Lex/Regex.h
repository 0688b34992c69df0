//===- Regex.h - Regular expressions ----------------------------*- C++ -*-===//

#ifndef LLGEN_LIB_LEX_REGEX_H
#define LLGEN_LIB_LEX_REGEX_H

#include "CharSet.h"

#include <deque>
#include <map>

namespace llgen::lex {

/// A node of an expression. The uses of a fragment share its nodes.
struct Regex {
  enum class Kind { Set, Sequence, Choice, Repeat, Ahead, Call };
  static constexpr unsigned Unbounded = ~0u;

  Kind What = Kind::Sequence;
  /// For a Set, an index into RegexPool::sets().
  unsigned Set = 0;
  std::vector<const Regex *> Operands;
  /// For a Repeat, how often its one operand matches.
  unsigned Min = 0, Max = 0;
  /// For a Repeat, whether it would rather stop than match once more.
  bool IsLazy = false;
  /// For an Ahead, whether its one operand must not follow.
  bool IsNegated = false;
  /// For a Call, the fragment that is used within itself. It is null if that
  /// has an error.
  const Regex *Callee = nullptr;
  /// For `\1`, which is an empty Sequence, the group that it names.
  const Regex *Named = nullptr;
  /// Whether it is a Sequence that stands for a group which `\1` may name.
  bool IsGroup = false;

  /// A Call counts as not empty here.
  bool MatchesEmpty = false;
  /// Whether it has a Call, so that no DFA can match it.
  bool IsRecursive = false;
  bool HasReference = false;
  /// Whether it has a lazy repeat, and one that nothing need follow.
  bool HasLazy = false, EndsLazily = false;
  /// Whether it has trailing context, which nothing may follow.
  bool HasAhead = false;
  /// Whether some context is another test than that for the end of the input.
  bool ReadsAhead = false;
  /// The depth of the tree and, saturating, its size with repeats written out:
  /// what building an NFA from it costs.
  unsigned Height = 1;
  std::uint64_t Size = 1;
};

/// Makes and owns the nodes of all of a grammar's patterns.
class RegexPool {
public:
  const Regex *set(const CharSet &Members);
  const Regex *sequence(std::vector<const Regex *> Operands);
  const Regex *choice(std::vector<const Regex *> Operands);
  const Regex *repeat(const Regex *Operand, unsigned Min, unsigned Max,
                      bool IsLazy = false);
  const Regex *ahead(const Regex *Context, bool IsNegated);
  /// The caller sets the callee, once that is parsed.
  Regex *call();
  const Regex *group(const Regex *Contents);
  const Regex *reference(const Regex *Group);

  /// The distinct sets in use.
  const std::vector<const CharSet *> &sets() const { return Sets; }

private:
  Regex &make(Regex::Kind What, std::vector<const Regex *> Operands);

  std::deque<Regex> Nodes;
  std::map<CharSet, const Regex *> SetNodes;
  std::vector<const CharSet *> Sets;
};

/// The parts of a pattern with `\1`. The example is /<(\w+)>.*?<\/\1>/.
struct Delimited {
  /// `<`, `\w+` and `>`, which together are the opener.
  const Regex *Before, *Group, *After;
  /// `.*?`
  const Regex *Loop;
  /// `<\/` and `>`, on either side of the `\1`.
  const Regex *Lead, *Tail;
};

/// A lexer rule, parsed.
struct Pattern {
  /// What the lexer's DFA matches. With `\1`, that is only the opener.
  const Regex *Body = nullptr;
  std::optional<Delimited> Parts;
  /// Starts with `\A`: matches only at the start of the input.
  bool IsAnchored = false;
};

} // namespace llgen::lex

#endif // LLGEN_LIB_LEX_REGEX_H
