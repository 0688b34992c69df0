//===- Causes.h - Errors whose cause can be named ---------------*- C++ -*-===//
//
// For most errors, the best message says what the parser expected. These are
// the ones where that would mislead. Each function looks at a machine that has
// refused a token, and serves the messages both with repair and without.
//
//===----------------------------------------------------------------------===//

#ifndef LLGEN_RUNTIME_DETAIL_MACHINE_CAUSES_H
#define LLGEN_RUNTIME_DETAIL_MACHINE_CAUSES_H

#include "llgen/Runtime/Detail/Machine/Machine.h"

namespace llgen::detail {

/// The message for a token that %nonassoc refuses, or else an empty one.
std::string describeChain(Machine &M);

/// The message for the gap before token \p Index, which is not as \p Wanted.
std::string describeGap(Machine &M, std::uint32_t Index, GapNeed Wanted);

/// A line that a merge has left, such as `<<<<<<< HEAD`.
struct ConflictMarker {
  /// Its tokens are [First, End).
  std::uint32_t First = 0, End = 0;
  /// With its line end.
  Range Line;
};

/// The diagnostic for the marker on \p Line, with no fix.
Diagnostic describeConflictMarker(const Source &Src, Range Line);

/// The marker that starts with token \p Index. None starts inside a string or a
/// comment, since no token does.
std::optional<ConflictMarker> conflictMarkerAt(Machine &M, std::uint32_t Index);
/// The other markers' lines that are in the last token of \p Marker. A quote in
/// its label may have started a string that runs over them.
std::vector<Range> hiddenConflictMarkers(Machine &M,
                                         const ConflictMarker &Marker);
/// The marker that the refused token is a part of.
std::optional<ConflictMarker> refusedConflictMarker(Machine &M);

/// A token at or just before the error that would fit as a computed token, but
/// fails its predicate. In C, `shape` is one in `shape s = 3;`.
struct Misfit {
  std::uint32_t Index = 0;
  TokenKind Wanted = EndKind;
  /// The token that the parser would then refuse, or Unrefused if there is none
  /// nearby.
  std::uint32_t Reach = 0;
  static constexpr std::uint32_t Unrefused = ~0U;

  /// The note for a diagnostic that points elsewhere.
  Note note(Machine &M) const;
};

/// The misfit that would carry the parser furthest.
std::optional<Misfit> findMisfit(Machine &M);

} // namespace llgen::detail

#endif // LLGEN_RUNTIME_DETAIL_MACHINE_CAUSES_H
