//===- RecursiveMatcher.h - Tokens that nest --------------------*- C++ -*-===//
//
// A fragment that names itself, such as /\{({block}|[^{}])*\}/, is beyond a
// DFA. The rules that use one are run as ANTLR's lexer runs them: all paths at
// once, each a node of an NFA with a stack of the calls that it is in. Paths
// are ranked for the sake of lazy quantifiers, as the manual describes.
//
// The paths that are alive make a state. States are numbered as they are first
// met, and their edges are remembered. So the matcher is used like a DFA that
// grows on demand, and repair can keep an open scan as one number.
//
// An ambiguous rule may have ever more paths. Building states therefore draws
// on a balance of steps, which keeps time and memory linear.
//
//===----------------------------------------------------------------------===//

#ifndef LLGEN_LIB_RUNTIME_LEXER_RECURSIVEMATCHER_H
#define LLGEN_LIB_RUNTIME_LEXER_RECURSIVEMATCHER_H

#include "llgen/Runtime/Detail/Lexer/LexTables.h"

#include <map>
#include <string>
#include <unordered_map>
#include <vector>

namespace llgen::detail {

using RecursiveState = std::uint32_t;

class RecursiveMatcher {
public:
  /// No match ends from here.
  static constexpr RecursiveState Dead = 0;
  /// Building the state would have taken more steps than are left.
  static constexpr RecursiveState TooCostly = 1;

  explicit RecursiveMatcher(const LexTables &Tables);

  RecursiveState first(std::uint32_t Mode, bool AtStart) const {
    return Firsts[AtStart ? Firsts.size() - 1 : Mode];
  }
  RecursiveState step(RecursiveState From, char Byte);
  RecursiveState step(RecursiveState From, std::string_view Text);

  /// The rule whose match ends in \p State, if there is one.
  LexerRule ruleAt(RecursiveState State) const {
    return {T, States[State].Accept};
  }
  /// The rule that matches there only if the input ends.
  LexerRule ruleAtEnd(RecursiveState State);
  /// Whether what follows can still make a difference.
  bool canGoOn(RecursiveState State) const { return States[State].CanGoOn; }

private:
  struct Path {
    std::uint32_t Node : 31;
    /// Whether it has met a lazy quantifier.
    std::uint32_t IsPastLazy : 1;
    /// An index into Frames.
    std::uint32_t Stack;

    std::uint64_t key() const {
      return std::uint64_t{Stack} << 32 | std::uint64_t{Node} << 1 | IsPastLazy;
    }
    bool operator<(Path Other) const { return key() < Other.key(); }
  };
  /// They are in the order of their rules, and then by rank.
  using Paths = std::vector<Path>;
  /// The bytes of an unfinished character, and the paths before it.
  using Key = std::pair<std::string, Paths>;
  struct StateInfo {
    const Key *Contents;
    /// 1 + the rule that matches, or 0.
    std::uint32_t Accept;
    bool CanGoOn;
  };
  struct Frame {
    std::uint32_t Resume, Parent;
  };

  RecursiveState build(const Key &From, char Byte);
  RecursiveState intern(Key New);
  Paths read(const Paths &From, std::uint32_t Character);
  Paths readMalformed(Paths From, std::size_t Count);
  Paths close(Paths Seeds, bool IsAtEnd);
  std::uint32_t push(std::uint32_t Resume, std::uint32_t Parent);
  std::uint32_t acceptOf(const Paths &All) const;

  const LexTables &T;
  std::vector<RecursiveState> Firsts;
  std::vector<StateInfo> States;
  std::map<Key, RecursiveState> StateIds;
  /// By state and byte.
  std::unordered_map<std::uint64_t, RecursiveState> Edges;
  /// The stacks form a trie, so that equal ones have equal numbers. Stack 0 is
  /// empty.
  std::vector<Frame> Frames{1};
  std::unordered_map<std::uint64_t, std::uint32_t> FrameIds;
  /// The steps that building states may still take. Each byte adds to it.
  std::int64_t Balance;
};

} // namespace llgen::detail

#endif // LLGEN_LIB_RUNTIME_LEXER_RECURSIVEMATCHER_H
