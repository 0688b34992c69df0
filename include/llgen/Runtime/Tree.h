//===- Tree.h - The lossless syntax tree ------------------------*- C++ -*-===//
//
// A node follows a rule as it is written: groups and loops add no nodes.
//
//===----------------------------------------------------------------------===//

#ifndef LLGEN_RUNTIME_TREE_H
#define LLGEN_RUNTIME_TREE_H

#include "llgen/Runtime/Detail/Log.h"
#include "llgen/Runtime/Detail/TreeStorage.h"

#include <iterator>
#include <optional>
#include <type_traits>

namespace llgen {
namespace detail {

template <typename T> using IfEnum = std::enable_if_t<std::is_enum_v<T>, int>;

struct ViewAccess;

} // namespace detail

class NodeRange;

/// A run of blanks, a comment, or other text that one %skip has matched.
struct TriviaPiece {
  /// The `doc` of `%skip doc /.../`, or empty.
  std::string_view Name;
  std::string_view Text;
  Range Where;
};

/// A rule or a token of a tree, or null. Cheap to copy, and valid while any
/// copy of its tree lives. A null node may be compared and tested with the
/// `is` functions, and has no children.
class Node {
public:
  Node() = default;

  explicit operator bool() const { return Store != nullptr; }
  friend bool operator==(Node A, Node B) {
    return A.Store == B.Store && A.Index == B.Index;
  }
  friend bool operator!=(Node A, Node B) { return !(A == B); }

  /// The node's place in preorder, below Tree::size(): a key for side tables.
  std::uint32_t index() const { return Index; }

  bool isRule() const { return Store && entry().isRule(); }
  /// Whether this is a token of the repaired sentence, inserted or not.
  bool isToken() const { return plays(Role::Token) || isInserted(); }
  bool isInserted() const { return plays(Role::Inserted); }
  /// Whether this is a leaf that repair dropped from the sentence.
  bool isDeleted() const { return plays(Role::Deleted); }
  /// Whether this is the empty last leaf, which holds the trailing trivia.
  bool isEnd() const { return plays(Role::End); }
  /// Whether repair inserted, deleted or respaced any token of subtree().
  bool isRepaired() const;

  /// This node as a view from NAME.ast.h, if it is of that rule or alternative.
  template <typename ViewType> std::optional<ViewType> as() const;

  /// \name Tests against the generated enums.
  /// @{
  template <typename Enum, detail::IfEnum<Enum> = 0> bool isRule(Enum R) const {
    return isRule() && rule<Enum>() == R;
  }
  template <typename Enum, detail::IfEnum<Enum> = 0>
  bool isToken(Enum K) const {
    return isToken() && kind<Enum>() == K;
  }
  template <typename Enum, detail::IfEnum<Enum> = 0>
  bool hasLabel(Enum L) const {
    return Store && entry().label() == 1 + static_cast<std::uint32_t>(L);
  }
  /// @}

  /// Which rule a rule node is.
  template <typename Enum = std::uint32_t> Enum rule() const {
    return static_cast<Enum>(
        Store->Table->AlternativeRule[entry().alternative()]);
  }
  /// Which of its rule's alternatives a rule node is, from 0.
  std::uint32_t alternative() const;

  /// Which terminal a leaf is.
  template <typename Enum = TokenKind> Enum kind() const {
    return static_cast<Enum>(leaf().Kind);
  }
  /// A leaf as an action would see it.
  Token token() const;

  /// The rule or the terminal as the grammar writes it.
  std::string_view name() const;
  /// The `x` of `x=Symbol`, or empty.
  std::string_view label() const;

  /// From the first token to the last. Empty for an inserted token, and for a
  /// rule with no tokens, which stands right after the leaf before it.
  Range range() const { return isRule() ? ruleRange() : leaf().Extent; }
  /// The source text of range(), or the text of an inserted token.
  std::string_view text() const;
  /// The blanks and comments between this node and the leaf before it.
  std::string_view leadingTrivia() const;
  /// The blanks and comments before the node's first written token, in pieces.
  /// Inserted and layout tokens have none, so they never take a comment from
  /// the token after them. The first call on a tree lexes all of its trivia.
  std::vector<TriviaPiece> trivia() const;

  /// Null for the root. The first call on a tree indexes all of it.
  Node parent() const {
    return Index ? Node(Store, Store->parent(Index)) : Node();
  }

  /// The children that the grammar describes: rules and tokens.
  NodeRange children() const;
  /// The same, with deleted tokens and the end of input.
  NodeRange allChildren() const;
  /// This node and all below it, in preorder.
  NodeRange subtree() const;
  /// The leaves of subtree().
  NodeRange leaves() const;

  /// The children with a label, given by its generated enum or its name.
  template <typename Enum, detail::IfEnum<Enum> = 0>
  NodeRange children(Enum Label) const;
  NodeRange children(std::string_view Label) const;

  /// The first child with a label, or null.
  template <typename Enum, detail::IfEnum<Enum> = 0>
  Node child(Enum Label) const;
  Node child(std::string_view Label) const;
  /// The one of children() with \p N before it, or null. Takes \p N steps.
  Node child(std::size_t N) const;

  /// Calls `bool Enter(Node)` on each node of subtree(). If it returns true,
  /// the node's children are walked and then `Leave(Node)` is called.
  template <typename EnterFn, typename LeaveFn>
  void walk(EnterFn &&Enter, LeaveFn &&Leave) const;
  template <typename EnterFn> void walk(EnterFn &&Enter) const {
    for (Node Next = *this; Next.Index < past();)
      Next.Index = Enter(Node(Next)) ? Next.Index + 1 : Next.past();
  }

private:
  friend class NodeRange;
  friend class Tree;
  friend struct detail::ViewAccess;
  using Role = detail::LeafRole;

  Node(const detail::TreeStorage *Storage, std::uint32_t I)
      : Store(Storage), Index(I) {}

  const detail::TreeEntry &entry() const { return Store->Entries[Index]; }
  /// That of a rule is empty.
  detail::WideLeaf leaf() const {
    return entry().isRule() ? detail::WideLeaf() : Store->leaf(Index);
  }
  bool plays(Role R) const { return Store && !isRule() && leaf().Role == R; }
  Range ruleRange() const;
  std::uint32_t past() const { return Store ? Store->pastSubtree(Index) : 0; }
  NodeRange labelled(std::uint32_t Label) const;

  const detail::TreeStorage *Store = nullptr;
  std::uint32_t Index = 0;
};

/// Some of the nodes below a node, in source order.
class NodeRange {
  enum class Pick : std::uint8_t {
    Subtree,
    Leaves,
    AllChildren,
    Children,
    Labelled
  };

public:
  // The standard library sets these names.
  // NOLINTBEGIN(readability-identifier-naming)
  class iterator {
  public:
    using iterator_category = std::input_iterator_tag;
    using value_type = Node;
    using difference_type = std::ptrdiff_t;
    using pointer = const Node *;
    using reference = Node;
    // NOLINTEND(readability-identifier-naming)

    Node operator*() const { return At; }
    const Node *operator->() const { return &At; }
    bool operator==(const iterator &Other) const { return At == Other.At; }
    bool operator!=(const iterator &Other) const { return At != Other.At; }
    iterator &operator++() {
      step();
      settle();
      return *this;
    }
    iterator operator++(int) {
      iterator Old = *this;
      ++*this;
      return Old;
    }

  private:
    friend class NodeRange;

    bool isWanted() const;
    void step() {
      bool Descends = Which == Pick::Subtree || Which == Pick::Leaves;
      At.Index = Descends ? At.Index + 1 : At.past();
    }
    void settle() {
      while (At.Index < Limit && !isWanted())
        step();
    }

    Node At;
    std::uint32_t Limit = 0;
    std::uint32_t Label = 0;
    Pick Which = Pick::Subtree;
  };

  iterator begin() const { return First; }
  iterator end() const {
    iterator Last = First;
    Last.At.Index = Last.Limit;
    return Last;
  }
  bool empty() const { return First.At.Index == First.Limit; }
  /// The first node, or null.
  Node front() const { return empty() ? Node() : First.At; }
  /// Counts the nodes.
  std::size_t size() const {
    return static_cast<std::size_t>(std::distance(begin(), end()));
  }

private:
  friend class Node;
  NodeRange(Node Top, Pick Which, std::uint32_t Label = 0);

  iterator First;
};

template <typename Enum, detail::IfEnum<Enum>>
NodeRange Node::children(Enum Label) const {
  return labelled(static_cast<std::uint32_t>(Label));
}

template <typename Enum, detail::IfEnum<Enum>>
Node Node::child(Enum Label) const {
  return children(Label).front();
}

template <typename EnterFn, typename LeaveFn>
void Node::walk(EnterFn &&Enter, LeaveFn &&Leave) const {
  // The nodes that are entered and not left.
  std::vector<std::uint32_t> Open;
  for (std::uint32_t I = Index, End = past(); I < End;) {
    Node Next(Store, I);
    if (Enter(Next))
      Open.push_back(I++);
    else
      I = Next.past();
    for (; !Open.empty() && Store->pastSubtree(Open.back()) == I;
         Open.pop_back())
      Leave(Node(Store, Open.back()));
  }
}

/// The tree of a parse. Copies share their nodes. It refers to its source.
class Tree {
public:
  Tree() = default;
  explicit Tree(std::shared_ptr<const detail::TreeStorage> Nodes)
      : Store(std::move(Nodes)) {}
  /// Builds the tree of a whole parse.
  Tree(const detail::Tables &T, const Source &Src, const detail::Log &Record,
       detail::LexHook Hook = nullptr);

  bool empty() const { return !Store; }
  std::size_t size() const { return Store ? Store->Entries.size() : 0; }
  /// The start rule's node; null if the tree is empty.
  Node root() const { return {Store.get(), 0}; }

  /// Checks that the nodes nest, and that the leaves with their trivia are the
  /// input. Returns the first flaw, or an empty string.
  std::string verify() const;

private:
  std::shared_ptr<const detail::TreeStorage> Store;
};

} // namespace llgen

#endif // LLGEN_RUNTIME_TREE_H
