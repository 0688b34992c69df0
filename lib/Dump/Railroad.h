//===- Railroad.h - Railroad diagrams ---------------------------*- C++ -*-===//

#ifndef LLGEN_LIB_DUMP_RAILROAD_H
#define LLGEN_LIB_DUMP_RAILROAD_H

#include "llgen/Grammar/Grammar.h"

namespace llgen::dump {

/// \p Text made safe for HTML content and quoted attributes.
std::string escapeHTML(llvm::StringRef Text);

/// An inline SVG element. A rule's box links to `#r-NAME` and a named token's
/// to `#t-NAME`; the page supplies the styles.
std::string drawRailroad(const Grammar &G, const Rule &R);

} // namespace llgen::dump

#endif // LLGEN_LIB_DUMP_RAILROAD_H
