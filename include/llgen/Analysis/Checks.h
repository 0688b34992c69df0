//===- Checks.h - What makes a grammar unusable -----------------*- C++ -*-===//

#ifndef LLGEN_ANALYSIS_CHECKS_H
#define LLGEN_ANALYSIS_CHECKS_H

#include "llgen/Analysis/PredictTable.h"
#include "llgen/Grammar/Reporter.h"

namespace llgen {

/// Warns of each written rule that no start rule leads to.
void checkReachable(const Grammar &G, Reporter &Report);

/// Reports the rules that derive no string, but not those that only use them.
void checkProductive(const Grammar &G, const BNF &B, Reporter &Report);

/// Reports each way in which the parser could go round without reading: left
/// recursion that lowering has left, and loops over the empty string.
void checkCycles(const Grammar &G, const BNF &B, const Sets &S,
                 Reporter &Report);

/// Warns of each %peek or %not that does not test what it seems to: one that
/// never holds for its alternative, one that leaves a later alternative no
/// input, one that takes a rule for more than its first token, and a %not that
/// never fails. Warns too of an %eof that the input cannot end at.
void checkGuards(const Grammar &G, const BNF &B, const Sets &S,
                 const PredictTable &Table, Reporter &Report);

/// Reports where resolving conflicts lets the parser reach a point that no
/// input completes. checkProductive() and checkCycles() must have passed.
void checkDeadEnds(const Grammar &G, const BNF &B, const Sets &S,
                   const PredictTable &Table, Reporter &Report);

} // namespace llgen

#endif // LLGEN_ANALYSIS_CHECKS_H
