//===- TreeView.cpp - Printing text, tokens and trees ---------------------===//

#include "Views.h"
#include "llgen/Runtime/Detail/Lexer/TableLexer.h"
#include "llgen/Runtime/Detail/Text.h"

#include <ostream>

namespace llgen::detail {
namespace {

/// A token of %layout or %implied has no text, so it is shown by its name.
bool isLineLeaf(Node N) { return !N.isRule() && N.text().empty(); }

std::string spellLeaf(Node N) {
  return isLineLeaf(N) ? std::string(N.name()) : quoteJSON(N.text());
}

void printJSONFields(std::ostream &OS, Node N) {
  OS << (N.isRule() ? "\"rule\": " : "\"token\": ") << quoteJSON(N.name());
  if (!N.label().empty())
    OS << ", \"label\": " << quoteJSON(N.label());
  OS << ", \"range\": [" << N.range().Begin << ", " << N.range().End << ']';
  if (N.isRule()) {
    OS << ", \"alternative\": " << N.alternative();
    return;
  }
  OS << ", \"trivia\": " << quoteJSON(N.leadingTrivia())
     << ", \"text\": " << quoteJSON(N.text());
  if (N.isInserted())
    OS << ", \"inserted\": true";
  if (N.isDeleted())
    OS << ", \"deleted\": true";
}

/// Not indented, because that takes space quadratic in the depth.
void printJSONTree(std::ostream &OS, Node Root) {
  Root.walk(
      [&](Node N) {
        if (N != Root)
          OS << (N.index() == N.parent().index() + 1 ? "\n" : ",\n");
        OS << '{';
        printJSONFields(OS, N);
        OS << (N.isRule() ? ", \"children\": [" : "}");
        return N.isRule();
      },
      [&](Node) { OS << "]}"; });
  OS << '\n';
}

void printDOT(std::ostream &OS, Node Root) {
  OS << "digraph tree {\n  ordering=out;\n";
  for (Node N : Root.subtree()) {
    if (N.isEnd())
      continue;
    OS << "  n" << N.index() << " [label="
       << quoteDOT(N.isRule() || isLineLeaf(N) ? N.name() : N.text())
       << (N.isRule() ? "" : ", shape=box")
       << (N.isInserted() ? ", style=dashed, color=darkgreen" : "")
       << (N.isDeleted() ? ", style=dotted, color=red" : "") << "];\n";
    if (N == Root)
      continue;
    OS << "  n" << N.parent().index() << " -> n" << N.index();
    if (!N.label().empty())
      OS << " [label=" << quoteDOT(N.label()) << ']';
    OS << ";\n";
  }
  OS << "}\n";
}

} // namespace

void printFixed(std::ostream &OS, const Source &Src,
                const std::vector<Diagnostic> &Diagnostics, bool ForTerminal) {
  std::string Text = applyFixes(Src, Diagnostics);
  if (!ForTerminal) {
    OS << Src.encode(std::move(Text));
    return;
  }
  std::string Shown;
  for (std::string_view Rest = std::string_view(Text).substr(Src.start());
       !Rest.empty();) {
    Character C = firstCharacter(Rest);
    Rest.remove_prefix(C.Length);
    if (C.Value == '\n' || C.Value == '\t')
      Shown += static_cast<char>(C.Value);
    else if (C.Value != '\r')
      appendVisible(Shown, C);
    else if (Rest.substr(0, 1) != "\n")
      Shown += '\n';
  }
  OS << Shown;
}

void printTokens(std::ostream &OS, const DriverTarget &Target,
                 std::uint32_t Entry, Source &Src) {
  const Tables &T = *Target.Lang.Table;
  Arbiter Decide;
  if (T.Lex.hasContextual()) {
    // With repair, the parser also decides those after an error.
    ParseOptions Options;
    Options.RunActions = Options.KeepDiagnostics = false;
    Options.KeepLog = true;
    Decide = asParsed(T.Lex, Target.Parse(Entry, Src, Options).Record);
  }
  std::unique_ptr<Lexer> Lex =
      makeTableLexer(T.Lex, Src, Target.Lang.Hook, Decide);
  for (Lexeme L = Lex->next(); L.Kind != EndKind && OS; L = Lex->next()) {
    Position At = Src.position(L.Offset);
    OS << At.Line << ':' << At.Column << ' '
       << (L.Kind == InvalidKind ? "%invalid" : T.TerminalNames[L.Kind]) << ' '
       << quoteJSON(Src.text(rangeOf(L))) << '\n';
  }
}

void printSExpr(std::ostream &OS, Node Root) {
  Root.walk(
      [&](Node N) {
        if (N.isEnd())
          return false;
        if (N != Root)
          OS << ' ';
        if (N.isRule())
          OS << '(' << N.name();
        else if (N.isInserted())
          OS << "(%inserted " << spellLeaf(N) << ')';
        else if (N.isDeleted())
          OS << "(%deleted " << spellLeaf(N) << ')';
        else if (isLineLeaf(N) && N.name().front() == '"')
          OS << "(%implied " << N.name() << ')';
        else
          OS << spellLeaf(N);
        return N.isRule();
      },
      [&](Node) { OS << ')'; });
  OS << '\n';
}

void printTree(std::ostream &OS, const Tree &Syntax, TreeFormat Format) {
  switch (Format) {
  case TreeFormat::SExpr:
    return printSExpr(OS, Syntax.root());
  case TreeFormat::JSON:
    return printJSONTree(OS, Syntax.root());
  case TreeFormat::DOT:
    return printDOT(OS, Syntax.root());
  }
}

} // namespace llgen::detail
