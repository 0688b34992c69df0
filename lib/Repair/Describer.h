//===- Describer.h - Repairs as diagnostics ---------------------*- C++ -*-===//

#ifndef LLGEN_LIB_REPAIR_DESCRIBER_H
#define LLGEN_LIB_REPAIR_DESCRIBER_H

#include "Methods.h"
#include "llgen/Runtime/Refusal.h"

namespace llgen::detail {

/// Finds the opener that a closer would match. Going by tokens, it looks at
/// each only once however many closers are missing.
class BracketMatcher {
public:
  explicit BracketMatcher(Machine &Stuck);

  /// The openers before \p Change that its inserted tokens close, innermost
  /// first, and at most \p Max of them.
  std::vector<std::uint32_t> openersClosedBy(const Edit &Change,
                                             std::size_t Max);

  /// Forgets the tokens from \p Index on, which are about to change.
  void forgetFrom(std::uint32_t Index);

private:
  static constexpr std::uint32_t None = ~0U;

  bool opens(TokenKind Kind) const;
  bool pairs(TokenKind Opener, TokenKind Closer) const;
  std::uint32_t findOpener(std::uint32_t Innermost, TokenKind Closer);
  std::uint32_t innermostBefore(std::uint32_t Index);

  Machine &M;
  /// By terminal, the closers of an opener.
  std::vector<TokenString> Closers;
  /// By token, the innermost opener that is unmatched before it, or None.
  std::vector<std::uint32_t> Enclosing{None};
};

class Describer {
public:
  explicit Describer(Machine &Stuck)
      : M(Stuck), T(Stuck.tables()), Refusal(Stuck), Brackets(Stuck) {}

  /// Describes \p Chosen, which is about to be applied, in one diagnostic. Any
  /// other lexical error among the deleted tokens gets its own after that.
  void describe(const Proposal &Chosen, std::vector<Diagnostic> &Out);

  /// Describes a recovery at `error`. It mends nothing, so it has no fix.
  Diagnostic describeResumption(const Edit &Change);

private:
  Range placeOf(const Edit &Change);
  const char *codeOf(const Edit &Change);
  bool startsInvalid(const Edit &Change);
  std::string deletedText(const Edit &Change);
  std::string insertedPhrase(const Edit &Change,
                             const std::vector<RuleSpan> &Spans,
                             std::uint32_t Start);
  std::string phrase(const Edits &Changes);
  std::string phrase(const Edit &Change, const FixIt &Characters);
  std::string advice(const Edits &Changes);
  std::vector<FixIt> fixes(const Edits &Changes);
  void noteOpeners(const Edit &Change, Diagnostic &D);
  void notePlaces(const Edits &Changes, Diagnostic &D);
  void describeOtherInvalid(const Edit &Change, std::vector<Diagnostic> &Out);

  Machine &M;
  const Tables &T;
  RefusalDescriber Refusal;
  BracketMatcher Brackets;
};

} // namespace llgen::detail

#endif // LLGEN_LIB_REPAIR_DESCRIBER_H
