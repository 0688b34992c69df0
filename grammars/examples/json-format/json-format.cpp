//===- json-format.cpp - A JSON formatter ---------------------------------===//
//
// Shows the lossless tree. Numbers and strings keep their spelling, a blank
// line between two members survives, and a broken file comes out mended.
//
//===----------------------------------------------------------------------===//

#include "json.h"
#include "llgen/Runtime/DiagnosticPrinter.h"

#include <iostream>

using llgen::Node;

/// Whether a blank line comes before \p Item.
static bool startsParagraph(Node Item) {
  std::string_view Trivia = Item.leadingTrivia();
  auto IsRepeated = [&](char C) { return Trivia.find(C) != Trivia.rfind(C); };
  return IsRepeated('\n') || IsRepeated('\r');
}

/// Whether \p N is an object or an array with something between its brackets.
static bool isBlock(Node N) {
  return (N.isRule(json::Rule_object) || N.isRule(json::Rule_array)) &&
         N.child(1).isRule();
}

static void format(Node Root, std::ostream &OS) {
  std::size_t Depth = 0;
  auto NewLine = [&] { OS << '\n' << std::string(2 * Depth, ' '); };
  auto Enter = [&](Node N) {
    if (N.isDeleted())
      return false;
    if (Node Block = N.parent(); isBlock(Block)) {
      bool IsCloser =
          N.isToken(json::Tok_rbrace) || N.isToken(json::Tok_rsquare);
      if (N.isRule() && N != Block.child(1) && startsParagraph(N))
        OS << '\n';
      if (IsCloser)
        --Depth;
      if (N.isRule() || IsCloser)
        NewLine();
    }
    if (N.isToken())
      OS << N.text() << (N.isToken(json::Tok_colon) ? " " : "");
    if (isBlock(N))
      ++Depth;
    return true;
  };
  Root.walk(Enter);
  OS << '\n';
}

int main(int Argc, char **Argv) {
  std::string Error = "usage: json-format [FILE]";
  std::optional<llgen::Source> Src;
  if (Argc <= 2)
    Src = llgen::Source::open(Argc == 2 ? Argv[1] : "-", Error);
  if (!Src) {
    std::cerr << "json-format: error: " << Error << '\n';
    return 2;
  }

  llgen::ParseOptions Options;
  Options.BuildTree = true;
  llgen::ParseResult Result = json::parse(*Src, Options);
  for (const llgen::Diagnostic &D : Result.Diagnostics)
    llgen::printDiagnostic(std::cerr, *Src, D);
  if (Result.Syntax.empty())
    return 2;

  format(Result.Syntax.root(), std::cout);
  if (!std::cout.flush())
    return 2;
  return Result.Diagnostics.empty() ? 0 : 1;
}
