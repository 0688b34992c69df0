//===- Files.h - The syntax of each file of a grammar -----------*- C++ -*-===//

#ifndef LLGEN_LIB_FRONTEND_FILES_H
#define LLGEN_LIB_FRONTEND_FILES_H

#include "Syntax.h"
#include "UnknownDirectives.h"

#include "llvm/ADT/StringSet.h"

#include <map>
#include <set>

namespace llgen::syntax {

/// One file as it is written. All its ranges are those of the SourceSet.
struct ParsedFile {
  explicit ParsedFile(const SourceSet::Member &From) : From(From) {}

  const SourceSet::Member &From;
  File Syntax;
  /// Whether it has been read, perhaps with repairs, and so have the files that
  /// it names.
  bool IsWhole = false;

  /// The file that each %import names, by the directive's offset. Files are
  /// numbered by their place in the result of parseFiles().
  std::map<std::uint32_t, std::size_t> Imports;
  /// Those files, and all that they import in turn.
  std::set<std::size_t> Below;

  /// The errors of syntax and encoding. They are kept apart from the other
  /// diagnostics, some of which they explain.
  std::vector<Diagnostic> Errors;
  std::optional<UnknownDirectives> Unknown;
  /// The names that a repair has changed or stands next to.
  llvm::StringSet<> Disturbed;
};

/// Parses the first of \p Sources and all that it imports, each once. A file
/// comes after those that it imports, so the first of \p Sources is the last.
std::vector<ParsedFile> parseFiles(SourceSet &Sources, Reporter &Report);

} // namespace llgen::syntax

#endif // LLGEN_LIB_FRONTEND_FILES_H
