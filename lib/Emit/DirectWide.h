//===- DirectWide.h - A table for transitions beyond ASCII ------*- C++ -*-===//
//
// A class such as \p{L} has hundreds of states inside UTF-8 sequences. As code
// they are slow to compile and no faster to run, so they stay a table.
//
//===----------------------------------------------------------------------===//

#ifndef LLGEN_LIB_EMIT_DIRECTWIDE_H
#define LLGEN_LIB_EMIT_DIRECTWIDE_H

#include "DirectCode.h"
#include "llgen/Runtime/LexTables.h"

namespace llgen::direct {

/// The bytes from 0x80 on.
inline Bytes wideBytes() { return Bytes().set() << 0x80; }

/// Whether \p T has too many transitions on wide bytes to write them as code.
bool needsWideTable(const detail::LexTables &T);

/// Writes `stepWide(State, Byte)`, which is 0 for an ASCII byte.
void emitWideTable(const detail::LexTables &T, llvm::raw_ostream &OS);

} // namespace llgen::direct

#endif // LLGEN_LIB_EMIT_DIRECTWIDE_H
