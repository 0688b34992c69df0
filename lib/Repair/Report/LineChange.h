//===- LineChange.h - What an edit does to lines ----------------*- C++ -*-===//

#ifndef LLGEN_LIB_REPAIR_REPORT_LINECHANGE_H
#define LLGEN_LIB_REPAIR_REPORT_LINECHANGE_H

#include "llgen/Runtime/Detail/Machine/Machine.h"

namespace llgen::detail {

/// An edit, taken apart into the tokens with text that it deletes and inserts,
/// and what it does to the lines. Messages never name a line token.
class LineChange {
public:
  LineChange(Machine &Stuck, const Edit &Change);

  /// The deleted tokens that have text.
  std::vector<std::uint32_t> Deleted;
  /// By inserted token, whether it is a line token.
  std::vector<bool> IsLine;
  std::size_t NumInserted = 0;

  /// Whether it changes only blanks and line ends.
  bool isOfGap() const { return Deleted.empty() && !NumInserted; }
  bool breaksLine() const { return NumLineEnds > 0; }
  bool joinsLines() const { return NumLineEnds < 0; }

  /// \name These are for an edit that isOfGap().
  /// @{
  const char *code() const;
  Range place() const;
  std::string fault() const;
  std::string advice() const;
  /// @}

private:
  std::string next() const;

  Machine &M;
  const Edit &E;
  /// The first token after the edit that has text, if it has been read.
  std::uint32_t Next;
  /// By how many it changes the line ends, and the open levels.
  int NumLineEnds = 0, NumLevels = 0;
  bool AddsIndent = false, DropsIndent = false;
};

} // namespace llgen::detail

#endif // LLGEN_LIB_REPAIR_REPORT_LINECHANGE_H
