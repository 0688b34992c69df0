//===- Scan.h - Skipping runs of bytes, a vector at a time ------*- C++ -*-===//
//
// A direct-coded lexer names a set of bytes for each DFA state that loops, and
// skips the run with SSE2 or AVX2, whichever the build enables. Defining
// LLGEN_NO_SIMD leaves only the scalar loop.
//
//===----------------------------------------------------------------------===//

#ifndef LLGEN_RUNTIME_DETAIL_FASTPATH_SCAN_H
#define LLGEN_RUNTIME_DETAIL_FASTPATH_SCAN_H

#include "llgen/Runtime/Detail/Inlining.h"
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

namespace llgen::detail {

using RawByte = unsigned char;

#ifdef LLGEN_SIMD
#ifdef __AVX2__
using ByteVector = signed char __attribute__((vector_size(32)));
using UnsignedVector = RawByte __attribute__((vector_size(32)));
LLGEN_INLINE std::uint32_t laneMask(ByteVector V) {
  return static_cast<std::uint32_t>(
      _mm256_movemask_epi8(reinterpret_cast<__m256i>(V)));
}
#else
using ByteVector = signed char __attribute__((vector_size(16)));
using UnsignedVector = RawByte __attribute__((vector_size(16)));
LLGEN_INLINE std::uint32_t laneMask(ByteVector V) {
  return static_cast<std::uint32_t>(
      _mm_movemask_epi8(reinterpret_cast<__m128i>(V)));
}
#endif
static_assert(sizeof(ByteVector) <= Source::Padding);

LLGEN_INLINE UnsignedVector loadVector(const RawByte *P) {
  UnsignedVector V;
  __builtin_memcpy(&V, P, sizeof(V));
  return V;
}
#endif

/// The bytes from Low to High, going on from 0xFF to 0 if High is the smaller.
template <RawByte Low, RawByte High = Low> struct Span {
  static constexpr RawByte Extent = static_cast<RawByte>(High - Low);

  LLGEN_INLINE static constexpr bool has(RawByte B) {
    return static_cast<RawByte>(B - Low) <= Extent;
  }

#ifdef LLGEN_SIMD
  LLGEN_INLINE static ByteVector lanes(UnsignedVector V) {
    if constexpr (Low == High) {
      return reinterpret_cast<ByteVector>(V == Low);
    } else {
      // x86 compares signed bytes, so the span is moved to end at 127.
      constexpr auto Shift = static_cast<RawByte>(127 - High);
      constexpr auto Below = static_cast<signed char>(126 - Extent);
      return reinterpret_cast<ByteVector>(
          reinterpret_cast<ByteVector>(V + Shift) > Below);
    }
  }
#endif
};

/// With more, a vector costs more than a table does on a typical run.
inline constexpr std::size_t MaxVectorSpans = 6;

/// The bytes that are in one of the Spans or, if Negated, in none.
template <bool Negated, typename... Spans> class ByteSet {
public:
  LLGEN_INLINE static bool has(RawByte B) {
    if constexpr (sizeof...(Spans) <= 1)
      return (Spans::has(B) || ...) != Negated;
    else
      return Members[B];
  }

  /// Returns the first byte from \p P on that is not in the set. The set does
  /// not have NUL, so a source's padding ends every run.
  LLGEN_INLINE static const RawByte *skip(const RawByte *P) {
#ifdef LLGEN_SIMD
    if constexpr (sizeof...(Spans) <= MaxVectorSpans) {
#pragma GCC unroll 4
      for (unsigned Left = ScalarBytes; Left; --Left, ++P)
        if (!has(*P))
          return P;
      for (;; P += sizeof(ByteVector))
        if (std::uint32_t Stops = outsiders(P))
          return firstStop(P, Stops);
    }
#endif
    while (has(*P))
      ++P;
    return P;
  }

#ifdef LLGEN_SIMD
  /// A bit for each of the 64 bytes at \p P that is in the set.
  LLGEN_INLINE static std::uint64_t mask(const RawByte *P) {
    std::uint64_t Outside = 0;
#pragma GCC unroll 4
    for (std::size_t I = 0; I != 64; I += sizeof(ByteVector))
      Outside |= std::uint64_t{outsiders(P + I)} << I;
    return ~Outside;
  }
#endif

private:
  static constexpr unsigned Spanned = ((Spans::Extent + 1U) + ...);
  static constexpr unsigned Size = Negated ? 256 - Spanned : Spanned;

  /// The next token waits some twenty cycles for a vector's answer, but not for
  /// a predicted branch. So runs are tested a byte at a time at first, unless
  /// the set is so large that they are seldom short.
  static constexpr unsigned ScalarBytes = Size > 128 ? 0 : Size > 8 ? 3 : 1;

  static constexpr std::array<bool, 256> Members = [] {
    std::array<bool, 256> Table{};
    for (unsigned B = 0; B != 256; ++B)
      Table[B] = (Spans::has(static_cast<RawByte>(B)) || ...) != Negated;
    return Table;
  }();

#ifdef LLGEN_SIMD
  /// A bit for each byte of the vector at \p P that is not in the set.
  LLGEN_INLINE static std::uint32_t outsiders(const RawByte *P) {
    constexpr std::uint32_t AllLanes = ~0U >> (32 - sizeof(ByteVector));
    UnsignedVector V = loadVector(P);
    return laneMask((Spans::lanes(V) | ...)) ^ (Negated ? 0 : AllLanes);
  }

  /// The runs of a tiny set are mostly indentation, whose lengths repeat. There
  /// too, branches that walk the mask are faster than counting its zeros.
  LLGEN_INLINE static const RawByte *firstStop(const RawByte *P,
                                               std::uint32_t Stops) {
    if constexpr (Size > 8)
      return P + static_cast<unsigned>(__builtin_ctz(Stops));
    for (; !(Stops & 0xF); Stops >>= 4)
      P += 4;
    for (; !(Stops & 1); Stops >>= 1)
      ++P;
    return P;
  }
#endif
};

template <typename... Spans> using AnyOf = ByteSet<false, Spans...>;
template <typename... Spans> using NoneOf = ByteSet<true, Spans...>;

} // namespace llgen::detail

#endif // LLGEN_RUNTIME_DETAIL_FASTPATH_SCAN_H
