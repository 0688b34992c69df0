//===- RangeTracker.h - The text of open rules ------------------*- C++ -*-===//

#ifndef LLGEN_RUNTIME_DETAIL_ACTIONS_RANGETRACKER_H
#define LLGEN_RUNTIME_DETAIL_ACTIONS_RANGETRACKER_H

#include "llgen/Runtime/Source.h"

#include <algorithm>
#include <array>
#include <vector>

namespace llgen::detail {

/// Works out `@$` for the rules that need it. It is told of every token, and
/// can go back past fewer than \p Window of them.
template <std::size_t Window> class RangeTracker {
public:
  void advance(Range Consumed) {
    Ends[++NumTokens % Window] = Consumed.End;
    for (; NumBegun < Begins.size(); ++NumBegun)
      Begins[NumBegun] = Consumed.Begin;
  }

  void open() { Begins.push_back(0); }

  /// Opens a rule whose left operand has been read.
  void reopen(Range Left) {
    Begins.push_back(Left.Begin);
    if (Left.Begin != Left.End)
      NumBegun = Begins.size();
  }

  /// The innermost rule's text, without the last \p Back tokens. If it has none
  /// it is the empty range after the token before.
  Range current(std::size_t Back) const {
    std::uint32_t End = Ends[(NumTokens - Back) % Window];
    return {NumBegun < Begins.size() ? End : std::min(Begins.back(), End), End};
  }

  Range close() {
    Range Whole = current(0);
    Begins.pop_back();
    NumBegun = std::min(NumBegun, Begins.size());
    return Whole;
  }

private:
  /// By open rule. Those from NumBegun on have no token yet.
  std::vector<std::uint32_t> Begins;
  std::size_t NumBegun = 0;
  /// Where the last tokens end, as a ring.
  std::array<std::uint32_t, Window> Ends = {};
  std::size_t NumTokens = 0;
};

} // namespace llgen::detail

#endif // LLGEN_RUNTIME_DETAIL_ACTIONS_RANGETRACKER_H
