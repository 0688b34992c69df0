//===- Standalone.h - The runtime's sources, for --standalone ---*- C++ -*-===//

#ifndef LLGEN_TOOLS_LLGEN_STANDALONE_H
#define LLGEN_TOOLS_LLGEN_STANDALONE_H

#include "llgen/Emit/Cpp.h"

namespace llgen {

/// The files that make `c++ DIR/*.cpp` the whole build of a parser in DIR.
std::vector<OutputFile> standaloneRuntime(bool WithDriver);

/// Whether \p Text is what some release wrote as the runtime's file \p Path.
bool isStandaloneFile(llvm::StringRef Path, llvm::StringRef Text);

} // namespace llgen

#endif // LLGEN_TOOLS_LLGEN_STANDALONE_H
