//===- UnpackedLexer.h - A DFA laid out for a long input --------*- C++ -*-===//
//
// The tables are packed for size. Here each state has a row indexed by byte, as
// under flex -Cf, and says at once what a match that ends in it yields.
//
//===----------------------------------------------------------------------===//

#ifndef LLGEN_LIB_RUNTIME_FASTPATH_UNPACKEDLEXER_H
#define LLGEN_LIB_RUNTIME_FASTPATH_UNPACKEDLEXER_H

#include "llgen/Runtime/Detail/FastPath/FastLexer.h"

namespace llgen::detail {

class UnpackedLexer : public FastLexer {
public:
  explicit UnpackedLexer(const FastJob &Job)
      : FastLexer(Job), Lex(Job.Lang.Table->Lex) {}

  /// The faster lexer for this input, counting the time to unpack.
  BatchLexer chooseLexer();
  /// Returns a lexer for this object alone. The DFA has at most MaxStates.
  BatchLexer unpack();

  /// The rows of more would not stay in the cache.
  static constexpr std::size_t MaxStates = 2048;

private:
  struct Ending {
    TokenKind Kind = InvalidKind;
    bool IsToken = false;
    /// False if the packed tables must decide: the state does not accept, or
    /// its rule does more than yield a token or skip.
    bool IsPlain = false;
  };

  FastToken *lex(const RawByte *P, FastToken *Out, FastToken *Enough);

  const LexTables &Lex;
  /// By state * 256 + byte. NUL leads to state 0, so the padding ends a scan.
  std::vector<std::uint16_t> Next;
  std::vector<Ending> Endings;
};

} // namespace llgen::detail

#endif // LLGEN_LIB_RUNTIME_FASTPATH_UNPACKEDLEXER_H
