//===- Compile.h - All passes from text to tables ---------------*- C++ -*-===//

#ifndef LLGEN_TABLES_COMPILE_H
#define LLGEN_TABLES_COMPILE_H

#include "llgen/Analysis/PredictTable.h"
#include "llgen/Grammar/Reporter.h"
#include "llgen/Lex/Automaton.h"
#include "llgen/Tables/TableSet.h"

#include <memory>

namespace llgen {

struct CompileOptions {
  bool Strict = false;
  bool WarningsAreErrors = false;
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
std::unique_ptr<Compilation> compile(Source &Src, const CompileOptions &Options,
                                     Reporter &Report);

/// The same, for a grammar that is already read.
std::unique_ptr<Compilation>
compile(Grammar Written, const CompileOptions &Options, Reporter &Report);

} // namespace llgen

#endif // LLGEN_TABLES_COMPILE_H
