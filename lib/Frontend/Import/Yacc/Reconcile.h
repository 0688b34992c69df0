//===- Reconcile.h - Giving an import the meaning it has in yacc *- C++ -*-===//

#ifndef LLGEN_LIB_FRONTEND_IMPORT_YACC_RECONCILE_H
#define LLGEN_LIB_FRONTEND_IMPORT_YACC_RECONCILE_H

#include "LALRParser.h"
#include "llgen/Grammar/Reporter.h"

namespace llgen::import {

/// Rewrites \p G, as read from a yacc file, so that llgen's parser accepts what
/// yacc's does and builds the same trees. Warns at each rule for which that is
/// not proved. Where yacc has conflicts, the result may accept more. \p G has
/// an Action element for each mid-rule action, and NoLevel for a %prec that
/// gives no level. \p Remarks gets a line for each edit that the result does
/// not explain by itself.
Grammar reconcile(Grammar G, const YaccOptions &Options, Reporter &Report,
                  std::vector<std::string> &Remarks);

} // namespace llgen::import

#endif // LLGEN_LIB_FRONTEND_IMPORT_YACC_RECONCILE_H
