//===- Needs.h - What a grammar's actions need kept -------------*- C++ -*-===//

#ifndef LLGEN_LIB_EMIT_CPP_NEEDS_H
#define LLGEN_LIB_EMIT_CPP_NEEDS_H

#include "Binding.h"

#include "llgen/Grammar/BNF.h"

#include "llvm/ADT/BitVector.h"

namespace llgen::cpp {

/// What the grammar's code asks of a rule.
struct RuleNeeds {
  /// `$$` is used before an alternative's last element, so it is made when the
  /// rule opens. Until it closes, it lies on a stack apart from its symbols.
  bool EarlyResult = false;
  bool TracksRange = false;
  /// Its range is pushed when it closes.
  bool KeepsRange = false;
};

struct CodeNeeds {
  IndexedVector<RuleId, RuleNeeds> Rules;
  /// By terminal, whether its tokens go on a stack. The log does not say where
  /// in a rule a token is, so that holds wherever it stands.
  llvm::BitVector Pushed;
  bool HasRanges = false, HasCommit = false;
  /// The most tokens that an action with `@$` has been moved past.
  unsigned MaxRangeBack = 0;
};

CodeNeeds findNeeds(const Grammar &G, const BNF &Lowered,
                    const BoundGrammar &Bound);

inline bool isToken(const Element &E) {
  return E.What == Element::Kind::Terminal;
}

/// The action that ends \p Alt, if one does.
const Element *lastAction(const Alternative &Alt);

/// The `$1` that an alternative of \p R takes its value from, if their types
/// turn out to be the same.
const Element *inheritedBy(const Alternative &Alt, RuleId R,
                           const TypeNumbers &Types);

} // namespace llgen::cpp

#endif // LLGEN_LIB_EMIT_CPP_NEEDS_H
