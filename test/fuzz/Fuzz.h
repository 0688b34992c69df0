//===- Fuzz.h - What the fuzzers share --------------------------*- C++ -*-===//

#ifndef LLGEN_TEST_FUZZ_FUZZ_H
#define LLGEN_TEST_FUZZ_FUZZ_H

#include "llgen/Runtime/Parse.h"

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace llgen::fuzz {

/// Each fuzzer defines this, and libFuzzer calls it on each input.
void testInput(std::string_view Input);

/// Aborts unless \p Claim holds, so that libFuzzer saves the input.
void require(bool Holds, std::string_view Claim);

/// Takes the first byte off \p Input, to choose among a fuzzer's options.
unsigned takeByte(std::string_view &Input);

/// Requires that each diagnostic lies within \p Src and is safe to print.
void checkDiagnostics(const Source &Src,
                      const std::vector<Diagnostic> &Diagnostics);

/// Requires a sound tree whose leaves give back \p Src, and diagnostics just if
/// it has edits.
void checkTree(const Source &Src, const ParseResult &Result);

} // namespace llgen::fuzz

#endif // LLGEN_TEST_FUZZ_FUZZ_H
