//===- UTF8Check.h - Validating UTF-8, a vector at a time -------*- C++ -*-===//
//
// As in Keiser and Lemire, "Validating UTF-8 in less than one instruction per
// byte" (2021), each byte is judged from the three before it. SSE2 has no table
// lookup, so the rules are comparisons, and those bytes are loaded again.
//
//===----------------------------------------------------------------------===//

#ifndef LLGEN_RUNTIME_DETAIL_FASTPATH_UTF8CHECK_H
#define LLGEN_RUNTIME_DETAIL_FASTPATH_UTF8CHECK_H

#include "llgen/Runtime/Detail/CodePoint.h"
#include "llgen/Runtime/Detail/FastPath/Scan.h"

#include <cstring>

namespace llgen::detail {

#ifdef LLGEN_SIMD
/// The lanes of the vector at \p P that cannot follow the bytes before them.
LLGEN_INLINE ByteVector misplacedLanes(const RawByte *P) {
  UnsignedVector V = loadVector(P), Before = loadVector(P - 1);
  ByteVector MustContinue = Span<0xC0, 0xFF>::lanes(Before) |
                            Span<0xE0, 0xFF>::lanes(loadVector(P - 2)) |
                            Span<0xF0, 0xFF>::lanes(loadVector(P - 3));
  ByteVector From90 = Span<0x90, 0xFF>::lanes(V);
  ByteVector FromA0 = Span<0xA0, 0xFF>::lanes(V);
  ByteVector Overlong = Span<0xC0, 0xC1>::lanes(V) |
                        (Span<0xE0>::lanes(Before) & ~FromA0) |
                        (Span<0xF0>::lanes(Before) & ~From90);
  ByteVector Surrogate = Span<0xED>::lanes(Before) & FromA0;
  ByteVector TooLarge =
      Span<0xF5, 0xFF>::lanes(V) | (Span<0xF4>::lanes(Before) & From90);
  return (MustContinue ^ Span<0x80, 0xBF>::lanes(V)) | Overlong | Surrogate |
         TooLarge;
}

/// Judges Source::Padding bytes from \p P on, and reads three before them.
LLGEN_INLINE bool isUTF8Block(const RawByte *P) {
  UnsignedVector Any = loadVector(P - 3);
#pragma GCC unroll 4
  for (std::size_t I = 0; I != Source::Padding; I += sizeof(Any))
    Any |= loadVector(P + I);
  if (!laneMask(reinterpret_cast<ByteVector>(Any)))
    return true;
  ByteVector Misplaced{};
  for (std::size_t I = 0; I != Source::Padding; I += sizeof(Any))
    Misplaced |= misplacedLanes(P + I);
  return !laneMask(Misplaced);
}
#endif

/// Whether [P, End), which a source's padding follows, is UTF-8.
inline bool isUTF8(const RawByte *P, const RawByte *End) {
#ifdef LLGEN_SIMD
  RawByte First[3 + Source::Padding] = {};
  std::memcpy(First + 3, P, Source::Padding);
  if (!isUTF8Block(First + 3))
    return false;
  // The NUL at End is judged too, which finds a sequence that is cut short.
  while (static_cast<std::size_t>(End - P) >= Source::Padding)
    if (!isUTF8Block(P += Source::Padding))
      return false;
  return true;
#else
  while (P < End) {
    std::uint64_t Word;
    std::memcpy(&Word, P, sizeof(Word));
    if (!(Word & 0x8080808080808080)) {
      P += sizeof(Word);
      continue;
    }
    std::string_view Rest(reinterpret_cast<const char *>(P), 4);
    std::uint32_t Length = firstCodePoint(Rest).Length;
    if (!Length)
      return false;
    P += Length;
  }
  return true;
#endif
}

} // namespace llgen::detail

#endif // LLGEN_RUNTIME_DETAIL_FASTPATH_UTF8CHECK_H
