//===- Sets.h - Nullable, FIRST, FOLLOW and predict sets --------*- C++ -*-===//

#ifndef LLGEN_ANALYSIS_SETS_H
#define LLGEN_ANALYSIS_SETS_H

#include "llgen/Grammar/BNF.h"

#include "llvm/ADT/ArrayRef.h"
#include "llvm/ADT/BitVector.h"

namespace llgen {

/// Each BitVector is indexed by terminal.
struct Sets {
  std::size_t NumTerminals = 0;
  IndexedVector<NonterminalId, bool> Nullable;
  /// Whether it can be empty with no %eof, and so before any token.
  IndexedVector<NonterminalId, bool> Skippable;
  /// Whether a start rule leads to it. Only such rules add to Follow.
  IndexedVector<NonterminalId, bool> Reachable;
  IndexedVector<NonterminalId, llvm::BitVector> First, Follow;
  /// Pairs of a soft keyword or a computed token, and its base.
  std::vector<std::pair<TerminalId, TerminalId>> Refinements;

  bool isNullable(const Item &I) const {
    return I.isNonterminal() ? Nullable[I.nonterminal()] : !I.isTerminal();
  }
  bool isNullable(const Production &P) const {
    return llvm::all_of(P.Items, [&](const Item &I) { return isNullable(I); });
  }
  bool isSkippable(const Item &I) const {
    return I.isNonterminal() ? Skippable[I.nonterminal()] : !I.isTerminal();
  }
  bool isSkippable(const Production &P) const {
    return !P.IsEof &&
           llvm::all_of(P.Items, [&](const Item &I) { return isSkippable(I); });
  }
};

Sets computeSets(const Grammar &G, const BNF &B);

/// The terminals that can start \p P.
llvm::BitVector firstOf(const Sets &S, const Production &P);
/// The same and, if \p P can be empty, those that can follow it. Only the end
/// of input can follow an %eof.
llvm::BitVector predictOf(const Sets &S, const Production &P);
/// Whether predictOf() has \p T.
bool predicts(const Sets &S, TerminalId T, const Production &P);

llvm::BitVector tokenSet(const Sets &S, llvm::ArrayRef<TerminalId> Tokens);
std::vector<TerminalId> tokenList(const llvm::BitVector &Tokens);
/// The soft keywords and computed tokens that stand for one of \p Bases.
llvm::BitVector refinementsOf(const Sets &S, const llvm::BitVector &Bases);
llvm::BitVector withRefinements(const Sets &S, llvm::BitVector Tokens);
/// The terminals that one position of a %peek admits, refinements included.
llvm::BitVector peekTokens(const Sets &S, const PeekSet &Set);
/// The next tokens on which \p When may hold.
llvm::BitVector admittedTokens(const Sets &S, const Guard &When);

} // namespace llgen

#endif // LLGEN_ANALYSIS_SETS_H
