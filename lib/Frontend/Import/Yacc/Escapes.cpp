//===- Escapes.cpp - The quoted text of yacc and ML-Yacc files ------------===//

#include "Escapes.h"

#include "llvm/ADT/StringExtras.h"

using namespace llgen;
using llvm::StringRef;

/// Takes from \p Min to \p Max digits from \p Rest, and gives their value if it
/// fits in a byte.
static std::optional<char> takeByte(StringRef &Rest, unsigned Radix,
                                    std::size_t Min, std::size_t Max) {
  const StringRef Digits = Rest.take_front(Max).take_while(
      [&](char C) { return llvm::hexDigitValue(C) < Radix; });
  Rest = Rest.drop_front(Digits.size());
  std::uint8_t Byte = 0;
  if (Digits.size() < Min || Digits.getAsInteger(Radix, Byte))
    return std::nullopt;
  return static_cast<char>(Byte);
}

/// Takes an escape that C and ML have in common, after its backslash.
static std::optional<char> takeLetter(StringRef &Rest) {
  const std::size_t Which =
      StringRef("abfnrtv\\\"").find_first_of(Rest.take_front());
  if (Which == StringRef::npos)
    return std::nullopt;
  Rest = Rest.drop_front();
  return "\a\b\f\n\r\t\v\\\""[Which];
}

/// Even `\u00e9` is one byte to Bison, and not UTF-8.
static std::optional<char> takeBisonEscape(StringRef &Rest) {
  if (Rest.consume_front("x"))
    return takeByte(Rest, 16, 1, StringRef::npos);
  if (Rest.consume_front("u"))
    return takeByte(Rest, 16, 4, 4);
  if (Rest.consume_front("U"))
    return takeByte(Rest, 16, 8, 8);
  if (Rest.consume_front("'"))
    return '\'';
  if (Rest.consume_front("?"))
    return '?';
  if (!Rest.empty() && llvm::isDigit(Rest.front()))
    return takeByte(Rest, 8, 1, 3);
  return takeLetter(Rest);
}

std::string import::decodeBison(StringRef Quoted, std::uint32_t Begin,
                                Reporter &Report) {
  auto OffsetOf = [&](StringRef Rest) {
    return Begin + static_cast<std::uint32_t>(Rest.data() - Quoted.data());
  };
  std::string Text;
  for (StringRef Rest = Quoted.drop_front().drop_back(); !Rest.empty();) {
    const StringRef From = std::exchange(Rest, Rest.drop_front());
    std::optional<char> Byte = From.front();
    if (Byte == '\\' && (Byte = takeBisonEscape(Rest)).value_or(0) == 0)
      Report.error("bad-escape", {OffsetOf(From), OffsetOf(Rest)},
                   "invalid escape; Bison takes those of C, for a byte from 1 "
                   "to 255");
    Text += Byte.value_or('\\');
  }
  return Text;
}

static std::optional<char> takeMLEscape(StringRef &Rest) {
  if (Rest.consume_front("u"))
    return takeByte(Rest, 16, 4, 4);
  if (!Rest.empty() && llvm::isDigit(Rest.front()))
    return takeByte(Rest, 10, 3, 3);
  if (Rest.size() < 2 || Rest[0] != '^' || Rest[1] < '@' || Rest[1] > '_')
    return takeLetter(Rest);
  return static_cast<char>(std::exchange(Rest, Rest.drop_front(2))[1] - '@');
}

std::optional<std::string> import::decodeML(StringRef Quoted) {
  if (!Quoted.consume_front("\"") || !Quoted.consume_back("\""))
    return std::nullopt;
  std::string Text;
  for (StringRef Rest = Quoted; !Rest.empty();) {
    std::optional<char> Byte = std::exchange(Rest, Rest.drop_front()).front();
    if (Byte == '"')
      return std::nullopt;
    // Blanks between two backslashes stand for nothing.
    if (StringRef Gap = Rest.ltrim();
        Byte == '\\' && Gap.size() != Rest.size() && Gap.consume_front("\\")) {
      Rest = Gap;
      continue;
    }
    if (Byte == '\\' && !(Byte = takeMLEscape(Rest)))
      return std::nullopt;
    Text += *Byte;
  }
  return Text;
}
