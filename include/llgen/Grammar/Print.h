//===- Print.h - A Grammar as the text of a grammar file --------*- C++ -*-===//

#ifndef LLGEN_GRAMMAR_PRINT_H
#define LLGEN_GRAMMAR_PRINT_H

#include "llgen/Grammar/Annotations.h"
#include "llgen/Grammar/Grammar.h"
#include "llgen/Grammar/SourceSet.h"

#include "llvm/Support/raw_ostream.h"

namespace llgen {

/// Writes a file that readGrammar() turns back into \p G, up to the numbering
/// of its parts. Defaults are left out. \p Files are the .llg files that \p G
/// came from, if any. The `//` comments at the top of the first and above the
/// rules are kept.
void printGrammar(const Grammar &G, llvm::raw_ostream &OS,
                  const SourceSet *Files = nullptr);

/// The same, with the comments and the spellings of \p Notes.
void printGrammar(const Grammar &G, llvm::raw_ostream &OS, Annotations Notes);

/// \p Alt on one line, without its guards and its C++.
std::string spellWithoutCode(const Grammar &G, Alternative Alt);

} // namespace llgen

#endif // LLGEN_GRAMMAR_PRINT_H
