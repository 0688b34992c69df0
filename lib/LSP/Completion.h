//===- Completion.h - What may be typed at the cursor -----------*- C++ -*-===//
//
// The parser knows the exact expected set only at an error, so one is made: a
// byte that starts no token is put at the cursor. Errors before it are repaired
// as usual. Cutting the text off at the cursor would not do, because the end of
// input closes indented blocks, and is no error after a whole sentence.
//
//===----------------------------------------------------------------------===//

#ifndef LLGEN_LIB_LSP_COMPLETION_H
#define LLGEN_LIB_LSP_COMPLETION_H

#include "ParsedDocument.h"

#include "llvm/ADT/StringSet.h"

namespace llgen::lsp {

/// The values are the protocol's.
enum class CompletionKind {
  Function = 3,
  Variable = 6,
  Module = 9,
  Keyword = 14,
  EnumMember = 20,
  Constant = 21,
  Operator = 24,
  TypeParameter = 25,
};

class Completion {
public:
  /// Finds the tokens that \p Parser takes at the word that ends at \p Cursor.
  /// There are none in a comment or a string.
  Completion(const Document &In, const FrontEnd &Parser, std::uint32_t Cursor);

  /// The part of the word that is typed, which an item replaces.
  Range word() const { return Word; }
  bool expects(TokenKind Kind) const;

  /// Adds an item, unless there is one with this text. Items keep their order.
  void add(StringRef Text, CompletionKind Kind);
  /// Adds the literals that are expected in their own right.
  void addLiterals();
  /// Adds the soft keywords that fit because the token that they stand for
  /// does.
  void addSoftKeywords();

  /// The protocol's CompletionList.
  json::Value finish();

private:
  void addLiteral(TokenKind Kind);

  const Document &In;
  const detail::Tables &T;
  Range Word;
  /// Sorted.
  std::vector<TokenKind> Expected;
  llvm::StringSet<> Listed;
  json::Array Items;
};

} // namespace llgen::lsp

#endif // LLGEN_LIB_LSP_COMPLETION_H
