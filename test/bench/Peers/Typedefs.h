//===- Typedefs.h - The type names in scope, for C.y ------------*- C++ -*-===//

#ifndef LLGEN_TEST_BENCH_PEERS_TYPEDEFS_H
#define LLGEN_TEST_BENCH_PEERS_TYPEDEFS_H

#include <cstdint>
#include <cstring>
#include <string_view>
#include <vector>

namespace bench {

/// A name in the text, which at least eight more bytes follow.
struct Name {
  const char *Begin;
  std::uint32_t Size;

  std::string_view view() const { return {Begin, Size}; }
};

/// An open-addressed table of the names that a typedef has ever declared. Most
/// identifiers are not among them, and cost a hash and one empty slot.
class Typedefs {
public:
  Typedefs() {
    // The blanks let hash() read past the last name.
    std::string_view Builtin =
        "__builtin_va_list __int128_t __uint128_t __float80 __float128 "
        "_Float16 _Float32 _Float32x _Float64 _Float64x _Float128         ";
    while (auto Size = static_cast<std::uint32_t>(Builtin.find(' '))) {
      declare({Builtin.data(), Size}, true);
      Builtin.remove_prefix(Size + 1);
    }
  }

  bool isType(Name N) { return find(N).IsType; }

  void declare(Name N, bool IsType) {
    Slot &S = find(N);
    if (S.IsType == IsType)
      return;
    bool IsNew = !S.Begin;
    S = {N.Begin, N.Size, IsType};
    Changes.push_back(N);
    if (IsNew && ++Count * 8 > Slots.size())
      grow();
  }

  /// Starts a scope, and returns what leave() needs.
  std::uint32_t enter() const {
    return static_cast<std::uint32_t>(Changes.size());
  }

  void leave(std::uint32_t Mark) {
    for (; Changes.size() != Mark; Changes.pop_back())
      find(Changes.back()).IsType ^= true;
  }

  /// Leaves a parameter list. If \p Keep, enterBody() will declare its names.
  void leaveParameters(std::uint32_t Mark, bool Keep) {
    if (Keep)
      Parameters.assign(Changes.begin() + Mark, Changes.end());
    leave(Mark);
  }

  std::uint32_t enterBody() {
    std::uint32_t Mark = enter();
    for (Name N : Parameters)
      declare(N, false);
    return Mark;
  }

private:
  struct Slot {
    const char *Begin = nullptr;
    std::uint32_t Size = 0;
    bool IsType = false;
  };

  /// Mixes the first and last eight bytes, with no loop.
  static std::size_t hash(Name N) {
    std::uint32_t Short = N.Size < 8 ? N.Size : 8;
    std::uint64_t First, Last;
    std::memcpy(&First, N.Begin, 8);
    std::memcpy(&Last, N.Begin + N.Size - Short, 8);
    std::uint64_t Mask = ~std::uint64_t(0) >> (64 - 8 * Short);
    std::uint64_t Mixed = (First & Mask) * 0x9E3779B97F4A7C15 + (Last & Mask);
    return (Mixed ^ (Mixed >> 32) ^ N.Size) * 0xD6E8FEB86659FD93 >> 40;
  }

  Slot &find(Name N) {
    for (std::size_t At = hash(N);; ++At) {
      Slot &S = Slots[At & (Slots.size() - 1)];
      if (!S.Begin || std::string_view(S.Begin, S.Size) == N.view())
        return S;
    }
  }

  void grow() {
    std::vector<Slot> Old(Slots.size() * 2);
    Old.swap(Slots);
    for (const Slot &S : Old)
      if (S.Begin)
        find({S.Begin, S.Size}) = S;
  }

  std::vector<Slot> Slots = std::vector<Slot>(1024);
  std::size_t Count = 0;
  /// The names whose meaning has flipped in an open scope, in order.
  std::vector<Name> Changes;
  std::vector<Name> Parameters;
};

} // namespace bench

#endif // LLGEN_TEST_BENCH_PEERS_TYPEDEFS_H
