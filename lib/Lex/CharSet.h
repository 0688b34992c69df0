//===- CharSet.h - Sets of characters ---------------------------*- C++ -*-===//

#ifndef LLGEN_LIB_LEX_CHARSET_H
#define LLGEN_LIB_LEX_CHARSET_H

#include "llvm/ADT/StringRef.h"

#include <cstdint>
#include <optional>
#include <vector>

namespace llgen::lex {

/// A code point, or Malformed.
using Char = std::uint32_t;

inline constexpr Char MaxCodePoint = 0x10FFFF;
/// Stands for any one byte that is not part of a UTF-8 sequence. It gets into
/// a set only by complement.
inline constexpr Char Malformed = MaxCodePoint + 1;

class CharSet {
public:
  CharSet() = default;
  /// Both ends are included.
  CharSet(Char First, Char Last) : Bounds{First, Last + 1} {}
  explicit CharSet(Char C) : CharSet(C, C) {}

  /// A general category such as "L" or "Nd", "XID_Start" or "XID_Continue".
  static std::optional<CharSet> unicode(llvm::StringRef Name);
  /// An ASCII class by its POSIX name, such as "alpha", or "word".
  static std::optional<CharSet> posix(llvm::StringRef Name);

  void add(const CharSet &Other);
  /// Adds the other case of each ASCII letter.
  void foldCase();
  CharSet complement() const;

  bool contains(Char C) const;
  bool intersects(const CharSet &Other) const;
  /// The one member, if there is exactly one.
  std::optional<Char> single() const;
  /// Where membership changes, ascending: in from [0], out from [1], and so on.
  const std::vector<Char> &bounds() const { return Bounds; }

  bool operator<(const CharSet &Other) const { return Bounds < Other.Bounds; }

private:
  /// Adds [Begin, End), which starts no earlier than any range so far.
  void append(Char Begin, Char End);

  std::vector<Char> Bounds;
};

} // namespace llgen::lex

#endif // LLGEN_LIB_LEX_CHARSET_H
