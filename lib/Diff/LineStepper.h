//===- LineStepper.h - A Stepper that is fed lines --------------*- C++ -*-===//

#ifndef LLGEN_LIB_DIFF_LINESTEPPER_H
#define LLGEN_LIB_DIFF_LINESTEPPER_H

#include "Stepper.h"
#include "llgen/Runtime/Detail/Lexer/LineRules.h"

namespace llgen::diff {

/// The text before a token, as far as a parser can tell.
struct GapShape {
  detail::Gap Is = detail::Gap::Blank;
  /// The width of the margin, if the token starts a line for the line tokens.
  std::optional<std::uint32_t> Margin = std::nullopt;
};

/// Works out the line tokens of a grammar from the gaps between the others, as
/// its lexer does. So a search never tries a string that no lines can give.
class LineStepper {
public:
  /// The width of one level of indentation.
  static constexpr std::uint32_t Unit = 4;

  struct State {
    Stepper::State Parser;
    detail::LineState Lines = {};
    /// How many tokens it has been fed.
    std::uint32_t Length = 0;
  };

  explicit LineStepper(const Compilation &C)
      : Parser(C), T(C.Table.View.Lex), Rules(T.Lines) {}

  /// Feeds the line tokens of \p Before, which are the last if \p IsEnd. Leaves
  /// in \p Before the gap of the next token. Like feed(), it returns false if
  /// there are too many stacks.
  bool passGap(State &At, GapShape &Before, bool IsEnd);
  bool feed(State &At, TerminalId Token, detail::Gap Before);

  /// Adds the margins that a new line may have at \p At.
  void addMargins(const State &At, std::set<std::uint32_t> &Widths) const;

  /// The line tokens that \p Before gives in the state \p Lines of \p With.
  static detail::DueTokens lineTokensOf(detail::LineRules &With,
                                        detail::LineState &Lines,
                                        GapShape Before, bool IsEnd);

  Stepper Parser;

private:
  const detail::LexTables &T;
  detail::LineRules Rules;
};

} // namespace llgen::diff

#endif // LLGEN_LIB_DIFF_LINESTEPPER_H
