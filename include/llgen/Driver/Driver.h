//===- Driver.h - The command line of a parser ------------------*- C++ -*-===//

#ifndef LLGEN_DRIVER_DRIVER_H
#define LLGEN_DRIVER_DRIVER_H

#include "llgen/Runtime/Parse.h"

#include <functional>
#include <string>
#include <vector>

namespace llgen::detail {

/// A parser as the command line sees it.
struct DriverTarget {
  Language Lang;
  /// Parses one input with a fresh context. May be called on several threads.
  std::function<ParseResult(std::uint32_t Entry, Source &,
                            const ParseOptions &)>
      Parse;
};

/// The whole of a --main parser's main(); returns the exit code.
int runMain(int Argc, char **Argv, const DriverTarget &Target);

} // namespace llgen::detail

#endif // LLGEN_DRIVER_DRIVER_H
