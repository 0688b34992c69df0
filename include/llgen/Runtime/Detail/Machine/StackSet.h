//===- StackSet.h - Where the parser is -------------------------*- C++ -*-===//
//
// After some tokens the parser is at an ordered set of stacks, nearly always of
// one. With
//
//   S ::= %peek("a" "b" "c") "a" "b" "c" | "a" "d" ;
//
// there are two after `a`: one assumes that the guard holds, and one that it
// fails. After `a b` only the first is left. So in `a b d` the error is at `d`,
// and `c` is expected, although the parser itself saw `d` from its choice, took
// the second alternative and refused `b`.
//
// A guard is decided at its choice. Only when an error falls in its window does
// the machine replay that window with both outcomes. `%lookahead auto` gives
// several stacks on valid input too, which the machine carries as a StackGraph.
// The error, the expected set and repair are all defined by these sets.
//
//===----------------------------------------------------------------------===//

#ifndef LLGEN_RUNTIME_DETAIL_MACHINE_STACKSET_H
#define LLGEN_RUNTIME_DETAIL_MACHINE_STACKSET_H

#include "llgen/Runtime/Detail/Program/Choice.h"

namespace llgen::detail {

/// What is left to parse: the rest of the production at Pos, then that of each
/// frame from Parent down. Frame 0 is the bottom and stands for nothing.
struct Frame {
  Address Pos{};
  std::uint32_t Parent = 0;
  std::uint32_t Depth = 0;
};

/// The guards whose outcome a stack has taken on trust, because their windows
/// reach tokens that it has not seen.
class Assumptions {
public:
  bool empty() const { return All.empty(); }
  /// The outcome assumed for \p Peek with \p NumMatched of its tokens behind.
  std::optional<bool> find(PeekId Peek, std::uint32_t NumMatched) const;
  void add(PeekId Peek, std::uint32_t NumMatched, bool Holds);

  /// Takes in the next token. Returns false if it proves an assumption wrong.
  bool pass(const Tables &T, TokenKind Next, Gap Before);

  /// Whether some tokens would bear them all out.
  bool arePossible(const Tables &T) const;

  bool operator<(const Assumptions &Other) const { return All < Other.All; }

private:
  /// A guard, the number of its tokens that are behind, and whether it holds.
  /// They are sorted, so that equal sets compare equal.
  std::vector<std::tuple<PeekId, std::uint32_t, bool>> All;
};

/// The most outcomes of guards that are tried at one place. Guards within
/// guards could multiply them without end.
inline constexpr unsigned MaxSides = 1024;

struct ParserStack {
  Frame Top;
  Assumptions Assumed;
};

/// The stacks that have consumed the same tokens. Of two stacks, the one that
/// took the earlier production where they parted comes first.
using StackSet = std::vector<ParserStack>;

} // namespace llgen::detail

#endif // LLGEN_RUNTIME_DETAIL_MACHINE_STACKSET_H
