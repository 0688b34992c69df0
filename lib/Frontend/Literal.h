//===- Literal.h - The escapes of quoted text -------------------*- C++ -*-===//

#ifndef LLGEN_LIB_FRONTEND_LITERAL_H
#define LLGEN_LIB_FRONTEND_LITERAL_H

#include "llgen/Grammar/Grammar.h"
#include "llgen/Grammar/Reporter.h"

namespace llgen::syntax {

/// The bytes that \p Body, the text between two quotes, stands for. A bad
/// escape is reported and kept as written.
std::string decodeLiteral(const Snippet &Body, Reporter &Report);

} // namespace llgen::syntax

#endif // LLGEN_LIB_FRONTEND_LITERAL_H
