//===- Tree.cpp - Building a syntax tree from a log, and verifying it -----===//

#include "llgen/Runtime/Tree.h"
#include "llgen/Runtime/Detail/Lexer/Gap.h"
#include "llgen/Runtime/Detail/TreeWriter.h"

namespace llgen {
namespace detail {
namespace {

class TreeBuilder {
public:
  TreeBuilder(TreeStorage &Storage, const Log &Parsed)
      : Store(Storage), T(*Store.Table), Record(Parsed), Out(Store, &Children) {
  }

  void build() {
    for (std::uint32_t Event : Record.Events) {
      if (T.isMarker(Event))
        mark(T.markerOf(Event));
      else if (Event != EndKind)
        consume(static_cast<TokenKind>(Event));
    }
    addDeletedBefore(UINT64_MAX);
    Out.finish();
    addRespacedToRepairs();
  }

private:
  void mark(MarkerOp Marker);
  void consume(TokenKind Kind);
  void addDeletedBefore(std::uint64_t Offset);
  bool isRespaced(const Lexeme &L) const;
  void addRespacedToRepairs();

  TreeStorage &Store;
  const Tables &T;
  const Log &Record;
  Buffer<std::uint32_t> Children;
  TreeWriter Out;
  std::size_t NextToken = 0, NextDeleted = 0;
  /// The end of the last leaf.
  std::uint32_t Cursor = 0;
  /// Whether that leaf is inserted or deleted.
  bool FollowsRepair = false;
  /// The offsets of the tokens for which isRespaced() holds, in order.
  std::vector<std::uint32_t> Respaced;
};

void TreeBuilder::mark(MarkerOp Marker) {
  switch (Marker.Kind) {
  case MarkerKind::Open:
    // A deleted token goes to the outermost node that it lies within.
    if (!Out.empty())
      addDeletedBefore(Record.Tokens[NextToken].Offset);
    Out.reserve(1);
    return Out.open();
  case MarkerKind::Reopen:
    Out.reserve(1);
    return Out.reopen();
  case MarkerKind::Close:
    return Out.close(Marker.Arg);
  case MarkerKind::Label:
    return Out.label(Marker.Arg, Marker.Back);
  default:
    return;
  }
}

void TreeBuilder::consume(TokenKind Kind) {
  Lexeme L = Record.Tokens[NextToken++];
  addDeletedBefore(L.Offset);
  Out.reserve(1);
  if (isRespaced(L))
    Respaced.push_back(L.Offset);
  FollowsRepair = isInserted(L);
  Cursor = std::max(Cursor, rangeOf(L).End);
  if (!isInserted(L))
    return Out.leaf(Kind, L.Offset, L.Length);
  Out.leaf({{Cursor, Cursor},
            Kind,
            LeafRole::Inserted,
            static_cast<std::uint32_t>(Store.Texts.size())});
  Store.Texts.emplace_back(Record.token(*Store.Src, L, Kind).text());
}

void TreeBuilder::addDeletedBefore(std::uint64_t Offset) {
  for (; NextDeleted < Record.Deleted.size() &&
         Record.Deleted[NextDeleted].Offset < Offset;
       ++NextDeleted) {
    Lexeme L = Record.Deleted[NextDeleted];
    Out.reserve(1);
    Out.leaf({rangeOf(L), L.Kind, LeafRole::Deleted});
    Cursor = std::max(Cursor, rangeOf(L).End);
    FollowsRepair = true;
  }
}

/// Whether a repair has changed only the gap before \p L, as when it breaks a
/// line for a %newline. No other leaf would show such a repair.
bool TreeBuilder::isRespaced(const Lexeme &L) const {
  return (L.Reason & InsertedReason) == EditedBits && !FollowsRepair &&
         L.Length && Cursor <= L.Offset &&
         gapBetween(T.Lex, *Store.Src, {}, L) !=
             gapOf(T.Lex, Store.Src->text({Cursor, L.Offset}));
}

void TreeBuilder::addRespacedToRepairs() {
  if (Respaced.empty())
    return;
  for (std::uint32_t I = 0; I != Store.size(); ++I) {
    if (Store.Entries[I].isRule())
      continue;
    if (Range Extent = Store.leaf(I).Extent;
        Extent.Begin != Extent.End &&
        std::binary_search(Respaced.begin(), Respaced.end(), Extent.Begin))
      Store.Repairs.push_back(I);
  }
  std::sort(Store.Repairs.begin(), Store.Repairs.end());
}

const char *findLeafFlaw(const TreeStorage &Store, std::uint32_t I) {
  WideLeaf Leaf = Store.leaf(I);
  if (Leaf.Extent.Begin < Store.offsetBefore(I))
    return "it overlaps the leaf before it";
  if (Leaf.Extent.Begin > Leaf.Extent.End ||
      Leaf.Extent.End > Store.Src->text().size())
    return "its range is not in the source";
  if ((Leaf.Role == LeafRole::End) != (I + 1 == Store.size()))
    return "the end of input must be the last leaf, and no other";
  return nullptr;
}

} // namespace
} // namespace detail

Tree::Tree(const detail::Tables &T, const Source &Src,
           const detail::Log &Record, detail::LexHook Hook) {
  auto Built = std::make_shared<detail::TreeStorage>(T, Src, Hook);
  detail::TreeBuilder(*Built, Record).build();
  Store = std::move(Built);
}

std::string Tree::verify() const {
  if (empty() || !root().isRule() || root().past() != size())
    return "there is no root that holds every node";
  std::vector<std::uint32_t> Ends = {Store->size()};
  for (std::uint32_t I = 1; I < size(); ++I) {
    while (Ends.back() == I)
      Ends.pop_back();
    std::uint32_t Past = Store->pastSubtree(I);
    const char *Flaw = nullptr;
    if (Past <= I || Past > Ends.back())
      Flaw = "its subtree overruns its parent's";
    else if (!Store->Entries[I].isRule())
      Flaw = detail::findLeafFlaw(*Store, I);
    if (Flaw)
      return "node " + std::to_string(I) + ": " + Flaw;
    Ends.push_back(Past);
  }
  return "";
}

} // namespace llgen
