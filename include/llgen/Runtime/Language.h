//===- Language.h - A parser as the runtime sees it -------------*- C++ -*-===//

#ifndef LLGEN_RUNTIME_LANGUAGE_H
#define LLGEN_RUNTIME_LANGUAGE_H

#include "llgen/Runtime/Semantics.h"
#include "llgen/Runtime/Tables.h"

namespace llgen::detail {

struct DirectParser;
struct TreeStorage;

/// All that is constant about a generated or loaded parser.
struct Language {
  const Tables *Table = nullptr;
  LexHook Hook = nullptr;
  const DirectParser *Direct = nullptr;
};

/// An input that is all in memory, for a parser that handles no errors.
struct QuickJob {
  const Language &Lang;
  const Source &Src;
  std::uint32_t Entry;
  Semantics &Sem;
  std::size_t MaxDepth;
};

/// Generated code for each thing that a parse may be for. A function returns
/// whether the input is a sentence, or gives up on anything unusual: the
/// Machine then starts afresh, so errors have one implementation.
struct DirectParser {
  bool (*Check)(const QuickJob &);
  bool (*BuildTree)(const QuickJob &, TreeStorage &);
  /// Also runs the actions. May be null.
  bool (*Act)(const QuickJob &);
};

} // namespace llgen::detail

#endif // LLGEN_RUNTIME_LANGUAGE_H
