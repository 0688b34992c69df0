//===- Lexemes.cpp - The lexer hook for .g4 files -------------------------===//

#include "Lexemes.h"

#include "llvm/ADT/StringRef.h"

using llvm::StringRef;

/// The length of the string, comment, escape or other character that starts
/// \p Text. A quote with no partner on its line, as in `# it's`, is no string.
static std::size_t pieceLength(StringRef Text) {
  if (Text.front() == '\\')
    return 2;
  if (Text.take_front(2) == "//")
    return Text.find_first_of("\r\n");
  if (Text.take_front(2) == "/*")
    return std::min(Text.find("*/", 2), Text.size()) + 2;
  if (Text.front() == '"' || Text.front() == '\'')
    for (std::size_t I = 1; I < Text.size() && Text[I] != '\n';
         I += Text[I] == '\\' ? 2 : 1)
      if (Text[I] == Text.front())
        return I + 1;
  return 1;
}

std::size_t llgen::import::antlr::bracketedLength(std::string_view Text) {
  const char Opener = Text.front(), Closer = Opener == '{' ? '}' : ']';
  std::size_t Depth = 0;
  for (StringRef Rest = Text; !Rest.empty();
       Rest = Rest.substr(pieceLength(Rest))) {
    Depth += Rest.front() == Opener;
    if (Rest.front() == Closer && --Depth == 0)
      return Text.size() - Rest.size() + 1;
  }
  return 0;
}
