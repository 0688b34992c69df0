//===- Characters.h - The text of literals and sets -------------*- C++ -*-===//

#ifndef LLGEN_LIB_FRONTEND_IMPORT_ANTLR_LEXER_CHARACTERS_H
#define LLGEN_LIB_FRONTEND_IMPORT_ANTLR_LEXER_CHARACTERS_H

#include "../../../../Lex/CharSet.h"
#include "../Syntax.h"

#include "llgen/Grammar/Reporter.h"

namespace llgen::import::antlr {

using lex::Char;
using lex::CharSet;

/// A part of a set: a range of characters, or a Unicode property.
struct Item {
  Char First = 0, Last = 0;
  /// Whether the author wrote it with `\u`.
  bool IsEscaped = false;
  /// Whether it is ASCII letters that are here only because case is ignored,
  /// so that the flag `i` can stand for them.
  bool IsImplied = false;
  /// A name that llgen's `\p{}` takes, and whether to take its complement.
  std::string Property = {};
  bool IsNegated = false;

  CharSet members() const;
};

/// An Item for each character of a Literal.
std::vector<Item> decodeLiteral(const Term &Literal, Reporter &Report);

/// The Items of a Set, a Range, or a Literal of one character.
std::vector<Item> decodeSet(const Term &Set, Reporter &Report);

/// Adds the characters that `caseInsensitive` adds to \p Items.
void addOtherCase(std::vector<Item> &Items);

/// Takes out the surrogates, which are not characters of any input.
void dropSurrogates(std::vector<Item> &Items);

std::string toUTF8(Char C);

} // namespace llgen::import::antlr

#endif // LLGEN_LIB_FRONTEND_IMPORT_ANTLR_LEXER_CHARACTERS_H
