//===- LanguageServer.h - A compiled parser in an editor --------*- C++ -*-===//
//
//   int main(int Argc, char **Argv) {
//     return llgen::runLanguageServer(Argc, Argv,
//                                     {toy::language(), toy::parse, check});
//   }
//
// The library is llgen::LSP. It links LLVM's Support library, but this header
// needs none of LLVM's.
//
//===----------------------------------------------------------------------===//

#ifndef LLGEN_LSP_LANGUAGESERVER_H
#define LLGEN_LSP_LANGUAGESERVER_H

#include "llgen/Driver/FrontEnd.h"

#include <tuple>

namespace llgen {

/// The whole of a language server's main(): it speaks the Language Server
/// Protocol on standard input and output, and returns the exit code. Editors
/// get the diagnostics of \p Checker as the text changes. Actions do not run
/// unless its Parse sets ParseOptions::RunActions. Whatever the user's code
/// prints goes to standard error.
int runLanguageServer(int Argc, char **Argv, const FrontEnd &Checker);

namespace detail {

/// Calls a generated parse() with a value-initialised context and arguments.
template <typename Result, typename... Parameters>
ParseResult parseWithDefaults(Result (*Parse)(Source &, Parameters...),
                              Source &Src, const ParseOptions &Options) {
  std::tuple<std::decay_t<Parameters>...> Arguments;
  std::get<sizeof...(Parameters) - 1>(Arguments) = Options;
  return std::apply(
      [&](auto &...Each) -> ParseResult {
        return Parse(Src, std::forward<Parameters>(Each)...);
      },
      Arguments);
}

} // namespace detail
} // namespace llgen

#endif // LLGEN_LSP_LANGUAGESERVER_H
