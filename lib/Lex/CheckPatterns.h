//===- CheckPatterns.h - Patterns that may be misread -----------*- C++ -*-===//
//
// Some text is a valid pattern both here and in flex, PCRE or ANTLR, but with
// another meaning: `"+"` is a plus sign in flex, and here a run of quotes. Each
// check looks for a form that is idiomatic there and that hardly anyone would
// write with llgen's meaning in mind.
//
//===----------------------------------------------------------------------===//

#ifndef LLGEN_LIB_LEX_CHECKPATTERNS_H
#define LLGEN_LIB_LEX_CHECKPATTERNS_H

#include "CharSet.h"
#include "llgen/Grammar/Grammar.h"
#include "llgen/Grammar/Reporter.h"

#include "llvm/ADT/ArrayRef.h"

namespace llgen::lex {

/// A part of a pattern as the parser has read it.
struct PatternPart {
  enum class Kind {
    Character, ///< Itself, or an escape.
    Dot,
    Class,
    ClassItem, ///< A character, a range or a POSIX name, before its Class.
    Fragment,
    Bar, ///< A `|`.
  };
  Kind What;
  /// A slice of the pattern's text.
  llvm::StringRef Text;
  /// Empty for a Fragment and a Bar.
  const CharSet &Members;
  bool IsInGroup;
};

/// The text of a lexer rule or a fragment, with its parts from left to right.
struct ParsedPattern {
  const Snippet *Source;
  /// Null for a fragment.
  const LexRule *Rule;
  std::vector<PatternPart> Parts;
};

/// \p Patterns are all those of \p G, and have no errors.
void checkPatterns(const Grammar &G, llvm::ArrayRef<ParsedPattern> Patterns,
                   Reporter &Report);

} // namespace llgen::lex

#endif // LLGEN_LIB_LEX_CHECKPATTERNS_H
