//===- Facts.h - A grammar as sets of sentences about it --------*- C++ -*-===//

#ifndef LLGEN_LIB_DIFF_FACTS_H
#define LLGEN_LIB_DIFF_FACTS_H

#include "llgen/Tables/Compile.h"

#include <map>
#include <set>

namespace llgen::diff {

/// What to call each symbol, so that a renamed one reads the same on both
/// sides.
struct Names {
  explicit Names(const Grammar &G);

  IndexedVector<TerminalId, std::string> Terminals;
  IndexedVector<RuleId, std::string> Rules;
};

/// In the order of the report.
enum class Category {
  Start,
  Token,
  Lexer,
  Precedence,
  Cost,
  Rule,
  Code,
  First,
  Follow,
  Cell,
  Conflict
};

/// The pieces of one subject, such as a rule's alternatives, written without
/// layout or comments so that equal ones compare equal.
using Parts = std::set<std::string>;
using Subject = std::pair<Category, std::string>;
/// Equal sets of tokens are one object, as many rules can have one large
/// FOLLOW.
using Facts = std::map<Subject, std::shared_ptr<const Parts>>;

Facts collectFacts(const Compilation &C, const Names &Called);

/// Writes out what defines each symbol of a grammar.
class Definitions {
public:
  explicit Definitions(const Grammar &G);

  /// The alternatives of a rule.
  Parts of(RuleId R, const Names &Called) const;
  /// The patterns of a token, its base and its predicate.
  Parts of(TerminalId T, const Names &Called) const;

  /// The symbols of its own kind whose names are in a symbol's definition.
  std::vector<RuleId> namedIn(RuleId R) const;
  std::vector<TerminalId> namedIn(TerminalId T) const;

private:
  const Grammar &G;
  IndexedVector<TerminalId, Parts> Patterns;
};

} // namespace llgen::diff

#endif // LLGEN_LIB_DIFF_FACTS_H
