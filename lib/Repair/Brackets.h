//===- Brackets.h - Openers and closers -------------------------*- C++ -*-===//

#ifndef LLGEN_LIB_REPAIR_BRACKETS_H
#define LLGEN_LIB_REPAIR_BRACKETS_H

#include "llgen/Runtime/Detail/Machine/Machine.h"

namespace llgen::detail {

/// Which terminals open and close brackets.
class BracketRoles {
public:
  explicit BracketRoles(const Tables &T);

  bool opens(TokenKind K) const {
    return K < Roles.size() && Roles[K] & Opener;
  }
  bool closes(TokenKind K) const {
    return K < Roles.size() && Roles[K] & Closer;
  }
  bool isBracket(TokenKind K) const { return opens(K) || closes(K); }
  bool pairs(TokenKind Open, TokenKind Close) const;

private:
  enum : std::uint8_t { Opener = 1, Closer = 2 };
  std::vector<std::uint8_t> Roles;
  std::vector<std::pair<TokenKind, TokenKind>> Pairs;
};

/// Finds the opener that a closer would match. No repair edits a token before
/// an earlier one's first edit, so this reads each token once.
class BracketMatcher {
public:
  explicit BracketMatcher(Machine &Parser)
      : M(Parser), Roles(Parser.tables()) {}

  /// The openers before \p Change that its inserted tokens close, innermost
  /// first, and at most \p Max of them.
  std::vector<Lexeme> openersClosedBy(const Edit &Change, std::size_t Max);

  /// Reads the committed tokens. Of the openers before \p Offset that they
  /// leave open, returns the innermost few and forgets the rest.
  std::vector<Range> keepBefore(std::uint32_t Offset);

private:
  void readUpTo(std::uint32_t Index);
  std::optional<std::size_t> findOpener(std::size_t NumOpen,
                                        TokenKind Closer) const;

  Machine &M;
  BracketRoles Roles;
  /// The openers that are unmatched before token Next.
  std::vector<Lexeme> Open;
  std::uint32_t Next = 0;
};

} // namespace llgen::detail

#endif // LLGEN_LIB_REPAIR_BRACKETS_H
