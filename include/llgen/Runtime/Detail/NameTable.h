//===- NameTable.h - A stack of names, hashed -------------------*- C++ -*-===//

#ifndef LLGEN_RUNTIME_DETAIL_NAMETABLE_H
#define LLGEN_RUNTIME_DETAIL_NAMETABLE_H

#include "llgen/Runtime/Detail/Inlining.h"

#include <bitset>
#include <cstdint>
#include <cstring>
#include <deque>
#include <string>
#include <string_view>
#include <vector>

namespace llgen::detail {

/// A stack of named values, in which a name finds the one nearest the top.
template <typename T> class NameTable {
public:
  struct Item {
    std::string Name;
    T Value;
  };

  std::size_t size() const { return Stack.size(); }

  void push(Item New) {
    if (2 * Stack.size() >= Buckets.size())
      grow();
    Seen.set(sketch(New.Name));
    link(Stack.emplace_back(Binding{std::move(New), nullptr, nullptr}));
  }

  Item pop() {
    Binding &Top = Stack.back();
    if (Top.Hidden)
      Top.Hidden->Next = Top.Next;
    *find(Top.Is.Name) = Top.Hidden ? Top.Hidden : Top.Next;
    Item Popped = std::move(Top.Is);
    Stack.pop_back();
    return Popped;
  }

  const T *lookup(std::string_view Name) const {
    return Seen[sketch(Name)] ? search(Name) : nullptr;
  }

private:
  struct Binding {
    Item Is;
    /// The next in the bucket, which holds no binding that is hidden.
    Binding *Next;
    Binding *Hidden;
  };

  static constexpr unsigned SketchBits = 15;

  /// A parser may look up every word that it reads. Most are in no table, and
  /// this hash of a few bytes says so with no loop to mispredict.
  LLGEN_INLINE static std::size_t sketch(std::string_view Name) {
    if (Name.empty())
      return 0;
    auto At = [&](std::size_t I) -> std::uint32_t {
      return static_cast<unsigned char>(Name[I]);
    };
    std::uint32_t Key = At(0) | At(Name.size() / 2) << 8 |
                        At(Name.size() - 1) << 16 |
                        static_cast<std::uint32_t>(Name.size()) << 24;
    return Key * 0x9E3779B1U >> (32 - SketchBits);
  }

  std::size_t bucket(std::string_view Name) const {
    std::uint64_t Hash = sketch(Name);
    auto Mix = [&](std::size_t At) {
      std::uint32_t Bytes;
      std::memcpy(&Bytes, Name.data() + At, sizeof(Bytes));
      Hash = ((Hash ^ Hash >> 32) + Bytes) * 0x9E3779B97F4A7C15;
    };
    // The sketch is made of all the bytes of a shorter name.
    if (Name.size() >= 4) {
      Mix(0);
      Mix(Name.size() - 4);
      for (std::size_t At = 4; At + 4 < Name.size(); At += 4)
        Mix(At);
    }
    return (Hash ^ Hash >> 32) & (Buckets.size() - 1);
  }

  LLGEN_NOINLINE const T *search(std::string_view Name) const {
    for (const Binding *B = Buckets[bucket(Name)]; B; B = B->Next)
      if (B->Is.Name == Name)
        return &B->Is.Value;
    return nullptr;
  }

  /// The link to the binding of \p Name, or the one that ends its bucket.
  Binding **find(std::string_view Name) {
    Binding **Link = &Buckets[bucket(Name)];
    while (*Link && (*Link)->Is.Name != Name)
      Link = &(*Link)->Next;
    return Link;
  }

  void link(Binding &New) {
    Binding *&Link = *find(New.Is.Name);
    New.Hidden = Link;
    New.Next = Link ? Link->Next : nullptr;
    Link = &New;
  }

  void grow() {
    Buckets.assign(Buckets.empty() ? 64 : 2 * Buckets.size(), nullptr);
    for (Binding &B : Stack)
      link(B);
  }

  std::deque<Binding> Stack;
  std::vector<Binding *> Buckets;
  /// The sketches of all names that were ever pushed.
  std::bitset<std::size_t{1} << SketchBits> Seen;
};

} // namespace llgen::detail

#endif // LLGEN_RUNTIME_DETAIL_NAMETABLE_H
