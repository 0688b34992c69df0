//===- Reader.h - Reading one .g4 file --------------------------*- C++ -*-===//

#ifndef LLGEN_LIB_FRONTEND_IMPORT_ANTLR_READER_H
#define LLGEN_LIB_FRONTEND_IMPORT_ANTLR_READER_H

#include "Syntax.h"

#include "llgen/Grammar/Reporter.h"
#include "llgen/Grammar/SourceSet.h"
#include "llgen/Runtime/Tree.h"

namespace llgen::import::antlr {

/// Warns of the code and the options that are left out. Returns nothing if the
/// file has a syntax error.
std::optional<File> readFile(SourceSet::Member &From, Reporter &Report);

/// Gives each comment in \p Root to a part of \p Out, which was read from it.
void attachComments(Node Root, const SourceSet::Member &From, File &Out);

} // namespace llgen::import::antlr

#endif // LLGEN_LIB_FRONTEND_IMPORT_ANTLR_READER_H
