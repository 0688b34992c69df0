//===- Linker.h - One grammar from several files ----------------*- C++ -*-===//

#ifndef LLGEN_LIB_FRONTEND_IMPORT_ANTLR_LINKER_H
#define LLGEN_LIB_FRONTEND_IMPORT_ANTLR_LINKER_H

#include "Syntax.h"

#include "llgen/Frontend/ImportANTLR.h"

namespace llgen::import::antlr {

/// Reads \p Sources, and the files that they name, into \p Files. The result
/// points into those. Returns nothing if there is an error.
std::optional<Linked> link(SourceSet &Sources, const ANTLROptions &Options,
                           std::deque<File> &Files, Reporter &Report);

} // namespace llgen::import::antlr

#endif // LLGEN_LIB_FRONTEND_IMPORT_ANTLR_LINKER_H
