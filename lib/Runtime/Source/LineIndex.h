//===- LineIndex.h - From offsets to lines and columns ----------*- C++ -*-===//

#ifndef LLGEN_LIB_RUNTIME_SOURCE_LINEINDEX_H
#define LLGEN_LIB_RUNTIME_SOURCE_LINEINDEX_H

#include "llgen/Runtime/Source.h"

namespace llgen::detail {

/// Indexes a stretch of a source as far as it is asked about. Each call is
/// given the stretch, which may have grown at its end.
class LineIndex {
public:
  LineIndex() : LineIndex(0, {}) {}
  /// For text that starts at offset \p Begin, which is at \p Where.
  LineIndex(std::uint32_t Begin, Position Where)
      : FirstLine(Where.Line), Frontier{Begin, Where.Column}, LineStarts{Begin},
        Milestones{Frontier} {}

  struct Stretch {
    std::string_view Text;
    /// Whether more of it may come.
    bool IsOpen;
  };

  std::uint32_t begin() const { return LineStarts.front(); }
  Position position(Stretch In, std::uint32_t Offset);
  Range lineAround(Stretch In, std::uint32_t Offset);

private:
  /// A place within a line whose column is known.
  struct Milestone {
    std::uint32_t Offset, Column;
  };

  bool advance(Stretch In);
  /// The place in LineStarts of the line that has \p Offset.
  std::size_t findLine(std::uint32_t Offset) const;

  std::uint32_t FirstLine;
  /// Where indexing goes on.
  Milestone Frontier;
  std::vector<std::uint32_t> LineStarts;
  std::vector<Milestone> Milestones;
};

} // namespace llgen::detail

#endif // LLGEN_LIB_RUNTIME_SOURCE_LINEINDEX_H
