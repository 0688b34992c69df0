//===- Corners.h - How written rules start and end --------------*- C++ -*-===//

#ifndef LLGEN_LIB_TRANSFORM_CORNERS_H
#define LLGEN_LIB_TRANSFORM_CORNERS_H

#include "Factor.h"

#include "llvm/ADT/BitVector.h"

#include <map>

namespace llgen::transform {

/// What precedence has to know before there is a BNF to analyse. Each answer
/// is worked out when first asked for, so most grammars pay nothing.
class Corners {
public:
  explicit Corners(const Grammar &G) : G(G) {}

  /// The terminals that can start \p B.
  llvm::BitVector first(const Branch &B);
  /// The terminals that can start \p D after its first \p Skipped parts, or
  /// none if that much of it can be empty.
  llvm::BitVector firstAfter(const Sequence &D, std::size_t Skipped);
  llvm::BitVector first(const Sequence &D);
  /// The terminals that \p Set accepts.
  llvm::BitVector first(const PeekSet &Set);

  /// Whether a phrase of \p Outer can end with one of \p Inner, or is one.
  bool canEndWith(RuleId Outer, RuleId Inner);

private:
  struct Start {
    llvm::BitVector First;
    bool Nullable = false;
  };

  /// Each adds the terminals that start its argument, and returns whether that
  /// can be empty.
  bool addFirst(const Part &S, llvm::BitVector &First);
  bool addFirst(const Sequence &D, llvm::BitVector &First);
  bool addFirst(const Element &E, llvm::BitVector &First);
  bool addFirst(const std::vector<Alternative> &Choice, llvm::BitVector &First);

  const Start &startOf(RuleId R);
  llvm::BitVector findRightCorners(RuleId R) const;

  const Grammar &G;
  IndexedVector<RuleId, Start> Starts;
  std::map<RuleId, llvm::BitVector> RightCorners;
};

} // namespace llgen::transform

#endif // LLGEN_LIB_TRANSFORM_CORNERS_H
