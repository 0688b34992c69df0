//===- Parser.h - One function of a direct parser ---------------*- C++ -*-===//

#ifndef LLGEN_LIB_EMIT_DIRECT_PARSER_H
#define LLGEN_LIB_EMIT_DIRECT_PARSER_H

#include "Lexer/Lexer.h"
#include "Program.h"

namespace llgen::direct {

/// Writes the function template \p Name, and counts its uses of \p Fused. If
/// that is null, tokens come from a detail::TokenQueue.
void emitParser(const Compilation &C, const Legend &Names, const Choices &Table,
                const Recorder &Keeper, llvm::StringRef Name, Scanners *Fused,
                llvm::raw_ostream &OS);

} // namespace llgen::direct

#endif // LLGEN_LIB_EMIT_DIRECT_PARSER_H
