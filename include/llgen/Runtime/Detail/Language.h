//===- Language.h - A parser as the runtime sees it -------------*- C++ -*-===//

#ifndef LLGEN_RUNTIME_DETAIL_LANGUAGE_H
#define LLGEN_RUNTIME_DETAIL_LANGUAGE_H

#include "llgen/Runtime/Detail/Semantics.h"
#include "llgen/Runtime/Detail/Tables.h"

namespace llgen::detail {

class FastLexer;
struct DirectParser;
struct FastToken;
struct TreeStorage;

/// All that is constant about a generated or loaded parser.
struct Language {
  const Tables *Table = nullptr;
  LexHook Hook = nullptr;
  const DirectParser *Direct = nullptr;
};

/// An input that is all in memory, for a parser that handles no errors.
struct FastJob {
  const Language &Lang;
  const Source &Src;
  std::uint32_t Entry;
  Semantics &Sem;
  std::size_t MaxDepth;
};

/// Lexes the tokens after Out[-1], which ends at \p P, until they reach
/// \p Enough or one is the end or invalid. Returns the end of those written,
/// which is at most BatchSlack past Enough.
using BatchLexer = FastToken *(*)(FastLexer &In, const unsigned char *P,
                                  FastToken *Out, FastToken *Enough);
inline constexpr std::size_t BatchSlack = 64;

/// Generated code for each thing that a parse may be for. A function returns
/// whether the input is a sentence, or gives up on anything unusual: the
/// Machine then starts afresh, so errors have one implementation. Where a
/// function is null, the tables do its job.
struct DirectParser {
  BatchLexer Lex;
  bool (*Check)(const FastJob &);
  bool (*BuildTree)(const FastJob &, TreeStorage &);
  /// Also runs the actions.
  bool (*Act)(const FastJob &);
};

} // namespace llgen::detail

#endif // LLGEN_RUNTIME_DETAIL_LANGUAGE_H
