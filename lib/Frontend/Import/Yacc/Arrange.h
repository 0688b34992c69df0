//===- Arrange.h - Making llgen choose as yacc does -------------*- C++ -*-===//
//
// llgen and yacc read the same rules differently where these are ambiguous.
// The edits here carry yacc's choices over, and keep the shape of each tree.
// They need not succeed: the result is compared with yacc's parser afterwards.
//
//===----------------------------------------------------------------------===//

#ifndef LLGEN_LIB_FRONTEND_IMPORT_YACC_ARRANGE_H
#define LLGEN_LIB_FRONTEND_IMPORT_YACC_ARRANGE_H

#include "TreeGraph.h"

namespace llgen::import {

/// Removes the mid-rule actions, and writes the levels that yacc implies: a
/// %prec for an alternative with no level, and a level for an operator's token.
/// \p First gives the tokens that can start some symbols.
void writeLevels(
    Grammar &G, const YaccOptions &Options,
    llvm::function_ref<llvm::BitVector(llvm::ArrayRef<Element>)> First);

/// The grammar \p G, from which \p Yacc is built, with those levels. The
/// alternatives that yacc's parser never uses are left out, which may leave a
/// rule with none. The others are ordered so that its choice comes first. With
/// \p UseGuards, a %peek keeps an alternative from the tokens that it would
/// still take and yacc's parser would not. If \p G has `%lookahead auto`, the
/// levels are written for the meaning that they have there.
Grammar arrange(Grammar G, const YaccOptions &Options, const LALRParser &Yacc,
                const Usage &Used, bool UseGuards);

} // namespace llgen::import

#endif // LLGEN_LIB_FRONTEND_IMPORT_YACC_ARRANGE_H
