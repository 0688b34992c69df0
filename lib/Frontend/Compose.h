//===- Compose.h - Files and templates to one plain file --------*- C++ -*-===//
//
// Two steps rewrite the syntax before any name is resolved, so the later passes
// know nothing of imports, `|=` or templates:
//
//   // base.llg                          // the result
//   List!(X) ::= X ++ "," ;              Call ::= "(" List!(name) ")" | name ;
//   Call ::= "(" List!(name) ")" ;       List!(name) ::= name ++ "," ;
//   // main.llg
//   %import "base.llg"
//   Call |= name ;
//
//===----------------------------------------------------------------------===//

#ifndef LLGEN_LIB_FRONTEND_COMPOSE_H
#define LLGEN_LIB_FRONTEND_COMPOSE_H

#include "Files.h"

namespace llgen::syntax {

/// A grammar as if it were written in one file, with what that cannot say.
struct Composition : File {
  /// The last offset of the file that the user named.
  std::uint32_t FirstFileEnd = 0;
  /// The first rule of each file, unless it changes an imported one. Imported
  /// files come first.
  std::vector<Word> FirstRules;
  /// The literals of templates and of replaced rules. They may be no tokens,
  /// and imported directives that describe them are then ignored.
  llvm::StringSet<> SpareLiterals;
  /// Names that must be defined, though no rule may be left that uses them.
  std::vector<Word> Mentioned;
  std::vector<Snippet> Templates;

  bool isImported(const Word &W) const { return W.Whole.Begin > FirstFileEnd; }
  void addSpareLiterals(const Rule &R);
};

/// Joins the result of parseFiles(), and takes the files' syntax. The `|=` of a
/// template stays a Rule of its own, after the template.
Composition mergeFiles(std::vector<ParsedFile> &Files, Reporter &Report);

/// Replaces the templates with a rule for each instance, which has its use for
/// a name and a copy of the template in \p Sources for a place.
void expandTemplates(Composition &Whole, SourceSet &Sources, Reporter &Report);

} // namespace llgen::syntax

#endif // LLGEN_LIB_FRONTEND_COMPOSE_H
