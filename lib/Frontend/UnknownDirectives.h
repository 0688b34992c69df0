//===- UnknownDirectives.h - Words with % that mean nothing -----*- C++ -*-===//
//
// The parser has no rule for an unknown directive, so repair deletes or
// replaces it. That is right for a misspelling such as `%tokn`. For `%define
// api.pure` it only makes some other use of the operands, and leads to errors
// that the author has not made. So such a directive is blanked out, and the
// file is parsed again.
//
//===----------------------------------------------------------------------===//

#ifndef LLGEN_LIB_FRONTEND_UNKNOWNDIRECTIVES_H
#define LLGEN_LIB_FRONTEND_UNKNOWNDIRECTIVES_H

#include "llgen/Grammar/Reporter.h"
#include "llgen/Grammar/SourceSet.h"
#include "llgen/Runtime/Tree.h"

#include <optional>

namespace llgen::syntax {

class UnknownDirectives {
public:
  /// \p Root is the tree of \p File, which does not parse, or else null.
  UnknownDirectives(Node Root, const SourceSet::Member &File);

  /// The source with blanks for the directives that are no misspelling, if
  /// there are any. All offsets stay the same.
  std::optional<Source> blankOut() const;

  /// Each directive with its operands, in the file's own offsets.
  auto extents() const {
    return llvm::map_range(Uses, [](const Use &U) { return U.Extent; });
  }

  /// Reports each directive, in place of the earlier diagnostics in its extent.
  void report(Reporter &Report) const;

private:
  struct Use {
    Range Name;
    /// Ends at the end of the line, or before a semicolon or another directive.
    Range Extent;
    llvm::StringRef Nearest;
    bool IsMisspelling;
    bool IsInRule;
  };

  bool touches(Range Where) const;

  const SourceSet::Member &File;
  /// In source order.
  std::vector<Use> Uses;
};

} // namespace llgen::syntax

#endif // LLGEN_LIB_FRONTEND_UNKNOWNDIRECTIVES_H
