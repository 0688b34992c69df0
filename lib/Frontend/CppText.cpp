//===- CppText.cpp - Finding the structure of embedded C++ ----------------===//

#include "CppText.h"
#include "llgen/Grammar/CppTokens.h"

using namespace llgen::syntax;
using llvm::StringRef;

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
    StringRef Token = firstCppToken(Text.substr(I));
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
    StringRef Token = firstCppToken(Text.substr(I));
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
    StringRef Token = firstCppToken(Text.substr(I));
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
