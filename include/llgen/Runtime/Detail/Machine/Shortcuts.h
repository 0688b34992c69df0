//===- Shortcuts.h - Frames that a token passes -----------------*- C++ -*-===//
//
// A token may end many productions at once, and only then be refused. Each
// error on top of a deep nest of operators would cost that depth, and so would
// each `else` in a chain of `else if`s, on the side of the fork that ends the
// `if`. So the machine remembers how far down a token got from a frame.
//
//===----------------------------------------------------------------------===//

#ifndef LLGEN_RUNTIME_DETAIL_MACHINE_SHORTCUTS_H
#define LLGEN_RUNTIME_DETAIL_MACHINE_SHORTCUTS_H

#include "llgen/Runtime/Detail/Machine/StackSet.h"

#include <map>
#include <vector>

namespace llgen::detail {

class Shortcuts {
public:
  /// All that decides which frames are passed: the token, and the nonterminal
  /// that the stack may not enter, if any. See Branch::Left in TokenStep.h.
  using Reason = std::pair<TokenKind, std::uint32_t>;
  static constexpr std::uint32_t NoNonterminal = ~0U;

  /// Shortcuts start and end only at some frames, which keeps them few.
  static bool mayStartAt(const Frame &F) { return F.Depth % 32 == 0; }

  bool empty() const { return Known.empty(); }
  bool refuses(std::uint32_t Id, Reason Why) const {
    auto Found = Known.find({Id, Why});
    return Found != Known.end() && Found->second.Refused;
  }

  /// Notes that frame \p Id is about to be popped. Returns false if the token
  /// is known to be refused. Otherwise, if \p MaySkip, moves \p Id down over
  /// the frames that it is known to pass.
  bool pass(std::uint32_t &Id, Reason Why, bool MaySkip) {
    Passing = Why;
    Descent.push_back(Id);
    auto Found = Known.find({Id, Why});
    if (Found == Known.end() || !(MaySkip || Found->second.Refused))
      return true;
    Descent.push_back(Id = Found->second.Target);
    return !Found->second.Refused;
  }

  /// Records shortcuts over the frames that were passed. This must be called
  /// before anything that depends on more than the Reason.
  void endDescent(bool Refused = false) {
    for (std::size_t I = 0; I + 1 < Descent.size(); ++I)
      Known[{Descent[I], Passing}] = {Descent.back(), Refused};
    Descent.clear();
  }

  void forgetFrom(std::uint32_t Id) {
    if (!Known.empty())
      Known.erase(Known.lower_bound({Id, {}}), Known.end());
  }

private:
  struct Shortcut {
    std::uint32_t Target;
    bool Refused;
  };

  std::map<std::pair<std::uint32_t, Reason>, Shortcut> Known;
  std::vector<std::uint32_t> Descent;
  Reason Passing;
};

} // namespace llgen::detail

#endif // LLGEN_RUNTIME_DETAIL_MACHINE_SHORTCUTS_H
