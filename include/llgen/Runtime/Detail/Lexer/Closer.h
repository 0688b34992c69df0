//===- Closer.h - Tokens that end in their opener's text --------*- C++ -*-===//
//
// No DFA can match a pattern with `\1`, such as /\[(=*)\[[\s\S]*?\]\1\]/. So
// the lexer's DFA has only its opener, `\[(=*)\[`. Once that has matched, a
// Closer takes the group's text from it, and finds the first place where the
// body
// `[\s\S]*?\]` can end, that text follows, and the tail `\]` matches.
//
// Nothing here backtracks. Lex/Closers.cpp refuses the patterns for which that
// would make a difference.
//
//===----------------------------------------------------------------------===//

#ifndef LLGEN_RUNTIME_DETAIL_LEXER_CLOSER_H
#define LLGEN_RUNTIME_DETAIL_LEXER_CLOSER_H

#include "llgen/Runtime/Detail/Lexer/LexTables.h"

#include <string>

namespace llgen::detail {

class LexInput;

/// A view of what ends the matches of one rule with `\1`.
class Closer {
public:
  /// The parts that the rule's own DFA matches, each from a state of its own.
  enum Part : std::uint8_t {
    BeforeGroup,
    Group,
    Body, ///< From the opener to the `\1`.
    Tail, ///< After the `\1`.
    NumParts
  };
  /// Where things are in the rule's list in CloserTables::Automata. The list
  /// starts with the first state of each Part.
  enum Word : std::uint16_t {
    IgnoresCase = NumParts,
    RowLength,
    /// By byte, its Column.
    Columns,
    /// One row for each state.
    Rows = Columns + 256
  };
  enum Column : std::uint8_t {
    Accepts,
    /// 1 + the only byte that leaves the state, or 0.
    SoleExit,
    /// The next state for each class of bytes starts here.
    FirstClass
  };
  /// The rule's entries in CloserTables::Texts: the shortest texts of the
  /// repetition, of what is between that and the `\1`, and of the Tail.
  enum Text : std::uint8_t { FillerText, LeadText, TailText, NumTexts };

  Closer(const CloserTables &Tables, std::uint32_t Rule)
      : T(Tables), Number(Rule), First(Tables.Automata.begin(Rule)) {}

  /// Looks for the closer of the opener at [\p Begin, \p End). Reads no further
  /// than that closer.
  MatchEnd find(LexInput &In, std::size_t Begin, std::size_t End) const;

  /// The shortest closer for \p Opener.
  std::string spell(std::string_view Opener) const;
  /// The shortest match that starts with \p Opener.
  std::string complete(std::string_view Opener) const;

private:
  std::uint32_t word(std::size_t At) const {
    return T.Automata.Items[First + At];
  }
  std::uint32_t cell(DFAState State, std::uint32_t At) const {
    return word(Rows + std::size_t{State} * word(RowLength) + At);
  }
  DFAState step(DFAState State, char Byte) const {
    return cell(State, word(Columns + static_cast<unsigned char>(Byte)));
  }
  std::string_view text(Text Which) const {
    return T.Texts[std::size_t{Number} * NumTexts + Which];
  }
  bool canGoOn(DFAState State) const;
  std::optional<std::size_t> match(Part Which, LexInput &In,
                                   std::size_t At) const;
  std::string_view groupIn(std::string_view Opener) const;

  const CloserTables &T;
  std::uint32_t Number, First;
};

} // namespace llgen::detail

#endif // LLGEN_RUNTIME_DETAIL_LEXER_CLOSER_H
