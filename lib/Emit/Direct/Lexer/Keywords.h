//===- Keywords.h - Keywords, found in a DFA --------------------*- C++ -*-===//

#ifndef LLGEN_LIB_EMIT_DIRECT_LEXER_KEYWORDS_H
#define LLGEN_LIB_EMIT_DIRECT_LEXER_KEYWORDS_H

#include "../../Legend.h"
#include "../Code.h"
#include "llgen/Runtime/Detail/FastPath/KeywordTable.h"
#include "llgen/Runtime/Detail/Lexer/LexTables.h"

#include <optional>

namespace llgen::direct {

/// The part of a DFA that reads a word: a byte of First, and all the bytes of
/// Rest that follow. Unless a byte of Exits is next, the word is a token of
/// kind Name, or else one of the Exceptions.
struct KeywordSet {
  Bytes First, Rest, Exits;
  TokenKind Name = InvalidKind;
  /// Whether the DFA ignores the case of these bytes.
  bool Fold = false;
  std::vector<detail::KeywordTable::Entry> Exceptions;
};

/// Looks in the first mode, and finds nothing unless there are several
/// keywords.
std::optional<KeywordSet> findKeywords(const detail::LexTables &T);

/// Writes `Keywords`, a detail::KeywordTable, unless the words have no perfect
/// hash.
bool emitKeywordTable(const KeywordSet &Found, const Legend &Names,
                      llvm::raw_ostream &OS);

} // namespace llgen::direct

#endif // LLGEN_LIB_EMIT_DIRECT_LEXER_KEYWORDS_H
