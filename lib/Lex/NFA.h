//===- NFA.h - Expressions to a graph of nodes ------------------*- C++ -*-===//
//
// Thompson's construction ("Regular Expression Search Algorithm", 1968), built
// from right to left so that nothing needs patching.
//
//===----------------------------------------------------------------------===//

#ifndef LLGEN_LIB_LEX_NFA_H
#define LLGEN_LIB_LEX_NFA_H

#include "DFA.h"

namespace llgen::lex {

inline constexpr size_t MaxNodes = 2000000;

using NodeId = std::uint32_t;
using NodeSet = std::vector<NodeId>;

struct Node {
  enum class Kind : std::uint8_t {
    Read,
    Fork,
    Accept,
    Test,
    ContextEnd,
    Call,
    Return
  };
  Kind What;
  /// Whether every path to it has met a lazy quantifier. In a recursive rule
  /// this is set only in the quantifier's own Fork.
  bool IsPastLazy;
  /// For Test, whether the context must not match.
  bool IsNegated;
  unsigned Rule;
  /// For Read, an index into RegexPool::sets().
  unsigned Set;
  /// For Fork, in order of rank. For Test, the rule's end and the context. For
  /// Call, where to resume and the callee's first node.
  llvm::SmallVector<NodeId, 2> Next;
};

class NFA {
public:
  /// Returns the node at which the rule starts.
  NodeId addRule(unsigned Index, const Regex &Body);
  /// The same for a rule with calls. Returns nothing if it is too large.
  std::optional<NodeId> addRecursiveRule(unsigned Index, const Regex &Body);

  std::vector<Node> Nodes;

private:
  NodeId add(Node::Kind What, llvm::SmallVector<NodeId, 2> Next,
             unsigned Set = 0) {
    Nodes.push_back({What, false, false, Rule, Set, std::move(Next)});
    return Nodes.size() - 1;
  }
  /// Returns a node that matches \p R and goes on to \p Then.
  NodeId build(const Regex &R, NodeId Then);
  NodeId buildRepeat(const Regex &R, NodeId Then);
  NodeId buildTest(const Regex &R, NodeId Then);
  void setBranches(NodeId Fork, const Regex &Repeat, NodeId Round, NodeId Exit);

  unsigned Rule = 0;
  /// Those of the rule that is being built.
  NodeSet LazyForks;
  std::vector<std::pair<NodeId, const Regex *>> Calls;
  bool IsInContext = false;
};

} // namespace llgen::lex

#endif // LLGEN_LIB_LEX_NFA_H
