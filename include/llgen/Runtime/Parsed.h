//===- Parsed.h - The result of a parse with a value ------------*- C++ -*-===//

#ifndef LLGEN_RUNTIME_PARSED_H
#define LLGEN_RUNTIME_PARSED_H

#include "llgen/Runtime/Parse.h"

#include <optional>

namespace llgen {

/// What parsing returns when the start rule has a %type.
template <typename T> struct Parsed : ParseResult {
  /// Set if actions ran and the status is Valid or Repaired.
  std::optional<T> Value;
};

} // namespace llgen

#endif // LLGEN_RUNTIME_PARSED_H
