//===- Buffer.h - A growable array of plain data ----------------*- C++ -*-===//
//
// A parse fills a few large arrays once, and most of what that costs is page
// faults. Unlike std::vector, a Buffer grows by remapping where the allocator
// can, touches no memory that it does not use, and asks for huge pages.
//
//===----------------------------------------------------------------------===//

#ifndef LLGEN_RUNTIME_DETAIL_BUFFER_H
#define LLGEN_RUNTIME_DETAIL_BUFFER_H

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <type_traits>
#include <utility>

namespace llgen::detail {

/// The most elements in a Buffer, so that an index fits in 32 bits.
inline constexpr std::size_t MaxBufferSize = UINT32_MAX;

/// Like std::realloc, but fails as `new` does, also past MaxBufferSize.
void *reallocateArray(void *Old, std::size_t Count, std::size_t ElementSize);

template <typename T> class Buffer {
  static_assert(std::is_trivially_copyable_v<T>);

public:
  Buffer() = default;
  Buffer(Buffer &&Other) noexcept { swap(Other); }
  Buffer &operator=(Buffer &&Other) noexcept {
    swap(Other);
    return *this;
  }
  ~Buffer() { std::free(Data); }

  std::size_t size() const { return Size; }
  std::size_t capacity() const { return Capacity; }
  bool empty() const { return !Size; }

  T *begin() { return Data; }
  T *end() { return Data + Size; }
  T &back() { return Data[Size - 1]; }
  T &operator[](std::size_t I) { return Data[I]; }
  const T *begin() const { return Data; }
  const T *end() const { return Data + Size; }
  const T &back() const { return Data[Size - 1]; }
  const T &operator[](std::size_t I) const { return Data[I]; }

  void push(T Value) {
    reserve(Size + 1);
    Data[Size++] = Value;
  }
  T pop() { return Data[--Size]; }

  /// Growing keeps all that was written, even past size().
  void reserve(std::size_t Count) {
    if (Count <= Capacity)
      return;
    reallocate(std::max(Count, std::min(2 * Capacity + 16, MaxBufferSize)));
  }
  void shrinkToFit() { reallocate(std::max<std::size_t>(Size, 1)); }
  /// New elements are not initialised.
  void resize(std::size_t Count) {
    reserve(Count);
    Size = Count;
  }

private:
  void reallocate(std::size_t Count) {
    Data = static_cast<T *>(reallocateArray(Data, Count, sizeof(T)));
    Capacity = Count;
  }
  void swap(Buffer &Other) {
    std::swap(Data, Other.Data);
    std::swap(Size, Other.Size);
    std::swap(Capacity, Other.Capacity);
  }

  T *Data = nullptr;
  std::size_t Size = 0, Capacity = 0;
};

} // namespace llgen::detail

#endif // LLGEN_RUNTIME_DETAIL_BUFFER_H
