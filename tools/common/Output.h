//===- Output.h - Writing files whole or not at all -------------*- C++ -*-===//

#ifndef LLGEN_TOOLS_COMMON_OUTPUT_H
#define LLGEN_TOOLS_COMMON_OUTPUT_H

#include "llgen/Emit/Cpp.h"

#include "llvm/Support/Error.h"

namespace llgen {

/// Is asked before the existing file at \p Path is replaced by \p New.
using ReplacementCheck = llvm::function_ref<llvm::Error(llvm::StringRef Path,
                                                        const OutputFile &New)>;

/// Writes those of \p Files that differ from what \p Directory holds. It is an
/// error to replace an input of the tool, or a file that \p Check refuses.
/// After an error, the directory is as it was. Symbolic links are followed, and
/// a device or a pipe is written in place.
llvm::Error writeChangedFiles(llvm::StringRef Directory,
                              llvm::ArrayRef<OutputFile> Files,
                              ReplacementCheck Check = nullptr);

} // namespace llgen

#endif // LLGEN_TOOLS_COMMON_OUTPUT_H
