//===- Lexemes.cpp - Lexer hooks for foreign grammar files ----------------===//

#include "Lexemes.h"
#include "../../CppText.h"

#include "llgen/Grammar/CppTokens.h"

using namespace llgen;

std::size_t import::codeLength(std::string_view Text) {
  return syntax::bracedLength(Text);
}

std::size_t import::prologueLength(std::string_view Text) {
  for (std::size_t I = 2; I < Text.size();
       I += firstCppToken(Text.substr(I)).size())
    if (Text.substr(I, 2) == "%}")
      return I + 2;
  return 0;
}

std::size_t import::tagLength(std::string_view Text) {
  return syntax::angledLength(Text);
}

std::size_t import::mlLength(std::string_view Text) {
  std::size_t Brackets = 0, Comments = 0;
  bool InString = false;
  for (std::size_t I = 0; I < Text.size(); ++I) {
    const char C = Text[I];
    if (InString) {
      InString = C != '"';
      I += C == '\\';
    } else if (Text.substr(I, 2) == "(*") {
      ++Comments;
      ++I;
    } else if (Comments) {
      bool Closes = Text.substr(I, 2) == "*)";
      Comments -= Closes;
      I += Closes;
    } else if (C == '"') {
      InString = true;
    } else if (C == '(' || C == '{') {
      ++Brackets;
    } else if ((C == ')' || C == '}') && --Brackets == 0) {
      return I + 1;
    }
  }
  return 0;
}
