//===- Layout.h - What the grammar printer's halves share -------*- C++ -*-===//

#ifndef LLGEN_LIB_GRAMMAR_LAYOUT_H
#define LLGEN_LIB_GRAMMAR_LAYOUT_H

#include "llgen/Grammar/Print.h"
#include "llgen/Grammar/Spelling.h"

#include "llvm/ADT/ArrayRef.h"

namespace llgen::layout {

/// Pieces of text between which a line may break.
using Words = std::vector<std::string>;

inline constexpr std::size_t Width = 80;

/// Writes \p Text and a line end, from \p Column on. Further lines are indented
/// by \p Indent. The last line ends in the comments of \p After.
void fill(llvm::raw_ostream &OS, const Words &Text, std::size_t Column = 0,
          std::size_t Indent = 4, const CommentList &After = {});

/// Writes each comment on lines of its own.
void printComments(llvm::raw_ostream &OS, llvm::ArrayRef<std::string> Comments,
                   std::size_t Indent = 0);

/// Removes and returns the comments of the part at \p Where, so that a copy
/// which a pass has made of it does not repeat them.
Comments takeComments(Annotations &Notes, Range Where);

inline std::string braced(const Snippet &Code) {
  return "{" + withLineFeeds(Code.Text) + "}";
}
inline std::string angled(const Snippet &Code) {
  return "<" + withLineFeeds(Code.Text) + ">";
}

/// Writes all that comes before %productions.
void printDirectives(const Grammar &G, Annotations &Notes,
                     llvm::raw_ostream &OS);

} // namespace llgen::layout

#endif // LLGEN_LIB_GRAMMAR_LAYOUT_H
