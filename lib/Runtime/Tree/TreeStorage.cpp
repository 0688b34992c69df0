//===- TreeStorage.cpp - How a syntax tree is stored ----------------------===//

#include "llgen/Runtime/Detail/TreeStorage.h"

#include <algorithm>
#include <memory>

namespace llgen::detail {

/// The shortest gap that is recorded.
static constexpr std::uint32_t LongGap = 32;

/// Estimates the final size from the part of the input that is parsed, and adds
/// a margin: moving the entries is slow, and untouched memory costs nothing.
void TreeStorage::grow(std::size_t Written, std::size_t Count) {
  constexpr std::uint64_t Sample = 8192, Large = 1 << 20, MaxSpare = 1 << 27;
  Entries.resize(Written);
  std::uint64_t Length = Src->end(), Done = 0;
  for (std::uint32_t I = size(); I-- && !Done;)
    Done = Entries[I].isRule() ? 0 : leaf(I).Extent.End;
  std::uint64_t Wanted =
      Done ? Written * Length / Done : std::min(Sample, Length);
  Wanted += Wanted < Large ? Wanted / 4 : 2 * Wanted;
  Wanted = std::min<std::uint64_t>({Wanted, Written + MaxSpare, MaxBufferSize});
  Entries.reserve(std::max(static_cast<std::size_t>(Wanted), Written + Count));
}

void TreeStorage::seal(bool HasWrappers) {
  if (HasWrappers)
    moveWrappersToFront();
  auto End = static_cast<std::uint32_t>(Src->text().size());
  Entries.push({TreeEntry::IsLeaf | TreeEntry::IsWide,
                static_cast<std::uint32_t>(WideLeaves.size())});
  WideLeaves.push({{End, End}, EndKind, LeafRole::End});
  // The root takes all that follows its last token.
  Entries[0].Data = size();
  findLongGaps();
  findRepairs();
  // A small surplus is kept, so that the allocator can reuse the whole block.
  constexpr std::size_t MaxSpare = std::size_t{1} << 18;
  if (Entries.capacity() - size() > MaxSpare)
    Entries.shrinkToFit();
}

/// Goes backwards, holding each wrapper until its first child has passed. That
/// leaves the size of every other subtree as it is.
void TreeStorage::moveWrappersToFront() {
  Buffer<TreeEntry> Held;
  TreeEntry *To = Entries.end();
  for (const TreeEntry *From = To; From != Entries.begin();) {
    TreeEntry Entry = *--From;
    if ((Entry.Tag & (TreeEntry::IsLeaf | TreeEntry::Wraps)) ==
        TreeEntry::Wraps) {
      Held.push(Entry);
      continue;
    }
    *--To = Entry;
    while (Entry.Tag & TreeEntry::IsWrapped) {
      Entry = Held.pop();
      Entry.Data += To->Data;
      *--To = Entry;
    }
  }
}

/// A long gap includes an index that is a multiple of LongGap, so the search
/// starts only at those.
void TreeStorage::findLongGaps() {
  for (std::size_t I = 0; I < size(); I += LongGap) {
    if (!Entries[I].isRule())
      continue;
    Gap G{static_cast<std::uint32_t>(I), static_cast<std::uint32_t>(I)};
    while (G.Begin && Entries[G.Begin - 1].isRule())
      --G.Begin;
    while (Entries[G.End].isRule())
      ++G.End;
    if (G.End - G.Begin >= LongGap)
      LongGaps.push_back(G);
    I = G.End - G.End % LongGap;
  }
}

void TreeStorage::findRepairs() {
  auto IsRepair = [](const WideLeaf &Leaf) {
    return Leaf.Role == LeafRole::Inserted || Leaf.Role == LeafRole::Deleted;
  };
  // A valid input does not pay for a pass over the entries.
  if (std::none_of(WideLeaves.begin(), WideLeaves.end(), IsRepair))
    return;
  for (std::uint32_t I = 0; I != size(); ++I)
    if (!Entries[I].isRule() && IsRepair(leaf(I)))
      Repairs.push_back(I);
}

TreeStorage::Gap TreeStorage::longGapAt(std::uint32_t I) const {
  return *std::partition_point(LongGaps.begin(), LongGaps.end(),
                               [&](Gap G) { return G.End <= I; });
}

std::uint32_t TreeStorage::nextLeaf(std::uint32_t I) const {
  for (std::uint32_t Step = 0; Step != LongGap; ++Step)
    if (!Entries[I + Step].isRule())
      return I + Step;
  return longGapAt(I).End;
}

std::uint32_t TreeStorage::offsetBefore(std::uint32_t I) const {
  for (std::uint32_t Step = 0; I && Entries[I - 1].isRule(); ++Step)
    I = Step == LongGap ? longGapAt(I - 1).Begin : I - 1;
  return I ? leaf(I - 1).Extent.End : 0;
}

std::uint32_t TreeStorage::parent(std::uint32_t I) const {
  const std::uint32_t *Known = Parents.load(std::memory_order_acquire);
  if (Known)
    return Known[I];
  auto Found = std::make_unique<std::uint32_t[]>(size());
  for (std::uint32_t Child = 1, Open = 0; Child < size(); ++Child) {
    while (pastSubtree(Open) == Child)
      Open = Found[Open];
    Found[Child] = std::exchange(Open, Child);
  }
  if (Parents.compare_exchange_strong(Known, Found.get()))
    Known = Found.release();
  return Known[I];
}

} // namespace llgen::detail
