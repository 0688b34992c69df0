//===- ModelTable.h - A grammar's repair model ------------------*- C++ -*-===//

#ifndef LLGEN_LIB_TABLES_MODELTABLE_H
#define LLGEN_LIB_TABLES_MODELTABLE_H

#include "llgen/Tables/Compile.h"

namespace llgen {

/// Packs the %model, if there is one, into the tables. Its path is relative to
/// the folder of \p GrammarPath. Returns false after reporting an error.
bool loadModel(Compilation &C, llvm::StringRef GrammarPath, Reporter &Report);

} // namespace llgen

#endif // LLGEN_LIB_TABLES_MODELTABLE_H
