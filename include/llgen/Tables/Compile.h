//===- Compile.h - All passes from text to tables ---------------*- C++ -*-===//

#ifndef LLGEN_TABLES_COMPILE_H
#define LLGEN_TABLES_COMPILE_H

#include "llgen/Analysis/PredictTable.h"
#include "llgen/Grammar/Reporter.h"
#include "llgen/Grammar/SourceSet.h"
#include "llgen/Lex/Automaton.h"
#include "llgen/Tables/TableSet.h"

#include <memory>

namespace llgen {

struct CompileOptions {
  bool Strict = false;
  bool WarningsAreErrors = false;
  /// Takes the grammar as if it had `%lookahead auto`.
  bool AutoLookahead = false;
  /// Whether to look for the warnings about conflicts, ambiguity, guards and
  /// precedence. They change nothing else, and take searches to find.
  bool ChecksChoices = true;
};

/// A grammar and all that is derived from it. Productions, nonterminals and
/// markers have the same numbers in Lowered and in Table.
struct Compilation {
  Grammar Written;
  BNF Lowered;
  Sets Analysis;
  PredictTable Choices;
  Automaton Lexer;
  TableSet Table;
};

/// Returns null if the grammar has an error.
std::unique_ptr<Compilation>
compile(SourceSet &Files, const CompileOptions &Options, Reporter &Report);

/// The same, for a grammar that imports nothing.
std::unique_ptr<Compilation> compile(Source &Src, const CompileOptions &Options,
                                     Reporter &Report);

/// The same, for a grammar that is already read.
std::unique_ptr<Compilation>
compile(Grammar Written, const CompileOptions &Options, Reporter &Report);

/// Like compile(), but lowers strictly and takes conflicts, left recursion and
/// cycles. The tables serve the lexer and trees; the table driver may loop on
/// them.
std::unique_ptr<Compilation> compileGeneral(SourceSet &Files, Reporter &Report);

/// Leaves out Lexer and Table, and judges nothing: even a left-recursive
/// grammar has sets. Returns null if the grammar is unreadable or too large.
std::unique_ptr<Compilation> compileSetsOnly(SourceSet &Files,
                                             const CompileOptions &Options);

} // namespace llgen

#endif // LLGEN_TABLES_COMPILE_H
