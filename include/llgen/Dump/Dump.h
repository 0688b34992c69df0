//===- Dump.h - A grammar's sets and tables, in four formats ----*- C++ -*-===//

#ifndef LLGEN_DUMP_DUMP_H
#define LLGEN_DUMP_DUMP_H

#include "llgen/Tables/Compile.h"

#include "llvm/Support/raw_ostream.h"

#include <set>

namespace llgen {

/// In the order of printing.
enum class DumpView {
  Symbols,
  Productions,
  Nullable,
  First,
  Follow,
  Table,
  Expected,
  Conflicts,
  Decisions,
  RepairTables,
  Lexer,
  Stats
};

struct DumpOptions {
  std::set<DumpView> Views;
  /// Show in each production the markers that build trees and run actions.
  bool Markers = false;
  /// The grammar's text, if Decisions is to give lines and columns.
  const SourceSet *Text = nullptr;
};

/// Whether \p View needs no more than a Compilation's Written, Lowered,
/// Analysis and Choices, which even a left-recursive grammar has.
inline bool needsOnlySets(DumpView View) { return View <= DumpView::Expected; }

/// The formats are described in docs/llgen-dump.md. Decisions and Stats show
/// the automata that buildDecisions() has added to \p C.
void dumpText(const Compilation &C, const DumpOptions &Options,
              llvm::raw_ostream &OS);
void dumpJSON(const Compilation &C, const DumpOptions &Options,
              llvm::raw_ostream &OS);
/// Of the views, only Conflicts and Decisions make a difference.
void dumpHTML(const Compilation &C, const DumpOptions &Options,
              llvm::raw_ostream &OS);
/// Draws the DFA for the Lexer view, and the rule graph for any other.
void dumpDOT(const Compilation &C, const DumpOptions &Options,
             llvm::raw_ostream &OS);

} // namespace llgen

#endif // LLGEN_DUMP_DUMP_H
