//===- Output.h - Writing files whole or not at all -------------*- C++ -*-===//

#ifndef LLGEN_TOOLS_COMMON_OUTPUT_H
#define LLGEN_TOOLS_COMMON_OUTPUT_H

#include "llgen/Emit/Cpp.h"

#include "llvm/Support/Error.h"

namespace llgen {

/// Writes those of \p Files that differ from what \p Directory holds. After an
/// error, the directory is as it was. Symbolic links are followed, and a device
/// or a pipe is written in place.
llvm::Error writeChangedFiles(llvm::StringRef Directory,
                              llvm::ArrayRef<OutputFile> Files);

} // namespace llgen

#endif // LLGEN_TOOLS_COMMON_OUTPUT_H
