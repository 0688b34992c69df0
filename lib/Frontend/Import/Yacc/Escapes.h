//===- Escapes.h - The quoted text of yacc and ML-Yacc files ----*- C++ -*-===//

#ifndef LLGEN_LIB_FRONTEND_IMPORT_YACC_ESCAPES_H
#define LLGEN_LIB_FRONTEND_IMPORT_YACC_ESCAPES_H

#include "llgen/Grammar/Reporter.h"

#include <optional>

namespace llgen::import {

/// The bytes of a character or a string, quotes included, as Bison reads it.
/// \p Begin is its offset in the file.
std::string decodeBison(llvm::StringRef Quoted, std::uint32_t Begin,
                        Reporter &Report);

/// The bytes of a Standard ML string, or nothing if \p Quoted is not just one.
std::optional<std::string> decodeML(llvm::StringRef Quoted);

} // namespace llgen::import

#endif // LLGEN_LIB_FRONTEND_IMPORT_YACC_ESCAPES_H
