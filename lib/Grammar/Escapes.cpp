//===- Escapes.cpp - Escapes of other notations ---------------------------===//

#include "llgen/Grammar/Escapes.h"

#include "llvm/ADT/StringExtras.h"

using namespace llgen;
using llvm::StringRef;

std::optional<NumericEscape> llgen::readOctalEscape(StringRef Text) {
  StringRef Escape = Text.take_front(4);
  Escape = Escape.take_front(Escape.find_first_not_of("01234567", 1));
  unsigned Value = 0;
  if (Escape.size() < 3 || Escape.take_front(2) != "\\0" ||
      Escape.drop_front().getAsInteger(8, Value))
    return std::nullopt;
  return NumericEscape{Escape, Value};
}

void llgen::reportMisreadEscape(NumericEscape Escape, std::uint32_t Offset,
                                Reporter &Report) {
  std::string Digits = llvm::utohexstr(Escape.Value);
  std::string Meant = Escape.Value >= 0x80   ? "\\u{" + Digits + "}"
                      : Escape.Value >= 0x10 ? "\\x" + Digits
                                             : "\\x0" + Digits;
  std::size_t Read = Escape.Text[1] == 'x' ? 4 : 2;
  Range Where{Offset, Offset + static_cast<std::uint32_t>(Escape.Text.size())};
  Report
      .warning("misleading-escape", Where,
               "'" + Escape.Text + "' is '" + Escape.Text.take_front(Read) +
                   "' and then '" + Escape.Text.drop_front(Read) +
                   "'; write '" + Meant + "' for the one character")
      .Fixes.push_back({Where, Meant});
}
