//===- Quoting.h - How literals and comments are written --------*- C++ -*-===//
//
// Repair knows no language, so it asks the lexer's DFA. Take the pattern
// /'([^'\n]|'')*'/:
//
//   The opener   `'`, because an `x` after it leaves the token unfinished
//   The closer   `'`, the shortest run of marks that then finishes it
//   An escape    `''` for `'`, because the closer still works after that
//
//===----------------------------------------------------------------------===//

#ifndef LLGEN_LIB_REPAIR_TEXT_QUOTING_H
#define LLGEN_LIB_REPAIR_TEXT_QUOTING_H

#include "llgen/Runtime/Detail/Tables.h"

#include <map>
#include <string>
#include <vector>

namespace llgen::detail {

/// One way to delimit a literal or a comment.
struct Quotes {
  std::string Opener, Closer;
  /// The state after the opener. It is DeadState if the DFA reads no further,
  /// as in a nested comment.
  DFAState Start = DeadState;
  bool IsComment = false;
};

/// Answers are worked out when first asked for, and kept for the whole parse.
class Quoting {
public:
  explicit Quoting(const Tables &Table) : T(Table), Lex(Table.Lex) {}

  /// The quotes of the literal or comment that \p Text starts in \p Mode.
  std::optional<Quotes> openedBy(std::uint32_t Mode, std::string_view Text);
  /// The literals of \p Mode that one mark opens. Those that may be empty come
  /// first, since a string is a likelier home for text than a character is.
  const std::vector<Quotes> &strings(std::uint32_t Mode);
  /// What starts a comment that the line end closes, or the empty string.
  std::string lineComment(std::uint32_t Mode) const;
  std::optional<Quotes> blockComment(std::uint32_t Mode);
  /// The texts that leave a mode, such as the end of a string with holes.
  std::vector<std::string> modeClosers() const;

  /// Whether \p Byte starts an escape between \p Around.
  bool startsEscape(const Quotes &Around, char Byte) const;
  /// \p Content between \p Around, with an escape for each character that may
  /// not stand there. Returns nothing if the pattern has no such escape.
  std::optional<std::string> enclose(const Quotes &Around,
                                     std::string_view Content) const;

private:
  LexerRule finishedAt(DFAState State) const;
  const std::string &closerFrom(DFAState State);
  std::optional<Quotes> openedFrom(DFAState First, std::string_view Text);
  bool isInside(const Quotes &Around, DFAState State) const;
  std::size_t unitLength(const Quotes &Around, DFAState State,
                         std::string_view Text) const;
  bool hasBadEscape(const Quotes &Around, std::string_view Content) const;
  std::optional<std::string> escape(const Quotes &Around, DFAState State,
                                    char Byte) const;

  const Tables &T;
  const LexTables &Lex;
  std::map<DFAState, std::string> Closers;
  std::map<std::uint32_t, std::vector<Quotes>> Strings;
};

/// If \p Text starts with a quotation mark, returns that and its closing mark.
/// These are the marks that people quote with, whatever the grammar allows.
std::optional<Quotes> quotationMarks(std::string_view Text);

} // namespace llgen::detail

#endif // LLGEN_LIB_REPAIR_TEXT_QUOTING_H
