//===- KeywordTable.h - Telling keywords from names -------------*- C++ -*-===//
//
// A DFA spends a hard branch on each letter of a word that could still be a
// keyword. A direct-coded lexer takes the whole word first, and looks it up in
// a perfect hash table with no branch. The table is built by hashing and
// displacing, after Belazzougui, Botelho and Dietzfelbinger, "Hash, displace,
// and compress" (2009), without the compression.
//
//===----------------------------------------------------------------------===//

#ifndef LLGEN_RUNTIME_DETAIL_FASTPATH_KEYWORDTABLE_H
#define LLGEN_RUNTIME_DETAIL_FASTPATH_KEYWORDTABLE_H

#include "llgen/Runtime/Detail/Inlining.h"
#include "llgen/Runtime/Token.h"

#include <algorithm>

namespace llgen::detail {

/// The first bytes of a word, lowest first, and zeros after its end.
struct KeywordKey {
  static constexpr std::size_t Size = 16;
  std::uint64_t Low, High;

  /// Reads Size bytes at \p P. If \p Fold is set, letters come out small.
  LLGEN_INLINE static KeywordKey of(const unsigned char *P, std::size_t Length,
                                    bool Fold) {
    static constexpr unsigned char Masks[2 * Size] = {
        255, 255, 255, 255, 255, 255, 255, 255,
        255, 255, 255, 255, 255, 255, 255, 255};
    const unsigned char *Mask = Masks + Size - std::min(Length, Size);
    std::uint64_t Small = Fold ? 0x2020202020202020 : 0;
    return {(load(P) | Small) & load(Mask),
            (load(P + 8) | Small) & load(Mask + 8)};
  }

  LLGEN_INLINE std::uint64_t hash(std::uint64_t Seed) const {
    return Low * Seed + High * (Seed >> 7 | 1);
  }

private:
  /// Compilers make this one load.
  LLGEN_INLINE static std::uint64_t load(const unsigned char *P) {
    using U = std::uint64_t;
    return U{P[0]} | U{P[1]} << 8 | U{P[2]} << 16 | U{P[3]} << 24 |
           U{P[4]} << 32 | U{P[5]} << 40 | U{P[6]} << 48 | U{P[7]} << 56;
  }
};

struct KeywordTable {
  struct Entry {
    KeywordKey Key;
    /// InvalidKind if the key does not settle what the token is.
    TokenKind Kind;
  };

  /// Both arrays have 2^Bits elements.
  const Entry *Entries;
  const std::uint32_t *Displacements;
  unsigned Bits;
  std::uint64_t Seed;
  bool Fold;

  LLGEN_INLINE std::size_t bucket(std::uint64_t Hash) const {
    return static_cast<std::size_t>(Hash >> (64 - Bits));
  }
  /// Where a hash goes before it is displaced.
  LLGEN_INLINE std::size_t home(std::uint64_t Hash) const {
    return bucket(Hash << Bits);
  }

  LLGEN_INLINE TokenKind find(const unsigned char *P, std::size_t Length,
                              TokenKind Otherwise) const {
    KeywordKey Key = KeywordKey::of(P, Length, Fold);
    std::uint64_t Hash = Key.hash(Seed);
    const Entry &E = Entries[home(Hash) ^ Displacements[bucket(Hash)]];
    int Found = !((E.Key.Low ^ Key.Low) | (E.Key.High ^ Key.High));
    return static_cast<TokenKind>(Otherwise ^ ((Otherwise ^ E.Kind) & -Found));
  }
};

} // namespace llgen::detail

#endif // LLGEN_RUNTIME_DETAIL_FASTPATH_KEYWORDTABLE_H
