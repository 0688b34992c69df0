//===- TokenArray.h - All the tokens of an input ----------------*- C++ -*-===//

#ifndef LLGEN_RUNTIME_DETAIL_FASTPATH_TOKENARRAY_H
#define LLGEN_RUNTIME_DETAIL_FASTPATH_TOKENARRAY_H

#include "llgen/Runtime/Detail/Buffer.h"
#include "llgen/Runtime/Detail/FastPath/FastLexer.h"

namespace llgen::detail {

class Lookbehind;

/// Stands in for a TokenQueue where there are forks, since a fork may look any
/// distance ahead. It also knows where each bracket closes.
class TokenArray {
public:
  TokenArray(const FastJob &Job, FastLexer &In, BatchLexer Lex);

  /// Where the input shows that it is no sentence, by a token that is invalid
  /// or a bracket with no partner. The parser must give up unless this is null.
  const FastToken *flaw() const { return Flaw; }
  std::size_t size() const { return Tokens.size(); }

  /// The place before the first token.
  const FastToken *start() const { return Tokens.begin(); }
  LLGEN_INLINE static const FastToken *advance(const FastToken *Tok) {
    return Tok + 1;
  }

  /// The closer of the innermost bracket that is open after \p Tok.
  LLGEN_INLINE const FastToken *closerAfter(const FastToken *Tok) const {
    return LLGEN_UNLIKELY(Tok->ToCloser == Far) ? farCloserAfter(Tok)
                                                : Tok + Tok->ToCloser;
  }

  /// Whether the fast path passes a %newline before \p At. It does only if no
  /// stack can take that token otherwise. If that is not proved, the test
  /// fails: then the parser finds such a stack itself, or gives up.
  bool passesNewline(const FastToken *At) const;

private:
  /// The FastToken::ToCloser of a distance that does not fit there.
  static constexpr std::uint16_t Far = UINT16_MAX;
  /// The far tokens up to Last, and after the next FarRun's, have this closer.
  struct FarRun {
    std::uint32_t Last, Closer;
  };

  void matchBrackets(const Tables &T);
  const FastToken *farCloserAfter(const FastToken *Tok) const;

  const FastLexer &Lexer;
  /// Null unless the grammar has forks.
  std::shared_ptr<Lookbehind> Behind;
  Buffer<FastToken> Tokens;
  /// From the end of the input to its start.
  Buffer<FarRun> FarRuns;
  const FastToken *Flaw = nullptr;
};

} // namespace llgen::detail

#endif // LLGEN_RUNTIME_DETAIL_FASTPATH_TOKENARRAY_H
