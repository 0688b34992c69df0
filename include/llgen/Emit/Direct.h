//===- Direct.h - The direct-coded lexer and parser -------------*- C++ -*-===//

#ifndef LLGEN_EMIT_DIRECT_H
#define LLGEN_EMIT_DIRECT_H

namespace llvm {
class raw_ostream;
} // namespace llvm

namespace llgen {

struct Compilation;

/// Writes `static bool parseDirect(...)`, a detail::DirectParser, for use
/// inside any namespace. The file must include "llgen/Runtime/Direct.h" and, if
/// the grammar has hooks, have defined the detail::LexHook `lexHook`.
void emitDirectParser(const Compilation &C, llvm::raw_ostream &OS);

} // namespace llgen

#endif // LLGEN_EMIT_DIRECT_H
