//===- Tree.h - The lossless syntax tree ------------------------*- C++ -*-===//
//
// The nodes lie in one array in preorder, so a subtree is a slice of it, and no
// walk needs a stack. A node follows a rule as it is written: groups and loops
// add no nodes.
//
//===----------------------------------------------------------------------===//

#ifndef LLGEN_RUNTIME_TREE_H
#define LLGEN_RUNTIME_TREE_H

#include "llgen/Runtime/Log.h"
#include "llgen/Runtime/Tables.h"

#include <iterator>
#include <type_traits>

namespace llgen {
namespace detail {

enum class NodeRole : std::uint8_t { Rule, Token, Inserted, Deleted, End };

struct TreeEntry {
  Range Extent;
  /// The root is its own parent.
  std::uint32_t Parent = 0;
  /// For a rule, the index past its subtree. For an inserted token, an index
  /// into Log::Texts.
  std::uint32_t Link = 0;
  /// 1 + the label, or 0.
  std::uint32_t Label = 0;
  /// The role, and above it a token's kind or a rule's alternative.
  std::uint32_t Tag = 0;

  NodeRole role() const { return static_cast<NodeRole>(Tag & 7); }
  std::uint32_t kind() const { return Tag >> 3; }
  void setTag(NodeRole Role, std::uint32_t Kind) {
    Tag = Kind << 3 | static_cast<std::uint32_t>(Role);
  }
};
static_assert(sizeof(TreeEntry) == 24);

struct TreeStorage {
  const Tables *Table = nullptr;
  const Source *Src = nullptr;
  std::shared_ptr<const Log> Record;
  std::vector<TreeEntry> Entries;

  std::uint32_t pastSubtree(std::uint32_t I) const {
    return Entries[I].role() == NodeRole::Rule ? Entries[I].Link : I + 1;
  }
};

template <typename T> using IfEnum = std::enable_if_t<std::is_enum_v<T>, int>;

} // namespace detail

class NodeRange;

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

  bool isRule() const { return plays(Role::Rule); }
  /// Whether this is a token of the repaired sentence, inserted or not.
  bool isToken() const { return plays(Role::Token) || isInserted(); }
  bool isInserted() const { return plays(Role::Inserted); }
  /// Whether this is a leaf that repair dropped from the sentence.
  bool isDeleted() const { return plays(Role::Deleted); }
  /// Whether this is the empty last leaf, which holds the trailing trivia.
  bool isEnd() const { return plays(Role::End); }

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
    return Store && entry().Label == 1 + static_cast<std::uint32_t>(L);
  }
  /// @}

  /// Which rule a rule node is.
  template <typename Enum = std::uint32_t> Enum rule() const {
    return static_cast<Enum>(Store->Table->AlternativeRule[entry().kind()]);
  }
  /// Which of its rule's alternatives a rule node is, from 0.
  std::uint32_t alternative() const;

  /// Which terminal a leaf is.
  template <typename Enum = TokenKind> Enum kind() const {
    return static_cast<Enum>(entry().kind());
  }
  /// A leaf as an action would see it.
  Token token() const;

  /// The rule or the terminal as the grammar writes it.
  std::string_view name() const;
  /// The `x` of `x=Symbol`, or empty.
  std::string_view label() const;

  /// From the first token to the last. Empty for an inserted token, and for a
  /// rule with no tokens, which stands right after the leaf before it.
  Range range() const { return entry().Extent; }
  /// The source text of range(), or the text of an inserted token.
  std::string_view text() const;
  /// The blanks and comments between this node and the leaf before it.
  std::string_view leadingTrivia() const;

  /// Null for the root.
  Node parent() const { return Index ? Node(Store, entry().Parent) : Node(); }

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
    walk(Enter, [](Node) {});
  }

private:
  friend class NodeRange;
  friend class Tree;
  using Role = detail::NodeRole;

  Node(const detail::TreeStorage *Storage, std::uint32_t I)
      : Store(Storage), Index(I) {}

  const detail::TreeEntry &entry() const { return Store->Entries[Index]; }
  bool plays(Role R) const { return Store && entry().role() == R; }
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
  Node Outside = parent();
  // The innermost node that is entered and not left.
  Node Open = Outside;
  for (std::uint32_t I = Index, End = past(); I < End;) {
    Node Next(Store, I);
    if (Enter(Next)) {
      Open = Next;
      ++I;
    } else {
      I = Next.past();
    }
    for (; Open != Outside && Open.past() == I; Open = Open.parent())
      Leave(Open);
  }
}

/// The tree of a parse. Copies share their nodes. It refers to its source.
class Tree {
public:
  Tree() = default;
  /// Builds the tree of a whole parse.
  Tree(const detail::Tables &T, const Source &Src,
       std::shared_ptr<const detail::Log> Record);

  bool empty() const { return !Store; }
  std::size_t size() const { return Store ? Store->Entries.size() : 0; }
  /// The start rule's node; null if the tree is empty.
  Node root() const { return {Store.get(), 0}; }

  /// Checks that the nodes nest, and that the leaves hold the repaired sentence
  /// and, with their trivia, the whole input. Returns the first flaw, or an
  /// empty string.
  std::string verify() const;

private:
  std::shared_ptr<const detail::TreeStorage> Store;
};

} // namespace llgen

#endif // LLGEN_RUNTIME_TREE_H
