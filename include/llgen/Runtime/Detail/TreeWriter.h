//===- TreeWriter.h - Building a tree while parsing -------------*- C++ -*-===//
//
// A rule's entry is written when it opens. Until it closes, the entry links to
// the one that was open before, so there is no other stack.
//
// A left-recursive rule opens after its first child has closed. Such a wrapper
// is written where it opens, and TreeStorage::seal() moves it into place.
//
//===----------------------------------------------------------------------===//

#ifndef LLGEN_RUNTIME_DETAIL_TREEWRITER_H
#define LLGEN_RUNTIME_DETAIL_TREEWRITER_H

#include "llgen/Runtime/Detail/Inlining.h"
#include "llgen/Runtime/Detail/TreeStorage.h"

namespace llgen::detail {

/// Nothing takes the address of a writer, so it lives in registers.
class TreeWriter {
public:
  /// \p Children is needed only for labels that factoring has moved. It holds
  /// the finished children of the open rules.
  LLGEN_INLINE explicit TreeWriter(TreeStorage &Storage,
                                   Buffer<std::uint32_t> *Children = nullptr)
      : Store(Storage), Finished(Children) {}

  /// Must come before each \p Count calls of open(), reopen() and leaf().
  LLGEN_INLINE void reserve(std::size_t Count) {
    if (LLGEN_UNLIKELY(Size + Count > Capacity)) {
      Store.grow(Size, Count);
      Entries = Store.Entries.begin();
      Capacity = Store.Entries.capacity();
    }
  }

  LLGEN_INLINE void open(std::uint32_t Flags = 0) {
    Entries[Size] = {Flags, narrow(Open)};
    Open = Size++;
  }

  LLGEN_INLINE void reopen() {
    Entries[Last].Tag |= TreeEntry::IsWrapped;
    open(TreeEntry::Wraps);
    HasWrappers = true;
  }

  LLGEN_INLINE void close(std::uint32_t Alternative) {
    TreeEntry &Entry = Entries[Last = Open];
    Open = Entry.Data;
    Entry.Data = narrow(Size - Last);
    Entry.Tag |= Alternative << TreeEntry::KindShift;
    if (!Finished)
      return;
    while (!Finished->empty() && Finished->back() > Last)
      Finished->pop();
    if (Entry.Tag & TreeEntry::Wraps)
      Finished->pop();
    Finished->push(narrow(Last));
  }

  LLGEN_INLINE void leaf(TokenKind Kind, std::uint32_t Offset,
                         std::uint32_t Length) {
    if (LLGEN_UNLIKELY(Length > TreeEntry::MaxLength ||
                       Kind > TreeEntry::MaxKind))
      return leaf({{Offset, Offset + Length}, Kind});
    Entries[Size] = {TreeEntry::IsLeaf |
                         std::uint32_t{Kind} << TreeEntry::KindShift |
                         Length << TreeEntry::LengthShift,
                     Offset};
    addChild();
  }

  LLGEN_INLINE void leaf(WideLeaf Leaf) {
    Entries[Size] = store(Store, Leaf);
    if (Leaf.Role == LeafRole::Deleted)
      ++Size;
    else
      addChild();
  }

  /// Labels the child that is \p Back places before the last.
  LLGEN_INLINE void label(std::uint32_t Label, std::size_t Back = 0) {
    std::uint32_t &Tag =
        Entries[Back ? (*Finished)[Finished->size() - 1 - Back] : Last].Tag;
    Tag &= ~(TreeEntry::MaxLabels << TreeEntry::LabelShift);
    Tag |= (Label + 1) << TreeEntry::LabelShift;
  }

  LLGEN_INLINE bool empty() const { return !Size; }
  LLGEN_INLINE bool listsChildren() const { return Finished; }

  /// Ends the tree, whose root has closed.
  LLGEN_INLINE void finish() {
    Store.Entries.resize(Size);
    Store.seal(HasWrappers);
  }

private:
  LLGEN_INLINE static std::uint32_t narrow(std::size_t Index) {
    return static_cast<std::uint32_t>(Index);
  }

  LLGEN_INLINE void addChild() {
    Last = Size++;
    if (Finished)
      Finished->push(narrow(Last));
  }

  LLGEN_NOINLINE static TreeEntry store(TreeStorage &Into, WideLeaf Leaf) {
    Into.WideLeaves.push(Leaf);
    return {TreeEntry::IsLeaf | TreeEntry::IsWide,
            narrow(Into.WideLeaves.size() - 1)};
  }

  TreeStorage &Store;
  Buffer<std::uint32_t> *Finished;
  TreeEntry *Entries = nullptr;
  /// Open is the innermost open rule, and Last the child that was finished
  /// last. GCC stores neighbours as one vector, which makes the next call wait,
  /// so no two of Open, Size and Last lie side by side.
  std::size_t Open = 0, Capacity = 0, Size = 0;
  bool HasWrappers = false;
  std::size_t Last = 0;
};

/// The same out of line, which keeps a large parser quick to compile.
class OutlinedTreeWriter {
public:
  explicit OutlinedTreeWriter(TreeStorage &Storage,
                              Buffer<std::uint32_t> *Children = nullptr)
      : Out(Storage, Children) {}

  LLGEN_NOINLINE void open() {
    Out.reserve(1);
    Out.open();
  }
  LLGEN_NOINLINE void reopen() {
    Out.reserve(1);
    Out.reopen();
  }
  LLGEN_NOINLINE void close(std::uint32_t Alternative) {
    if (LLGEN_UNLIKELY(Out.listsChildren()))
      return closeListed(Alternative);
    Out.close(Alternative);
  }
  LLGEN_NOINLINE void leaf(TokenKind Kind, std::uint32_t Offset,
                           std::uint32_t Length) {
    Out.reserve(1);
    Out.leaf(Kind, Offset, Length);
  }
  LLGEN_NOINLINE void label(std::uint32_t Label, std::size_t Back = 0) {
    Out.label(Label, Back);
  }
  void finish() { Out.finish(); }

private:
  /// This may allocate. With it apart, the usual close() saves no registers.
  LLGEN_NOINLINE void closeListed(std::uint32_t Alternative) {
    Out.close(Alternative);
  }

  TreeWriter Out;
};

} // namespace llgen::detail

#endif // LLGEN_RUNTIME_DETAIL_TREEWRITER_H
