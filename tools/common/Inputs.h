//===- Inputs.h - The files that a tool must not write ----------*- C++ -*-===//
//
// The process remembers each file that it reads, and writeChangedFiles()
// refuses to replace one. A file is known by its device and inode, so the path
// or link that names it makes no difference.
//
//===----------------------------------------------------------------------===//

#ifndef LLGEN_TOOLS_COMMON_INPUTS_H
#define LLGEN_TOOLS_COMMON_INPUTS_H

#include "llgen/Runtime/Source.h"

#include "llvm/Support/Error.h"

namespace llgen {

/// Reads and remembers \p Path, or standard input for "-". It is an error if
/// standard output goes to the same file.
llvm::Expected<Source> readInput(const std::string &Path);

/// Remembers a file that something else reads or runs.
void rememberInput(llvm::StringRef Path);

/// Fails if \p Path names a remembered file.
llvm::Error checkIsNotInput(llvm::StringRef Path);

} // namespace llgen

#endif // LLGEN_TOOLS_COMMON_INPUTS_H
