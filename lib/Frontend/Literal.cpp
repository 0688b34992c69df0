//===- Literal.cpp - The escapes of quoted text ---------------------------===//

#include "Literal.h"

#include "llgen/Grammar/Escapes.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/ConvertUTF.h"

using namespace llgen;
using llvm::StringRef;

/// Each of these moves \p Rest past an escape and appends what it stands for,
/// or returns false.
static bool decodeByte(StringRef &Rest, std::string &Out) {
  unsigned Byte = 0;
  if (Rest.size() < 2 || Rest.take_front(2).getAsInteger(16, Byte))
    return false;
  Rest = Rest.drop_front(2);
  Out += static_cast<char>(Byte);
  return true;
}

static bool decodeCodePoint(StringRef &Rest, std::string &Out) {
  unsigned CodePoint = 0;
  char Buffer[UNI_MAX_UTF8_BYTES_PER_CODE_POINT];
  char *End = Buffer;
  if (!Rest.consume_front("{") || Rest.consumeInteger(16, CodePoint) ||
      !Rest.consume_front("}") || !llvm::ConvertCodePointToUTF8(CodePoint, End))
    return false;
  Out.append(Buffer, End);
  return true;
}

static bool decodeEscape(StringRef &Rest, std::string &Out) {
  if (Rest.consume_front("x"))
    return decodeByte(Rest, Out);
  if (Rest.consume_front("u"))
    return decodeCodePoint(Rest, Out);
  std::size_t Which = StringRef("\\\"'nrtfv0").find_first_of(Rest.take_front());
  Rest = Rest.substr(1);
  if (Which == StringRef::npos)
    return false;
  Out += "\\\"'\n\r\t\f\v\0"[Which];
  return true;
}

/// The escape at the start of \p Rest as C reads it, if that takes in more
/// digits. `\x1Bc` may well mean two characters, so a hexadecimal escape counts
/// only if it is padded with 0 and is the \p Whole literal.
static std::optional<NumericEscape> readLongerInC(StringRef Rest,
                                                  StringRef Whole) {
  unsigned Value = 0;
  if (Rest.size() == Whole.size() && Rest.size() > 4 &&
      Rest.take_front(3) == "\\x0" &&
      !Rest.drop_front(2).getAsInteger(16, Value))
    return NumericEscape{Rest, Value};
  return readOctalEscape(Rest);
}

std::string syntax::decodeLiteral(const Snippet &Body, Reporter &Report) {
  std::string Out;
  auto OffsetOf = [&](StringRef Rest) {
    return Body.Where.End - static_cast<std::uint32_t>(Rest.size());
  };
  for (StringRef Rest = Body.Text; !Rest.empty();) {
    StringRef From = Rest;
    Rest = Rest.drop_front();
    if (From.front() != '\\') {
      Out += From.front();
      continue;
    }
    if (std::optional<NumericEscape> C = readLongerInC(From, Body.Text))
      reportMisreadEscape(*C, OffsetOf(From), Report);
    if (!decodeEscape(Rest, Out)) {
      Out += From.drop_back(Rest.size());
      Report.error("bad-escape", {OffsetOf(From), OffsetOf(Rest)},
                   R"(invalid escape; a literal takes \\ \" \' \n \r \t \f )"
                   R"(\v \0 \xHH and \u{H...})");
    }
  }
  return Out;
}
