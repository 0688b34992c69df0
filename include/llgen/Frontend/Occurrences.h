//===- Occurrences.h - Where the names of a grammar stand -------*- C++ -*-===//

#ifndef LLGEN_FRONTEND_OCCURRENCES_H
#define LLGEN_FRONTEND_OCCURRENCES_H

#include "llgen/Grammar/SourceSet.h"

namespace llgen {

/// A place where a grammar's file has a name, or a literal token.
struct Occurrence {
  enum class Kind {
    Rule,
    Template,
    Parameter, ///< Of a template.
    Token,
    Literal,
    Alternative, ///< A `#Name`.
    Precedence,  ///< A name that only ranks alternatives.
    Mode,
    Fragment,
    Skip,
    File, ///< The path of an %import.
    Undefined,
  };

  Kind What = Kind::Undefined;
  /// A literal has no quotes here. A File has the name of its Source.
  std::string Name;
  /// In the offsets of the set, with any quotes.
  Range Where;
  /// The same for all occurrences of one thing, and for no others.
  unsigned Entity = 0;
  /// A thing may have no definition, as `identifier` has none, or several. A
  /// `|=` is a definition too.
  bool IsDefinition = false;
  /// Whether it defines a rule that an importing file defines again.
  bool IsReplaced = false;
  /// For the definition of a rule or a template, all of it up to the `;`.
  Range Extent;
};

/// Lists the occurrences in the first of \p Files and in those that it imports,
/// in the order of their offsets. The grammar may have errors. Labels and the
/// names in C++ are not listed.
std::vector<Occurrence> findOccurrences(SourceSet &Files);

} // namespace llgen

#endif // LLGEN_FRONTEND_OCCURRENCES_H
