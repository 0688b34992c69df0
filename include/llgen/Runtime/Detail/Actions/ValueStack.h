//===- ValueStack.h - The values of one type --------------------*- C++ -*-===//

#ifndef LLGEN_RUNTIME_DETAIL_ACTIONS_VALUESTACK_H
#define LLGEN_RUNTIME_DETAIL_ACTIONS_VALUESTACK_H

#include "llgen/Runtime/Detail/Inlining.h"

#include <algorithm>
#include <cstddef>
#include <memory>
#include <new>
#include <utility>
#include <vector>

namespace llgen::detail {

/// A stack whose values never move, so that an action may keep a pointer to one
/// and a rule may take a reference to its caller's.
template <typename T> class ValueStack {
public:
  ValueStack() = default;
  ValueStack(const ValueStack &) = delete;
  ValueStack &operator=(const ValueStack &) = delete;
  ~ValueStack() { pop(size()); }

  std::size_t size() const {
    return static_cast<std::size_t>(Top - Cells.data());
  }

  /// The value with \p Depth others on top of it.
  T &at(std::size_t Depth) { return (*(Top - 1 - Depth))->Value; }

  /// Pushes `T(Given...)`.
  template <typename... Types> void push(Types &&...Given) {
    if (Top == Limit)
      grow();
    ::new (static_cast<void *>(*Top)) Cell(std::forward<Types>(Given)...);
    ++Top;
  }

  void pop(std::size_t Count = 1) {
    for (; Count; --Count)
      (*--Top)->~Cell();
  }

private:
  struct Cell {
    Cell() : Value() {}
    explicit Cell(T &&Given) : Value(std::move(Given)) {}
    T Value;
  };
  struct alignas(Cell) Room {
    unsigned char Bytes[sizeof(Cell)];
  };

  LLGEN_NOINLINE void grow() {
    std::size_t Size = size(), Added = Size + 16;
    std::unique_ptr<Room[]> Chunk(new Room[Added]);
    std::vector<Cell *> Longer(Size + Added);
    std::copy(Cells.begin(), Cells.end(), Longer.begin());
    for (std::size_t I = 0; I != Added; ++I)
      Longer[Size + I] = reinterpret_cast<Cell *>(&Chunk[I]);
    Chunks.push_back(std::move(Chunk));
    Cells = std::move(Longer);
    Top = Cells.data() + Size;
    Limit = Top + Added;
  }

  /// Into Cells, of which those below Top are alive.
  Cell **Top = nullptr, **Limit = nullptr;
  std::vector<Cell *> Cells;
  std::vector<std::unique_ptr<Room[]>> Chunks;
};

} // namespace llgen::detail

#endif // LLGEN_RUNTIME_DETAIL_ACTIONS_VALUESTACK_H
