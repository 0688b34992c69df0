//===- File.h - What all notations share ------------------------*- C++ -*-===//

#ifndef LLGEN_LIB_FRONTEND_FILE_H
#define LLGEN_LIB_FRONTEND_FILE_H

#include "llgen/Grammar/Reporter.h"

namespace llgen::syntax {

/// The default skipped text.
inline constexpr const char *WhiteSpace = R"([ \t-\r]+)";

/// The name of a grammar with no %grammar: the file's stem, as an identifier.
std::string defaultName(const Source &Src);

void reportNoRules(const Source &Src, Reporter &Report);

} // namespace llgen::syntax

#endif // LLGEN_LIB_FRONTEND_FILE_H
