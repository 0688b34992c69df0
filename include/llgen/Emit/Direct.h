//===- Direct.h - The direct-coded lexer and parser -------------*- C++ -*-===//

#ifndef LLGEN_EMIT_DIRECT_H
#define LLGEN_EMIT_DIRECT_H

namespace llvm {
class raw_ostream;
} // namespace llvm

namespace llgen {

struct Compilation;
namespace direct {
class Recorder;
} // namespace direct

/// Writes `llgen_direct::llgen_Parser<Hooks>`, a detail::DirectParser for a
/// parse whose Semantics is a `Hooks`. It can run actions if \p Actions is set.
/// The text may stand in any namespace, after
/// "llgen/Runtime/Detail/FastPath/Direct.h".
void emitDirectParser(const Compilation &C, llvm::raw_ostream &OS,
                      const direct::Recorder *Actions = nullptr);

} // namespace llgen

#endif // LLGEN_EMIT_DIRECT_H
