//===- Lexer.h - The direct-coded lexer -------------------------*- C++ -*-===//

#ifndef LLGEN_LIB_EMIT_DIRECT_LEXER_LEXER_H
#define LLGEN_LIB_EMIT_DIRECT_LEXER_LEXER_H

#include "../../Legend.h"
#include "../Code.h"

#include <map>

namespace llgen::direct {

/// The part of the DFA behind some first bytes that settle what the match is:
/// one terminal, or text to skip. It becomes a function of its own, which the
/// parser calls when it has seen such a byte.
struct Scanner {
  Bytes First;
  unsigned NumStates = 0;
  /// Whether the first byte is the whole match.
  bool IsOneByte = true;
  /// How many calls the parser has.
  unsigned Uses = 0;
};

struct Scanners {
  /// By terminal.
  std::map<unsigned, Scanner> Tokens;
  Scanner Blanks;
};

/// Finds none if the lexer has modes, since a byte alone then settles nothing.
Scanners findScanners(const detail::LexTables &T);

/// Writes `lexToken`, and of the scanners in use `skipBlanks` and one such as
/// `scanTok_number` for each terminal. Each takes a detail::FastLexer and a
/// position in it. For a parser that is not \p Fused, writes the
/// detail::BatchLexer `LexBatch`.
void emitLexer(const detail::LexTables &T, const Legend &Names,
               const Scanners *Fused, llvm::raw_ostream &OS);

} // namespace llgen::direct

#endif // LLGEN_LIB_EMIT_DIRECT_LEXER_LEXER_H
