//===- SyntaxError.h - What the parser wanted -------------------*- C++ -*-===//

#ifndef LLGEN_RUNTIME_DETAIL_MACHINE_SYNTAXERROR_H
#define LLGEN_RUNTIME_DETAIL_MACHINE_SYNTAXERROR_H

#include "llgen/Runtime/Detail/Machine/Machine.h"

namespace llgen::detail {

/// A node that a trial opens. Its tokens are counted from the first edit.
struct RuleSpan {
  static constexpr std::uint32_t Unclosed = ~0U;
  std::uint32_t Rule = 0, Begin = 0, End = Unclosed;
};

/// The nodes that start at or after the first of \p Changes, outermost first
/// among those that start together, in a trial up to token \p Limit.
std::vector<RuleSpan> findRuleSpans(Machine &M, const Edits &Changes,
                                    std::uint32_t Limit);

/// How messages name a line end that stands for a token.
inline constexpr const char *EndOfLine = "the end of the line";

/// \p Text in quotes, on one line, and cut if it is long.
std::string quoteText(std::string_view Text);

/// "a, b or c", where \p Last is " or ".
std::string joinPhrases(const std::vector<std::string> &Phrases,
                        std::string_view Last);

/// Names the encoding that the NUL bytes at the start of \p Src suggest, if the
/// source is not being read in that encoding. It is empty otherwise.
std::string_view unreadEncoding(const Source &Src);

/// Adds a note to \p D, the first error in \p Src, if that is its likely cause.
void noteUnreadEncoding(const Source &Src, Diagnostic &D);

/// Describes the token that a machine has refused.
class SyntaxError {
public:
  explicit SyntaxError(Machine &Stuck);

  /// The diagnostic for the refused token, with the expected set and no fix.
  Diagnostic describe();

  /// The display names of \p Expected, sorted.
  std::vector<std::string> names(const std::vector<TokenKind> &Expected) const;

  /// The %message that applies, or nothing: that of the first rule that has to
  /// come next, else of the rule that lacks a symbol, else of a rule that one
  /// of \p Expected would start.
  std::string_view ruleMessage(const std::vector<TokenKind> &Expected);

  /// The refused token as a message names it.
  std::string found();

private:
  std::string_view startedRule(TokenKind Kind, const PackedStrings &Texts);
  void addLineEnd(const std::vector<TokenKind> &Expected,
                  std::vector<std::string> &Names) const;
  Address skipNullable(Address Pos) const;
  void analyseProductions();
  std::string_view messageOfRequired(Frame F);

  Machine &M;
  const Tables &T;
  bool HasMessages = false;
  /// These are computed only if the grammar has messages.
  IndexedVector<NonterminalId, bool> Nullable;
  IndexedVector<Address, std::string_view> MessageAt;
};

} // namespace llgen::detail

#endif // LLGEN_RUNTIME_DETAIL_MACHINE_SYNTAXERROR_H
