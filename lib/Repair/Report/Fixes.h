//===- Fixes.h - Edits of tokens as edits of text ---------------*- C++ -*-===//

#ifndef LLGEN_LIB_REPAIR_REPORT_FIXES_H
#define LLGEN_LIB_REPAIR_REPORT_FIXES_H

#include "llgen/Runtime/Detail/Machine/Machine.h"

namespace llgen::detail {

/// The text that \p New is inserted as.
inline std::string_view textOf(const Tables &T, const NewToken &New) {
  return New.Text.empty() ? T.TerminalText[New.Kind]
                          : std::string_view(New.Text);
}

/// Appends the fixes that make \p Change, which is not applied yet. They keep
/// every byte that is not in a deleted token, except skipped text between two
/// that would change its mode. Where the mode skips one, they leave a space
/// between words and wherever the lexer would read on into the next token.
void appendFixes(Machine &M, const Edit &Change, std::vector<FixIt> &Out);

} // namespace llgen::detail

#endif // LLGEN_LIB_REPAIR_REPORT_FIXES_H
