//===- Earley.h - A general recogniser, as a reference ----------*- C++ -*-===//

#ifndef LLGEN_UNITTESTS_SUPPORT_EARLEY_H
#define LLGEN_UNITTESTS_SUPPORT_EARLEY_H

#include "Support/BanSet.h"

#include <map>

namespace llgen {

/// Recognises the language of the written rules, within their bans. It
/// ignores guards and precedence, and shares no code with lowering.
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
  /// Terminals, and then a symbol for each rule or group under each set of
  /// bans.
  using Symbol = unsigned;
  using Body = std::vector<Symbol>;
  class Chart;

  Symbol addSymbol(std::vector<Body> Alternatives);
  std::vector<Body> convert(const std::vector<Alternative> &Alternatives,
                            const BanSet &Bans);
  Symbol convertRule(RuleId R, const BanSet &Bans);
  Symbol convertGroup(const Element &Group, const BanSet &Bans);
  void removeUnproductive();

  const Grammar &G;
  std::map<std::pair<RuleId, BanSet>, Symbol> Rules;
  unsigned NumTerminals;
  /// By symbol.
  std::vector<std::vector<Body>> Bodies;
  /// Derives the first start rule and `$`.
  Symbol Goal;
};

} // namespace llgen

#endif // LLGEN_UNITTESTS_SUPPORT_EARLEY_H
