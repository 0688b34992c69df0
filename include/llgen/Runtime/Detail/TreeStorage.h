//===- TreeStorage.h - How a syntax tree is stored --------------*- C++ -*-===//
//
// One array in preorder, eight bytes for each rule and token. A subtree is a
// slice of it, and a rule's range is that of the leaves in its slice.
//
//===----------------------------------------------------------------------===//

#ifndef LLGEN_RUNTIME_DETAIL_TREESTORAGE_H
#define LLGEN_RUNTIME_DETAIL_TREESTORAGE_H

#include "llgen/Runtime/Detail/Buffer.h"
#include "llgen/Runtime/Detail/Tables.h"

#include <atomic>

namespace llgen::detail {

struct TreeEntry {
  /// The low bits of Tag.
  enum Flag : std::uint32_t {
    IsLeaf = 1,
    /// A leaf that is described by a WideLeaf.
    IsWide = 2,
    /// A left-recursive rule, and its first child. See TreeWriter.
    Wraps = 2,
    IsWrapped = 4,
  };
  /// Above them are 1 + the label or 0, and then a rule's alternative, or a
  /// leaf's terminal and its length.
  static constexpr unsigned LabelShift = 3, KindShift = 15, LengthShift = 24;
  static constexpr std::uint32_t MaxLabels =
      (1U << (KindShift - LabelShift)) - 1;
  static constexpr std::uint32_t MaxAlternatives = UINT32_MAX >> KindShift;
  static constexpr std::uint32_t MaxKind =
      (1U << (LengthShift - KindShift)) - 1;
  static constexpr std::uint32_t MaxLength = UINT32_MAX >> LengthShift;

  std::uint32_t Tag;
  /// The number of entries in a rule's subtree, a leaf's offset, or the index
  /// of a WideLeaf.
  std::uint32_t Data;

  bool isRule() const { return !(Tag & IsLeaf); }
  std::uint32_t label() const { return Tag >> LabelShift & MaxLabels; }
  std::uint32_t alternative() const { return Tag >> KindShift; }
};
static_assert(sizeof(TreeEntry) == 8);

enum class LeafRole : std::uint8_t { Token, Inserted, Deleted, End };

/// A leaf in full. Only those that do not fit in an entry are stored so.
struct WideLeaf {
  Range Extent;
  TokenKind Kind = EndKind;
  LeafRole Role = LeafRole::Token;
  /// For an inserted token, an index into TreeStorage::Texts.
  std::uint32_t Text = 0;
};
static_assert(sizeof(WideLeaf) == 16);

/// Text between two leaves.
struct SkippedText {
  Range Extent;
  /// The rule that matches it. There is none for a byte-order mark, or for text
  /// that only the user's own lexer skips.
  LexerRule Rule;
};

struct TreeStorage {
  TreeStorage(const Tables &T, const Source &Text, LexHook Hooks = nullptr)
      : Table(&T), Src(&Text), Hook(Hooks) {}
  ~TreeStorage() {
    delete[] Parents.load();
    delete Skipped.load();
  }

  const Tables *Table;
  const Source *Src;
  LexHook Hook;
  Buffer<TreeEntry> Entries;
  Buffer<WideLeaf> WideLeaves;
  std::vector<std::string> Texts;
  /// The entries of the inserted, deleted and respaced tokens, in order.
  std::vector<std::uint32_t> Repairs;

  /// Makes room for \p Count entries after the \p Written ones.
  void grow(std::size_t Written, std::size_t Count);
  /// Makes a tree of what a TreeWriter has left, and adds the end of input.
  void seal(bool HasWrappers);

  std::uint32_t size() const {
    return static_cast<std::uint32_t>(Entries.size());
  }
  std::uint32_t pastSubtree(std::uint32_t I) const {
    return I + (Entries[I].isRule() ? Entries[I].Data : 1);
  }
  WideLeaf leaf(std::uint32_t I) const {
    auto [Tag, Data] = Entries[I];
    if (Tag & TreeEntry::IsWide)
      return WideLeaves[Data];
    return {{Data, Data + (Tag >> TreeEntry::LengthShift)},
            static_cast<TokenKind>(Tag >> TreeEntry::KindShift &
                                   TreeEntry::MaxKind)};
  }

  /// The first leaf from \p I on.
  std::uint32_t nextLeaf(std::uint32_t I) const;
  /// Where the last leaf before \p I ends, or 0.
  std::uint32_t offsetBefore(std::uint32_t I) const;
  /// The root is its own parent. The first call takes linear time.
  std::uint32_t parent(std::uint32_t I) const;
  /// All the trivia, in order. The first call takes linear time.
  const std::vector<SkippedText> &skipped() const;

private:
  /// Entries that are all rules.
  struct Gap {
    std::uint32_t Begin, End;
  };

  void moveWrappersToFront();
  void findLongGaps();
  void findRepairs();
  Gap longGapAt(std::uint32_t I) const;

  /// In order. They bound the search for a leaf.
  std::vector<Gap> LongGaps;
  /// These two are null until they are needed. Threads may race to set them.
  mutable std::atomic<const std::uint32_t *> Parents{nullptr};
  mutable std::atomic<const std::vector<SkippedText> *> Skipped{nullptr};
};

} // namespace llgen::detail

#endif // LLGEN_RUNTIME_DETAIL_TREESTORAGE_H
