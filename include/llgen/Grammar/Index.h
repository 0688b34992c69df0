//===- Index.h - The indices of a grammar's parts ---------------*- C++ -*-===//

#ifndef LLGEN_GRAMMAR_INDEX_H
#define LLGEN_GRAMMAR_INDEX_H

#include "llgen/Runtime/Detail/Program/Index.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/Sequence.h"

namespace llgen {

using detail::index;
using detail::IndexedVector;
using detail::NonterminalId;
using detail::ProductionId;

enum class TerminalId : std::uint32_t {};
enum class RuleId : std::uint32_t {};

/// The end of input.
inline constexpr TerminalId EndTerminal{0};

} // namespace llgen

#endif // LLGEN_GRAMMAR_INDEX_H
