//===- Renames.h - Symbols that changed only their names --------*- C++ -*-===//

#ifndef LLGEN_LIB_DIFF_RENAMES_H
#define LLGEN_LIB_DIFF_RENAMES_H

#include "Facts.h"
#include "llgen/Diff/Diff.h"

namespace llgen::diff {

/// Adds to \p Out the tokens and rules that have a new name and the same
/// definition. Returns what \p New calls each symbol of \p Old.
Names findRenames(const Grammar &Old, const Grammar &New,
                  std::vector<Difference> &Out);

} // namespace llgen::diff

#endif // LLGEN_LIB_DIFF_RENAMES_H
