//===- Layout.h - What the grammar printer's halves share -------*- C++ -*-===//

#ifndef LLGEN_LIB_GRAMMAR_LAYOUT_H
#define LLGEN_LIB_GRAMMAR_LAYOUT_H

#include "llgen/Grammar/Print.h"
#include "llgen/Grammar/Spelling.h"

namespace llgen::layout {

/// Pieces of text between which a line may break.
using Words = std::vector<std::string>;

inline constexpr std::size_t Width = 80;

/// Writes \p Text and a line end, from \p Column on. Further lines are indented
/// by \p Indent.
void fill(llvm::raw_ostream &OS, const Words &Text, std::size_t Column = 0,
          std::size_t Indent = 4);

inline std::string braced(const Snippet &Code) {
  return "{" + withLineFeeds(Code.Text) + "}";
}
inline std::string angled(const Snippet &Code) {
  return "<" + withLineFeeds(Code.Text) + ">";
}

/// Writes all that comes before %productions.
void printDirectives(const Grammar &G, llvm::raw_ostream &OS);

} // namespace llgen::layout

#endif // LLGEN_LIB_GRAMMAR_LAYOUT_H
