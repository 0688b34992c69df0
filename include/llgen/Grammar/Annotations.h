//===- Annotations.h - What a Grammar does not hold -------------*- C++ -*-===//

#ifndef LLGEN_GRAMMAR_ANNOTATIONS_H
#define LLGEN_GRAMMAR_ANNOTATIONS_H

#include <cstdint>
#include <map>
#include <string>
#include <vector>

namespace llgen {

/// Whole comments, with their delimiters. An empty one is a blank line.
using CommentList = std::vector<std::string>;

/// The comments of a rule, an alternative or a pattern.
struct Comments {
  CommentList Above;
  /// The first goes at the end of the line, and the others below it.
  CommentList After;

  bool empty() const { return Above.empty() && After.empty(); }
};

/// What the author wrote, and the printer keeps, that means nothing to llgen.
/// The parts of a Grammar are known here by the offsets at which they start.
struct Annotations {
  /// The comments at the top and at the end of the file.
  CommentList Header, Footer;
  std::map<std::uint32_t, Comments> Attached;
  /// The uses of a named token that are written as its literal, with its text.
  std::map<std::uint32_t, std::string> Literals;
};

} // namespace llgen

#endif // LLGEN_GRAMMAR_ANNOTATIONS_H
