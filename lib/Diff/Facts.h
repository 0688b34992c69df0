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

/// Parts have no order, and hold no layout, comment or position.
using Parts = std::set<std::string>;
using Subject = std::pair<Category, std::string>;
/// Equal sets of tokens are one object, as many rules can have one large
/// FOLLOW.
using Facts = std::map<Subject, std::shared_ptr<const Parts>>;

Facts collectFacts(const Compilation &C, const Names &Called);

/// The alternatives of a rule, and the patterns of a token.
Parts definitionOf(const Grammar &G, const Names &Called, RuleId R);
Parts definitionOf(const Grammar &G, const Names &Called, TerminalId T);

} // namespace llgen::diff

#endif // LLGEN_LIB_DIFF_FACTS_H
