//===- Tree.cpp - Building and verifying the syntax tree ------------------===//
//
// A left-recursive node comes before its first child in preorder, but after it
// in the log. So a first pass counts how often each node is reopened, and the
// second leaves that many places free in front of it.
//
//===----------------------------------------------------------------------===//

#include "llgen/Runtime/Tree.h"

#include <algorithm>

namespace llgen {
namespace detail {
namespace {

class TreeBuilder {
public:
  explicit TreeBuilder(TreeStorage &Store)
      : T(*Store.Table), Record(*Store.Record), Entries(Store.Entries) {}

  void build() {
    measure();
    for (std::uint32_t Event : Record.Events) {
      if (Event >= T.NumTerminals)
        mark(Event - T.NumTerminals);
      else if (Event == EndKind)
        finish();
      else
        consume(static_cast<TokenKind>(Event));
    }
  }

private:
  struct OpenNode {
    std::uint32_t Index;
    /// Where its children start in Children.
    std::uint32_t FirstChild;
  };

  MarkerKind markerKind(std::uint32_t Marker) const {
    return static_cast<MarkerKind>(T.MarkerKinds[Marker]);
  }
  std::uint32_t size() const {
    return static_cast<std::uint32_t>(Entries.size());
  }

  void measure();
  void mark(std::uint32_t Marker);
  void open();
  void reopen();
  void enter(std::uint32_t Index);
  void close(std::uint32_t Alternative);
  void consume(TokenKind Kind);
  void finish();
  void addDeletedBefore(std::uint64_t Offset);
  void addLeaf(NodeRole Role, TokenKind Kind, Range Extent);

  const Tables &T;
  const Log &Record;
  std::vector<TreeEntry> &Entries;

  /// By Open event, the number of Reopens that wrap its node.
  std::vector<std::uint32_t> Wrappers;
  std::vector<OpenNode> Stack;
  /// The finished children of each node on the stack, without deleted tokens.
  std::vector<std::uint32_t> Children;
  /// How many nodes at the bottom of the stack have a leaf, and so a Begin.
  std::size_t NumStarted = 0;
  std::size_t NextOpen = 0, NextToken = 0, NextDeleted = 0;
  /// The end of the last leaf.
  std::uint32_t Cursor = 0;
};

void TreeBuilder::measure() {
  std::size_t NumRules = 0;
  std::vector<std::size_t> Chains;
  std::size_t Closed = 0;
  for (std::uint32_t Event : Record.Events) {
    if (Event < T.NumTerminals)
      continue;
    MarkerKind Kind = markerKind(Event - T.NumTerminals);
    if (Kind == MarkerKind::Open) {
      Chains.push_back(Wrappers.size());
      Wrappers.push_back(0);
    } else if (Kind == MarkerKind::Reopen) {
      Chains.push_back(Closed);
      ++Wrappers[Closed];
    } else if (Kind == MarkerKind::Close) {
      Closed = Chains.back();
      Chains.pop_back();
      ++NumRules;
    }
  }
  Entries.reserve(NumRules + Record.Tokens.size() + Record.Deleted.size());
}

void TreeBuilder::mark(std::uint32_t Marker) {
  switch (markerKind(Marker)) {
  case MarkerKind::Open:
    return open();
  case MarkerKind::Reopen:
    return reopen();
  case MarkerKind::Close:
    return close(T.MarkerArgs[Marker]);
  case MarkerKind::Label:
    Entries[Children[Children.size() - 1 - T.MarkerBacks[Marker]]].Label =
        1 + T.MarkerArgs[Marker];
    return;
  default:
    return;
  }
}

void TreeBuilder::open() {
  // A deleted token goes to the outermost node that it lies within.
  if (!Stack.empty())
    addDeletedBefore(Record.Tokens[NextToken].Offset);
  Entries.resize(Entries.size() + 1 + Wrappers[NextOpen++]);
  enter(size() - 1);
}

void TreeBuilder::reopen() {
  std::uint32_t Operand = Children.back();
  Children.pop_back();
  enter(Operand - 1);
  Children.push_back(Operand);
  Entries[Operand].Parent = Operand - 1;
  // An operand with no leaves has no Begin to hand on.
  if (Entries[Operand].Extent.Begin < Cursor) {
    Entries[Operand - 1].Extent.Begin = Entries[Operand].Extent.Begin;
    NumStarted = Stack.size();
  }
}

void TreeBuilder::enter(std::uint32_t Index) {
  Entries[Index].Parent = Stack.empty() ? 0 : Stack.back().Index;
  Entries[Index].Extent.Begin = Cursor;
  Stack.push_back({Index, static_cast<std::uint32_t>(Children.size())});
}

void TreeBuilder::close(std::uint32_t Alternative) {
  OpenNode Top = Stack.back();
  Stack.pop_back();
  NumStarted = std::min(NumStarted, Stack.size());
  Children.resize(Top.FirstChild);
  Children.push_back(Top.Index);
  TreeEntry &Entry = Entries[Top.Index];
  Entry.setTag(NodeRole::Rule, Alternative);
  Entry.Link = size();
  Entry.Extent.End = Cursor;
}

void TreeBuilder::consume(TokenKind Kind) {
  const Lexeme &L = Record.Tokens[NextToken++];
  addDeletedBefore(L.Offset);
  Children.push_back(size());
  addLeaf(isInserted(L) ? NodeRole::Inserted : NodeRole::Token, Kind,
          rangeOf(L));
  if (isInserted(L))
    Entries.back().Link = L.Length;
}

/// The root has closed, but it takes what follows its last token.
void TreeBuilder::finish() {
  Stack.push_back({0, 0});
  NumStarted = Entries[0].Extent.Begin < Cursor;
  addDeletedBefore(UINT64_MAX);
  Entries[0].Extent.End = Cursor;
  NumStarted = 1;
  std::uint32_t End = Record.Tokens[NextToken].Offset;
  addLeaf(NodeRole::End, EndKind, {End, End});
  Entries[0].Link = size();
}

void TreeBuilder::addDeletedBefore(std::uint64_t Offset) {
  for (; NextDeleted < Record.Deleted.size() &&
         Record.Deleted[NextDeleted].Offset < Offset;
       ++NextDeleted) {
    const Lexeme &L = Record.Deleted[NextDeleted];
    addLeaf(NodeRole::Deleted, L.Kind, rangeOf(L));
  }
}

void TreeBuilder::addLeaf(NodeRole Role, TokenKind Kind, Range Extent) {
  TreeEntry &Leaf = Entries.emplace_back();
  Leaf.setTag(Role, Kind);
  Leaf.Parent = Stack.back().Index;
  Leaf.Extent = {std::max(Extent.Begin, Cursor), std::max(Extent.End, Cursor)};
  Cursor = Leaf.Extent.End;
  for (; NumStarted < Stack.size(); ++NumStarted)
    Entries[Stack[NumStarted].Index].Extent.Begin = Leaf.Extent.Begin;
}

const char *findNestingFlaw(const TreeStorage &Store, std::uint32_t I,
                            std::uint32_t Parent) {
  const TreeEntry &Entry = Store.Entries[I];
  Range Inner = Entry.Extent;
  Range Outer = Store.Entries[Parent].Extent;
  if (Entry.Parent != Parent)
    return "it has the wrong parent";
  if (Store.pastSubtree(I) <= I ||
      Store.pastSubtree(I) > Store.pastSubtree(Parent))
    return "its subtree overruns its parent's";
  if (Inner.Begin > Inner.End || Inner.End > Store.Src->text().size())
    return "its range is not in the source";
  if (Inner.Begin < Inner.End &&
      (Inner.Begin < Outer.Begin || Inner.End > Outer.End))
    return "its range is not in its parent's";
  return nullptr;
}

/// Matches the leaves, one by one, with the lexemes of the log.
class LeafChecker {
public:
  explicit LeafChecker(const Log &Parsed) : Record(Parsed) {}

  const char *findFlaw(const TreeEntry &Leaf) {
    bool IsDeleted = Leaf.role() == NodeRole::Deleted;
    const std::vector<Lexeme> &List =
        IsDeleted ? Record.Deleted : Record.Tokens;
    std::size_t &Next = IsDeleted ? NumDeleted : NumTokens;
    if (Next == List.size())
      return "it is no token of the parse";
    const Lexeme &L = List[Next++];
    if (isInserted(L) != (Leaf.role() == NodeRole::Inserted))
      return "it has the wrong mark";
    Range Want =
        isInserted(L) ? Range{Leaf.Extent.End, Leaf.Extent.End} : rangeOf(L);
    if (Leaf.Extent.Begin < Cursor || Leaf.Extent.Begin != Want.Begin ||
        Leaf.Extent.End != Want.End)
      return "it overlaps the leaf before it";
    Cursor = Leaf.Extent.End;
    return nullptr;
  }

  bool sawAll(const Source &Src) const {
    return NumTokens == Record.Tokens.size() &&
           NumDeleted == Record.Deleted.size() && Cursor == Src.text().size();
  }

private:
  const Log &Record;
  std::size_t NumTokens = 0, NumDeleted = 0;
  std::uint32_t Cursor = 0;
};

} // namespace
} // namespace detail

Tree::Tree(const detail::Tables &T, const Source &Src,
           std::shared_ptr<const detail::Log> Record) {
  auto Built = std::make_shared<detail::TreeStorage>(
      detail::TreeStorage{&T, &Src, std::move(Record), {}});
  detail::TreeBuilder(*Built).build();
  Store = std::move(Built);
}

std::string Tree::verify() const {
  if (empty() || !root().isRule() || root().past() != size())
    return "there is no root that holds every node";
  detail::LeafChecker Leaves(*Store->Record);
  std::uint32_t Parent = 0;
  for (std::uint32_t I = 0; I < size(); ++I) {
    while (Store->pastSubtree(Parent) == I)
      Parent = Store->Entries[Parent].Parent;
    const char *Flaw = detail::findNestingFlaw(*Store, I, Parent);
    if (Store->Entries[I].role() == detail::NodeRole::Rule)
      Parent = I;
    else if (!Flaw)
      Flaw = Leaves.findFlaw(Store->Entries[I]);
    if (Flaw)
      return "node " + std::to_string(I) + ": " + Flaw;
  }
  return Leaves.sawAll(*Store->Src) ? "" : "the leaves lack part of the input";
}

} // namespace llgen
