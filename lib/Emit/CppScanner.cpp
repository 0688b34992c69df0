//===- CppScanner.cpp - Finding $ names in a grammar's C++ ----------------===//

#include "CppScanner.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringExtras.h"

using namespace llgen;
using llvm::StringRef;

bool cpp::isWordCharacter(char C) {
  return llvm::isAlnum(C) || C == '_' || !llvm::isASCII(C);
}

/// What follows the first \p Closer in \p Rest that no backslash escapes. An
/// unclosed quote, as in `#error don't`, ends with its line.
static StringRef afterUnescaped(StringRef Rest, char Closer) {
  for (std::size_t I = 0; I < Rest.size(); ++I) {
    if (Rest[I] == Closer || Rest[I] == '\n' || Rest[I] == '\r')
      return Rest.substr(I + 1);
    if (Rest[I] == '\\')
      I += Rest.substr(I + 1, 2) == "\r\n" ? 2 : 1;
  }
  return {};
}

/// \p Rest starts after the opening quote.
static StringRef afterRawString(StringRef Rest) {
  auto [Delimiter, Body] = Rest.split('(');
  return Body.split((")" + Delimiter + "\"").str()).second;
}

static bool isRawStringPrefix(StringRef Word) {
  static constexpr llvm::StringLiteral Prefixes[] = {"R", "LR", "uR", "UR",
                                                     "u8R"};
  return llvm::is_contained(Prefixes, Word);
}

/// The length of the word that starts \p Rest, or 0.
static std::size_t wordLength(StringRef Rest) {
  if (Rest[0] == '$' || Rest[0] == '@') {
    StringRef Name = Rest.drop_front();
    return Name.substr(0, 1) == "$"
               ? 2
               : 1 + Name.take_while(cpp::isWordCharacter).size();
  }
  // A quote within a number separates digits.
  bool IsNumber = llvm::isDigit(Rest[0]);
  return Rest
      .take_while([&](char C) {
        return cpp::isWordCharacter(C) || (IsNumber && C == '\'');
      })
      .size();
}

std::vector<StringRef> cpp::scanWords(StringRef Code) {
  std::vector<StringRef> Words;
  while (!Code.empty()) {
    if (Code.consume_front("//")) {
      Code = Code.drop_until([](char C) { return C == '\n' || C == '\r'; });
    } else if (Code.consume_front("/*")) {
      Code = Code.split("*/").second;
    } else if (Code[0] == '"' || Code[0] == '\'') {
      Code = afterUnescaped(Code.drop_front(), Code[0]);
    } else if (std::size_t Length = wordLength(Code)) {
      Words.push_back(Code.take_front(Length));
      Code = Code.drop_front(Length);
      if (isRawStringPrefix(Words.back()) && Code.consume_front("\""))
        Code = afterRawString(Code);
    } else {
      Code = Code.drop_front();
    }
  }
  return Words;
}
