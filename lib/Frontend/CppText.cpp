//===- CppText.cpp - Finding the structure of embedded C++ ----------------===//

#include "CppText.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringExtras.h"

using namespace llgen::syntax;
using llvm::StringRef;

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
  while (I < Text.size() && (isNameCharacter(Text[I]) || Text[I] == '.' ||
                             (Text[I] == '\'' && I + 1 < Text.size() &&
                              isNameCharacter(Text[I + 1]))))
    ++I;
  return I;
}

/// A name, or the raw string that it is the prefix of.
static std::size_t nameLength(StringRef Text) {
  static constexpr const char *Prefixes[] = {"R\"", "LR\"", "uR\"", "UR\"",
                                             "u8R\""};
  constexpr std::size_t MaxDelimiter = 16;
  std::size_t Length = Text.take_while(isNameCharacter).size();
  if (!llvm::is_contained(Prefixes, Text.take_front(Length + 1)))
    return Length;
  StringRef Rest = Text.substr(Length + 1, MaxDelimiter + 1);
  std::size_t Open = Rest.find('(');
  if (Open == StringRef::npos)
    return Length;
  return through(Text, Length + Open + 2,
                 ")" + Rest.take_front(Open).str() + "\"");
}

/// The token, comment or blank that starts \p Text.
static StringRef firstToken(StringRef Text) {
  StringRef Two = Text.take_front(2);
  if (Two == "//")
    return Text.take_front(Text.find_first_of("\r\n"));
  if (Two == "/*")
    return Text.take_front(through(Text, 2, "*/"));
  if (Two == "->" || Two == "<<" || Two == "<=" || Two == ">=")
    return Two;
  if (Text[0] == '"' || Text[0] == '\'')
    return Text.take_front(quotedLength(Text));
  if (llvm::isDigit(Text[0]))
    return Text.take_front(numberLength(Text));
  return Text.take_front(isNameCharacter(Text[0]) ? nameLength(Text) : 1);
}

namespace {

/// The brackets that are open at some point of a type or an expression.
class Nesting {
public:
  void pass(StringRef Token) {
    if (Token == "(" || Token == "[" || Token == "{")
      ++Others;
    else if (Others && (Token == ")" || Token == "]" || Token == "}"))
      --Others;
    else if (!Others && Token == "<")
      ++Angles;
    else if (!Others && Angles && Token == ">")
      --Angles;
  }

  bool isOutermost() const { return !Angles && !Others; }

private:
  std::size_t Angles = 0, Others = 0;
};

} // namespace

std::size_t llgen::syntax::bracedLength(StringRef Text) {
  std::size_t Depth = 0;
  for (std::size_t I = 0; I < Text.size();) {
    StringRef Token = firstToken(Text.substr(I));
    I += Token.size();
    if (Token == "{")
      ++Depth;
    else if (Token == "}" && --Depth == 0)
      return I;
  }
  return 0;
}

std::size_t llgen::syntax::angledLength(StringRef Text) {
  Nesting Open;
  Open.pass("<");
  for (std::size_t I = 1; I < Text.size();) {
    StringRef Token = firstToken(Text.substr(I));
    I += Token.size();
    Open.pass(Token);
    if (Open.isOutermost())
      return I;
  }
  return 0;
}

std::vector<StringRef> llgen::syntax::splitAtCommas(StringRef Text) {
  std::vector<StringRef> Pieces;
  if (Text.trim().empty())
    return Pieces;
  Nesting Open;
  std::size_t Begin = 0;
  for (std::size_t I = 0; I < Text.size();) {
    StringRef Token = firstToken(Text.substr(I));
    Open.pass(Token);
    if (Token == "," && Open.isOutermost()) {
      Pieces.push_back(Text.slice(Begin, I).trim());
      Begin = I + 1;
    }
    I += Token.size();
  }
  Pieces.push_back(Text.substr(Begin).trim());
  return Pieces;
}
