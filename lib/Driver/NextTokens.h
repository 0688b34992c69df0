//===- NextTokens.h - The tokens that keep to a derivation ------*- C++ -*-===//
//
// The parser makes all its choices between two tokens on the second of them. So
// it follows a derivation only if the table has each of those productions in a
// cell of that token. In `S ::= A | B ; A ::= "a" ; B ::= "a" "x" | "b" ;`,
// choosing B leaves only "b", and that rules out `"a" "x"`.
//
//===----------------------------------------------------------------------===//

#ifndef LLGEN_LIB_DRIVER_NEXTTOKENS_H
#define LLGEN_LIB_DRIVER_NEXTTOKENS_H

#include "llgen/Runtime/Token.h"

#include <algorithm>
#include <iterator>
#include <vector>

namespace llgen::detail {

/// The tokens that may come next, given the choices made since the last token.
class NextTokens {
public:
  /// A sorted list.
  using List = std::vector<TokenKind>;

  bool allows(TokenKind Kind) const {
    return IsAny || std::binary_search(Allowed.begin(), Allowed.end(), Kind);
  }
  bool allowsAny(const List &Tokens) const {
    return std::any_of(Tokens.begin(), Tokens.end(),
                       [&](TokenKind Kind) { return allows(Kind); });
  }

  /// Keeps only \p Tokens. Returns whether any is left.
  bool narrowTo(const List &Tokens) {
    if (IsAny) {
      Allowed = Tokens;
    } else {
      Common.clear();
      std::set_intersection(Allowed.begin(), Allowed.end(), Tokens.begin(),
                            Tokens.end(), std::back_inserter(Common));
      Allowed.swap(Common);
    }
    IsAny = false;
    return !Allowed.empty();
  }

  void allowAll() { IsAny = true; }

private:
  bool IsAny = true;
  List Allowed;
  /// Scratch space for narrowTo().
  List Common;
};

} // namespace llgen::detail

#endif // LLGEN_LIB_DRIVER_NEXTTOKENS_H
