//===- Output.h - Writing generated files -----------------------*- C++ -*-===//

#ifndef LLGEN_TOOLS_LLGEN_OUTPUT_H
#define LLGEN_TOOLS_LLGEN_OUTPUT_H

#include "llgen/Emit/Cpp.h"

#include "llvm/Support/Error.h"

namespace llgen {

/// Writes those of \p Files that differ from what \p Directory holds. All are
/// written in full before the first takes its name.
llvm::Error writeChangedFiles(llvm::StringRef Directory,
                              llvm::ArrayRef<OutputFile> Files);

} // namespace llgen

#endif // LLGEN_TOOLS_LLGEN_OUTPUT_H
