//===- Verify.h - Diagnostics checked against comments ----------*- C++ -*-===//

#ifndef LLGEN_LIB_DRIVER_VERIFY_H
#define LLGEN_LIB_DRIVER_VERIFY_H

#include "llgen/Runtime/Diagnostic.h"

namespace llgen::detail {

/// Compares \p Seen with the `expected-error {{...}}` directives in \p Src, and
/// returns an error for each difference.
std::vector<Diagnostic> verifyDiagnostics(const Source &Src,
                                          const std::vector<Diagnostic> &Seen);

} // namespace llgen::detail

#endif // LLGEN_LIB_DRIVER_VERIFY_H
