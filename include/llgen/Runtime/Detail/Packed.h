//===- Packed.h - Arrays of the narrowest integers --------------*- C++ -*-===//

#ifndef LLGEN_RUNTIME_DETAIL_PACKED_H
#define LLGEN_RUNTIME_DETAIL_PACKED_H

#include <cstddef>
#include <cstdint>
#include <string_view>

namespace llgen::detail {

/// A view of unsigned integers that are stored in 1, 2 or 4 bytes each.
class Packed {
public:
  constexpr Packed() = default;
  template <typename T>
  constexpr Packed(const T *Values, std::size_t Count)
      : Data(Values), Size(static_cast<std::uint32_t>(Count)),
        Width(sizeof(T)) {}
  template <typename T, std::size_t N>
  constexpr Packed(const T (&Array)[N]) : Packed(Array, N) {}

  std::uint32_t size() const { return Size; }
  std::uint32_t width() const { return Width; }
  const void *data() const { return Data; }

  std::uint32_t operator[](std::size_t I) const {
    if (Width == 2)
      return static_cast<const std::uint16_t *>(Data)[I];
    if (Width == 1)
      return static_cast<const std::uint8_t *>(Data)[I];
    return static_cast<const std::uint32_t *>(Data)[I];
  }

private:
  const void *Data = nullptr;
  std::uint32_t Size = 0;
  std::uint32_t Width = 1;
};

/// A view of strings laid end to end; string I is [Offsets[I], Offsets[I+1]).
struct PackedStrings {
  const char *Text = nullptr;
  Packed Offsets;

  std::uint32_t size() const { return Offsets.size() ? Offsets.size() - 1 : 0; }
  std::string_view operator[](std::size_t I) const {
    return {Text + Offsets[I], Offsets[I + 1] - Offsets[I]};
  }
};

/// A view of lists laid end to end; list I is Items[begin(I)..end(I)).
struct PackedLists {
  Packed Items;
  Packed Offsets;

  std::uint32_t size() const { return Offsets.size() ? Offsets.size() - 1 : 0; }
  std::uint32_t begin(std::size_t I) const { return Offsets[I]; }
  std::uint32_t end(std::size_t I) const { return Offsets[I + 1]; }

  /// Whether list \p I, which is sorted, has \p Value.
  bool contains(std::size_t I, std::uint32_t Value) const {
    for (std::uint32_t At = begin(I), End = end(I); At != End; ++At)
      if (Items[At] >= Value)
        return Items[At] == Value;
    return false;
  }
};

} // namespace llgen::detail

#endif // LLGEN_RUNTIME_DETAIL_PACKED_H
