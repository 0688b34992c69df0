//===- Text.h - Characters, and how to show them ----------------*- C++ -*-===//

#ifndef LLGEN_RUNTIME_DETAIL_TEXT_H
#define LLGEN_RUNTIME_DETAIL_TEXT_H

#include <cstdint>
#include <string>
#include <string_view>

namespace llgen::detail {

/// A diagnostic shows fewer than this many bytes on each side of its caret.
inline constexpr std::uint32_t ExcerptReach = 512;

/// A code point, or one byte that is not part of well-formed UTF-8.
struct Character {
  std::uint32_t Value = 0;
  std::uint32_t Length = 1;
  bool IsValid = true;
};

/// The character that starts \p Text, which is not empty.
Character firstCharacter(std::string_view Text);

void appendCodePoint(std::string &Out, std::uint32_t CodePoint);

/// Appends \p C, or a stand-in such as `<U+001B>` or `<FF>` if a terminal would
/// not simply show it. Returns the number of terminal columns added.
unsigned appendVisible(std::string &Out, Character C);

/// \p Text with the stand-ins of appendVisible().
std::string visibleText(std::string_view Text);

/// \p Text as a JSON string. Bytes that are not UTF-8 become U+FFFD.
std::string quoteJSON(std::string_view Text);

/// \p Text as a string for Graphviz. A long one is cut, because Graphviz
/// refuses a string of 16 KB and cannot lay out a very wide node.
std::string quoteDOT(std::string_view Text);

} // namespace llgen::detail

#endif // LLGEN_RUNTIME_DETAIL_TEXT_H
