//===- LexTables.h - A lexer as the runtime reads it ------------*- C++ -*-===//

#ifndef LLGEN_RUNTIME_DETAIL_LEXER_LEXTABLES_H
#define LLGEN_RUNTIME_DETAIL_LEXER_LEXTABLES_H

#include "llgen/Runtime/Detail/Packed.h"

#include <string_view>

namespace llgen::detail {

/// What a lexer rule does with the text that it matches.
enum class LexAction : std::uint8_t {
  Token,   ///< Yield terminal RuleArg.
  Skip,    ///< Drop it.
  Invalid, ///< Yield InvalidKind, with Messages[RuleArg].
  Nested,  ///< Skip a comment with delimiters Nested[2*RuleArg], [2*RuleArg+1].
};

/// Each field of LexTables that is an array.
// clang-format off
#define LLGEN_LEX_TABLE_FIELDS(X)                                              \
  X(ByteClass) X(Next) X(Accept) X(ModeStart) X(RuleAction) X(RuleArg)         \
  X(RuleMode) X(RuleHook) X(Messages) X(Nested)
// clang-format on

/// A minimal DFA over byte classes. State 0 is dead.
struct LexTables {
  std::uint32_t NumClasses = 0;
  /// Where the scan at Source::start() begins if a pattern has `\A`, or else 0.
  std::uint32_t InputStart = 0;
  /// Whether bytes that are not UTF-8 are an error. The DFA does not check.
  bool StrictUTF8 = false;
  /// By byte.
  Packed ByteClass;
  /// By state * NumClasses + class.
  Packed Next;
  /// By state: 1 + the rule that matches there, or 0.
  Packed Accept;
  /// By mode; mode 0 is the initial one.
  Packed ModeStart;
  /// By rule. RuleMode is 0 to stay, 1 to pop and 2 + M to push mode M.
  /// RuleHook is 0, or 1 + the hook that decides the match's length.
  Packed RuleAction, RuleArg, RuleMode, RuleHook;
  PackedStrings Messages, Nested;
};

/// Runs hook \p Hook on the input from a match's first byte, of which the DFA
/// matched \p Matched bytes. Returns the token's length, or 0 if it is
/// unclosed.
using LexHook = std::size_t (*)(std::uint32_t Hook, std::string_view Rest,
                                std::size_t Matched);

} // namespace llgen::detail

#endif // LLGEN_RUNTIME_DETAIL_LEXER_LEXTABLES_H
