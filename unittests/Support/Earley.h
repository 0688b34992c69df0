//===- Earley.h - A general recogniser, as a reference ----------*- C++ -*-===//

#ifndef LLGEN_UNITTESTS_SUPPORT_EARLEY_H
#define LLGEN_UNITTESTS_SUPPORT_EARLEY_H

#include "llgen/Grammar/Grammar.h"

namespace llgen {

/// Recognises the language of the written rules, all of which must derive some
/// string. It ignores guards and precedence, and shares no code with lowering.
class Earley {
public:
  explicit Earley(const Grammar &G);

  struct Verdict {
    bool Accepted = false;
    /// The length of the longest prefix that some sentence starts with.
    std::size_t Viable = 0;
    /// The terminals that may follow that prefix, sorted; `$` is one.
    std::vector<TerminalId> Expected;
  };

  Verdict recognise(const std::vector<TerminalId> &Tokens) const;
  bool accepts(const std::vector<TerminalId> &Tokens) const {
    return recognise(Tokens).Accepted;
  }

private:
  /// Terminals, then rules, then symbols for groups.
  using Symbol = unsigned;
  using Body = std::vector<Symbol>;
  class Chart;

  Symbol addSymbol(std::vector<Body> Alternatives);
  std::vector<Body> convert(const std::vector<Alternative> &Alternatives);
  Symbol convertGroup(const Element &Group);

  unsigned NumTerminals;
  /// By symbol.
  std::vector<std::vector<Body>> Bodies;
  /// Derives the first start rule and `$`.
  Symbol Goal;
};

} // namespace llgen

#endif // LLGEN_UNITTESTS_SUPPORT_EARLEY_H
