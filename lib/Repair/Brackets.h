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
  /// Whether \p K is a keyword that a closing keyword ends somewhere.
  bool opensBlock(TokenKind K) const {
    return K < Roles.size() && Roles[K] & BlockWord;
  }
  bool pairs(TokenKind Open, TokenKind Close) const;

private:
  enum : std::uint8_t { Opener = 1, Closer = 2, BlockWord = 4 };
  std::vector<std::uint8_t> Roles;
  std::vector<std::pair<TokenKind, TokenKind>> Pairs;
};

/// The blocks that kinds of token alone can match: see Tables::Blocks.
class BlockRoles {
public:
  explicit BlockRoles(const Tables &Table);

  bool opens(TokenKind K) const { return has(K, Opener); }
  bool closes(TokenKind K) const { return has(K, Closer); }
  /// Whether \p K opens, closes or divides some block.
  bool hasRole(TokenKind K) const { return has(K, Opener | Closer | Inner); }
  bool pairs(TokenKind Open, TokenKind Close) const;
  /// Whether \p Word divides the block of \p Open, as `else` may that of `if`.
  bool divides(TokenKind Open, TokenKind Word) const;

  /// Each opener with each of its closers.
  std::vector<std::pair<TokenKind, TokenKind>> Pairs;

private:
  enum : std::uint8_t { Opener = 1, Closer = 2, Inner = 4 };
  bool has(TokenKind K, unsigned Mask) const {
    return K < Roles.size() && Roles[K] & Mask;
  }

  std::vector<std::uint8_t> Roles;
  std::vector<std::pair<TokenKind, TokenKind>> InnerWords;
};

/// Whether \p Changes insert or delete a token that has a role in a block.
bool movesBlocks(Machine &M, const BlockRoles &Blocks, const Edits &Changes);

/// Follows the openers that are open on the parser's stack. It reads each
/// token's configuration once: at an error, or just before that is dropped.
class BracketMatcher {
public:
  explicit BracketMatcher(Machine &Parser);

  /// Reads the tokens before \p Index.
  void readUpTo(std::uint32_t Index);

  /// The openers before \p Changes that the tokens inserted by the first of
  /// them close, innermost first, and at most \p Max of them.
  std::vector<Lexeme> openersClosedBy(const Edits &Changes, std::size_t Max);

  /// Returns the innermost few openers before \p Offset, and forgets the rest.
  std::vector<Range> keepBefore(std::uint32_t Offset);

private:
  struct Opener {
    Placement At;
    Lexeme Token;
  };
  using Openers = std::vector<Opener>;

  bool closes(const Placement &Closer, const Placement &Other) const;
  std::optional<Opener> pass(Openers &Stack, const Opener &Token) const;

  Machine &M;
  std::vector<std::pair<Address, Address>> Pairs;
  IndexedVector<Address, bool> Opens, IsBracket;
  /// The openers that are unmatched before token Next, outermost first.
  Openers Open;
  std::uint32_t Next = 0;
  bool HasReread = false;
  std::vector<Placement> Unread;
};

} // namespace llgen::detail

#endif // LLGEN_LIB_REPAIR_BRACKETS_H
