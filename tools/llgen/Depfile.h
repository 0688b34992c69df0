//===- Depfile.h - What a parser is made from, for Make ---------*- C++ -*-===//

#ifndef LLGEN_TOOLS_LLGEN_DEPFILE_H
#define LLGEN_TOOLS_LLGEN_DEPFILE_H

#include "llgen/Grammar/Grammar.h"
#include "llgen/Grammar/SourceSet.h"

namespace llgen {

/// A rule in the syntax of Make, which Ninja reads too: \p Targets depend on
/// the files of \p G and on its model. Fails on a path that has no such form.
llvm::Expected<std::string> makeDepfile(llvm::ArrayRef<std::string> Targets,
                                        const Grammar &G,
                                        const SourceSet &Files);

} // namespace llgen

#endif // LLGEN_TOOLS_LLGEN_DEPFILE_H
