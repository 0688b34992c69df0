//===- Spacing.h - Fixes that look like the text around them ----*- C++ -*-===//

#ifndef LLGEN_LIB_REPAIR_TEXT_SPACING_H
#define LLGEN_LIB_REPAIR_TEXT_SPACING_H

#include "../Brackets.h"
#include "../Methods.h"

namespace llgen::detail {

/// \p Changes with the blanks and line ends that the file has beside such
/// tokens, if it lacks some and the parser reads the result just the same.
std::optional<Edits> spaceLikeFile(RepairContext &Context,
                                   BracketMatcher &Openers,
                                   const Edits &Changes);

} // namespace llgen::detail

#endif // LLGEN_LIB_REPAIR_TEXT_SPACING_H
