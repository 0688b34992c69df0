//===- FastPath.h - The fast path for valid input ---------------*- C++ -*-===//

#ifndef LLGEN_LIB_RUNTIME_FASTPATH_FASTPATH_H
#define LLGEN_LIB_RUNTIME_FASTPATH_FASTPATH_H

#include "llgen/Runtime/Parse.h"

namespace llgen::detail {

/// Does all that \p Options ask for, if the input is a sentence that is all in
/// memory. Otherwise returns false, with the %state new and \p Record empty.
bool parseOnFastPath(const FastJob &Job, const ParseOptions &Options,
                     Log &Record, Tree &Syntax);

/// \name What a DirectParser does, by table.
/// @{
bool checkByTable(const FastJob &Job);
bool logByTable(const FastJob &Job, Log &Record);
/// @}

} // namespace llgen::detail

#endif // LLGEN_LIB_RUNTIME_FASTPATH_FASTPATH_H
