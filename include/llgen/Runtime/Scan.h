//===- Scan.h - Skipping runs of bytes, a vector at a time ------*- C++ -*-===//
//
// A direct-coded lexer names a set of bytes for each DFA state that loops, and
// skips the run with SSE2 or AVX2, whichever the build enables. Defining
// LLGEN_NO_SIMD leaves only the scalar loop.
//
//===----------------------------------------------------------------------===//

#ifndef LLGEN_RUNTIME_SCAN_H
#define LLGEN_RUNTIME_SCAN_H

#include "llgen/Runtime/Source.h"

#include <array>
#include <cstddef>
#include <cstdint>

#if defined(__GNUC__) && defined(__SSE2__) && !defined(LLGEN_NO_SIMD)
#define LLGEN_SIMD 1
#ifdef __AVX2__
#include <immintrin.h>
#else
#include <emmintrin.h>
#endif
#endif

#ifdef __GNUC__
#define LLGEN_INLINE [[gnu::always_inline]] inline
#define LLGEN_NOINLINE [[gnu::noinline]]
#else
#define LLGEN_INLINE inline
#define LLGEN_NOINLINE
#endif

namespace llgen::detail {

using Byte = unsigned char;

#ifdef LLGEN_SIMD
#ifdef __AVX2__
using ByteVector = signed char __attribute__((vector_size(32)));
using UnsignedVector = Byte __attribute__((vector_size(32)));
LLGEN_INLINE std::uint32_t laneMask(ByteVector V) {
  return static_cast<std::uint32_t>(
      _mm256_movemask_epi8(reinterpret_cast<__m256i>(V)));
}
#else
using ByteVector = signed char __attribute__((vector_size(16)));
using UnsignedVector = Byte __attribute__((vector_size(16)));
LLGEN_INLINE std::uint32_t laneMask(ByteVector V) {
  return static_cast<std::uint32_t>(
      _mm_movemask_epi8(reinterpret_cast<__m128i>(V)));
}
#endif
static_assert(sizeof(ByteVector) <= Source::Padding);
#endif

/// The bytes from Low to High, going on from 0xFF to 0 if High is the smaller.
template <Byte Low, Byte High = Low> struct Span {
  static constexpr Byte Extent = static_cast<Byte>(High - Low);

  LLGEN_INLINE static constexpr bool has(Byte B) {
    return static_cast<Byte>(B - Low) <= Extent;
  }

#ifdef LLGEN_SIMD
  LLGEN_INLINE static ByteVector lanes(UnsignedVector V) {
    if constexpr (Low == High) {
      return reinterpret_cast<ByteVector>(V == Low);
    } else {
      // x86 compares signed bytes, so the span is moved to end at 127.
      constexpr auto Shift = static_cast<Byte>(127 - High);
      constexpr auto Below = static_cast<signed char>(126 - Extent);
      return reinterpret_cast<ByteVector>(
          reinterpret_cast<ByteVector>(V + Shift) > Below);
    }
  }
#endif
};

/// The bytes that are in one of the Spans or, if Negated, in none.
template <bool Negated, typename... Spans> class ByteSet {
public:
  LLGEN_INLINE static bool has(Byte B) {
    if constexpr (sizeof...(Spans) <= 1)
      return (Spans::has(B) || ...) != Negated;
    else
      return Members[B];
  }

  /// Returns the first byte from \p P on that is not in the set. The set does
  /// not have NUL, so a source's padding ends every run.
  LLGEN_INLINE static const Byte *skip(const Byte *P) {
#ifdef LLGEN_SIMD
    if constexpr (sizeof...(Spans) <= MaxVectorSpans) {
      // An empty run is common, and a predicted branch beats a vector's
      // latency.
      if (!has(*P))
        return P;
      for (;; P += sizeof(ByteVector))
        if (std::uint32_t Stops = outsiders(P))
          return P + static_cast<unsigned>(__builtin_ctz(Stops));
    }
#endif
    while (has(*P))
      ++P;
    return P;
  }

private:
  /// With more, a vector costs more than the table does on a typical run.
  static constexpr std::size_t MaxVectorSpans = 6;

  static constexpr std::array<bool, 256> Members = [] {
    std::array<bool, 256> Table{};
    for (unsigned B = 0; B != 256; ++B)
      Table[B] = (Spans::has(static_cast<Byte>(B)) || ...) != Negated;
    return Table;
  }();

#ifdef LLGEN_SIMD
  /// A bit for each byte of the vector at \p P that is not in the set.
  LLGEN_INLINE static std::uint32_t outsiders(const Byte *P) {
    constexpr std::uint32_t AllLanes = ~0U >> (32 - sizeof(ByteVector));
    UnsignedVector V;
    __builtin_memcpy(&V, P, sizeof(V));
    return laneMask((Spans::lanes(V) | ...)) ^ (Negated ? 0 : AllLanes);
  }
#endif
};

template <typename... Spans> using AnyOf = ByteSet<false, Spans...>;
template <typename... Spans> using NoneOf = ByteSet<true, Spans...>;

} // namespace llgen::detail

#endif // LLGEN_RUNTIME_SCAN_H
