//===- SourceSet.h - The files of one grammar -------------------*- C++ -*-===//

#ifndef LLGEN_GRAMMAR_SOURCESET_H
#define LLGEN_GRAMMAR_SOURCESET_H

#include "llgen/Runtime/Diagnostic.h"

#include <deque>

namespace llgen {

/// Gives several files one space of offsets, so that a Range says which file it
/// is in. The first file keeps its own offsets.
class SourceSet {
public:
  struct Member {
    Source Src;
    /// What is added to the file's own offsets.
    std::uint32_t Base;

    Range place(Range Own) const { return {Base + Own.Begin, Base + Own.End}; }
    /// Moves all the ranges of \p D from this file's offsets to the set's.
    Diagnostic place(Diagnostic D) const;
  };

  /// Returns false if the offsets would not fit.
  bool add(Source Src);

  std::size_t size() const { return Members.size(); }
  Member &operator[](std::size_t I) { return Members[I]; }

  /// Returns the file that \p D is about, and gives \p D that file's offsets.
  /// Notes about other files are dropped.
  const Source &locate(Diagnostic &D) const;

private:
  /// Trees refer to their sources, which therefore must not move.
  std::deque<Member> Members;
};

} // namespace llgen

#endif // LLGEN_GRAMMAR_SOURCESET_H
