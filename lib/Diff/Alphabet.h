//===- Alphabet.h - The texts that two lexers tell apart --------*- C++ -*-===//

#ifndef LLGEN_LIB_DIFF_ALPHABET_H
#define LLGEN_LIB_DIFF_ALPHABET_H

#include "llgen/Tables/Compile.h"

#include <set>

namespace llgen::diff {

/// Stands for text that is no token.
inline constexpr TerminalId NoTerminal{~0U};

/// A lexeme of "our" grammar, whose sentences are tried on "theirs".
struct Letter {
  std::string Text;
  /// Nothing if we skip it.
  std::optional<TerminalId> Ours;
  std::vector<TerminalId> Theirs;
};

struct Alphabet {
  /// One for each way in which the two lexers read a lexeme of ours.
  std::vector<Letter> Letters;
  /// Each line token of ours, and the one that they have in its place.
  std::set<std::pair<TerminalId, TerminalId>> LineTokens;
  /// Whether they cut each of our texts where we do and have line tokens where
  /// we do, so that the letters stand for all texts.
  bool IsComplete = true;
  /// Whether some token of ours comes from a user's lexer and has no text.
  bool NeedsUserLexer = false;
};

Alphabet buildAlphabet(const Compilation &Ours, const Compilation &Theirs);

/// Whether \p Token can be read where a production has \p Wanted.
inline bool fits(const Grammar &G, TerminalId Token, TerminalId Wanted) {
  return Token == Wanted || G.Terminals[Token].Base == Wanted;
}

} // namespace llgen::diff

#endif // LLGEN_LIB_DIFF_ALPHABET_H
