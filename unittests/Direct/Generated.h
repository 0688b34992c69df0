//===- Generated.h - The direct parsers of the cases ------------*- C++ -*-===//

#ifndef LLGEN_UNITTESTS_DIRECT_GENERATED_H
#define LLGEN_UNITTESTS_DIRECT_GENERATED_H

#include "llgen/Runtime/Parse.h"

/// By index into parserCases(), forkCases() and lexerCases().
extern const llgen::detail::DirectParser ParserCases[], ForkCases[],
    LexerCases[];

/// Ends a token after the next `#`.
inline std::size_t lexHook(std::uint32_t, std::string_view Rest,
                           std::size_t Matched) {
  std::size_t Closer = Rest.find('#', Matched);
  return Closer == std::string_view::npos ? 0 : Closer + 1;
}

#endif // LLGEN_UNITTESTS_DIRECT_GENERATED_H
