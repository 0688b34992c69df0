//===- CppTokens.cpp - The tokens of a grammar's C++ ----------------------===//

#include "llgen/Grammar/CppTokens.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringExtras.h"

using namespace llgen;
using llvm::StringRef;

bool llgen::isWordCharacter(char C) {
  return llvm::isAlnum(C) || C == '_' || !llvm::isASCII(C);
}

/// The length of \p Text up to and including the first \p Closer after \p From.
static std::size_t through(StringRef Text, std::size_t From, StringRef Closer) {
  std::size_t At = Text.find(Closer, From);
  return At == StringRef::npos ? Text.size() : At + Closer.size();
}

/// An unclosed quote, as in `#error don't`, ends with its line.
static std::size_t quotedLength(StringRef Text) {
  for (std::size_t I = 1; I < Text.size(); ++I) {
    if (Text[I] == Text[0] || Text[I] == '\n' || Text[I] == '\r')
      return I + 1;
    if (Text[I] == '\\')
      I += Text.substr(I + 1, 2) == "\r\n" ? 2 : 1;
  }
  return Text.size();
}

/// A number may hold digit separators, which open no character literal.
static std::size_t numberLength(StringRef Text) {
  std::size_t I = 1;
  while (I < Text.size() && (isWordCharacter(Text[I]) || Text[I] == '.' ||
                             (Text[I] == '\'' && I + 1 < Text.size() &&
                              isWordCharacter(Text[I + 1]))))
    ++I;
  return I;
}

/// A name, or the raw string that it is the prefix of.
static std::size_t nameLength(StringRef Text) {
  static constexpr const char *Prefixes[] = {"R\"", "LR\"", "uR\"", "UR\"",
                                             "u8R\""};
  constexpr std::size_t MaxDelimiter = 16;
  std::size_t Length = Text.take_while(isWordCharacter).size();
  if (!llvm::is_contained(Prefixes, Text.take_front(Length + 1)))
    return Length;
  StringRef Rest = Text.substr(Length + 1, MaxDelimiter + 1);
  std::size_t Open = Rest.find('(');
  if (Open == StringRef::npos)
    return Length;
  return through(Text, Length + Open + 2,
                 ")" + Rest.take_front(Open).str() + "\"");
}

StringRef llgen::firstCppToken(StringRef Text) {
  StringRef Two = Text.take_front(2);
  if (Two == "//")
    return Text.take_front(Text.find_first_of("\r\n"));
  if (Two == "/*")
    return Text.take_front(through(Text, 2, "*/"));
  if (Two == "->" || Two == "<<" || Two == "<=" || Two == ">=")
    return Two;
  if (Text[0] == '"' || Text[0] == '\'')
    return Text.take_front(quotedLength(Text));
  if (Text[0] == '$' || Text[0] == '@')
    return Two.substr(1) == "$"
               ? Two
               : Text.take_front(
                     1 + Text.drop_front().take_while(isWordCharacter).size());
  if (llvm::isDigit(Text[0]))
    return Text.take_front(numberLength(Text));
  return Text.take_front(isWordCharacter(Text[0]) ? nameLength(Text) : 1);
}

std::vector<StringRef> llgen::scanWords(StringRef Code) {
  std::vector<StringRef> Words;
  while (!Code.empty()) {
    StringRef Token = firstCppToken(Code);
    if (Token[0] == '$' || Token[0] == '@' ||
        (isWordCharacter(Token[0]) && !Token.contains('"')))
      Words.push_back(Token);
    Code = Code.drop_front(Token.size());
  }
  return Words;
}
