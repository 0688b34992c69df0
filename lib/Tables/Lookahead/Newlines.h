//===- Newlines.h - Lookahead and %newline ----------------------*- C++ -*-===//
//
// With `Semicolon ::= ";" | %newline`, anything that starts a statement can
// follow an expression. By the plain FOLLOW sets, no automaton could tell
// whether the `(` of `f(x)` calls `f` or starts the next statement.
//
// But the fast path passes a %newline only before a token that no stack takes
// otherwise, and it can test a token for that. So an automaton reads every
// other token as if %newline always failed. Such a token gets a column of its
// own, in which only the sides that come to a %newline are alive.
//
//===----------------------------------------------------------------------===//

#ifndef LLGEN_LIB_TABLES_LOOKAHEAD_NEWLINES_H
#define LLGEN_LIB_TABLES_LOOKAHEAD_NEWLINES_H

#include "Outline.h"

namespace llgen::lookahead {

/// FIRST and FOLLOW, where a %newline counts as a terminal of its own.
class Newlines {
public:
  Newlines(const Compilation &C, const Outline &Program);

  /// Whether the grammar has a %newline.
  bool exist() const { return !Firsts.empty(); }
  /// The terminals that can follow \p N with no %newline between.
  const llvm::BitVector &follow(NonterminalId N) const {
    return exist() ? Follows[N] : C.Analysis.Follow[N];
  }

  /// \name These need exist().
  /// @{
  bool mayFollow(NonterminalId N) const { return Followed[index(N)]; }
  enum class Reach { No, Yes, IfAfterEnd };
  /// Whether the symbols from \p At on can pass a %newline before any token.
  Reach reachedFrom(Address At) const;
  /// @}

private:
  /// Adds to \p First what can start the symbols from \p At on. \p Ahead is
  /// what may come next, and is cut down to that before which they can be
  /// empty.
  void scan(Address At, llvm::BitVector &First, llvm::BitVector &Ahead) const;
  llvm::BitVector allowedBy(const Outline::Way &W) const;
  void findFirsts();
  void findFollows();

  const Compilation &C;
  const Outline &Program;
  /// The bit that stands for %newline, after those of the terminals.
  const unsigned Newline;
  /// Empties has what may come next where a nonterminal is empty.
  IndexedVector<NonterminalId, llvm::BitVector> Firsts, Empties, Follows;
  llvm::BitVector Followed;
};

} // namespace llgen::lookahead

#endif // LLGEN_LIB_TABLES_LOOKAHEAD_NEWLINES_H
