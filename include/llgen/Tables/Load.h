//===- Load.h - A grammar file to tables, for tools -------------*- C++ -*-===//

#ifndef LLGEN_TABLES_LOAD_H
#define LLGEN_TABLES_LOAD_H

#include "llgen/Tables/Compile.h"

#include <iosfwd>

namespace llgen {

/// Whether standard error shows colour, and NO_COLOR does not decline it.
bool wantsColour();

struct LoadOptions {
  CompileOptions Compile;
  /// Print the diagnostics as one JSON document, even if there are none.
  bool JSON = false;
  bool Colour = false;
};

struct LoadedGrammar {
  /// Null if the file is unreadable.
  std::unique_ptr<Source> Src;
  /// Null if the file is unreadable or has an error.
  std::unique_ptr<Compilation> Result;
  bool Unreadable = false;
};

/// Opens and compiles \p Path, or standard input for "-", and prints what is
/// wrong to \p Errs. \p Tool heads a message that has no place in the file.
LoadedGrammar loadGrammar(const std::string &Tool, const std::string &Path,
                          const LoadOptions &Options, std::ostream &Errs);

} // namespace llgen

#endif // LLGEN_TABLES_LOAD_H
