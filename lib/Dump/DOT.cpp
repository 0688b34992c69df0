//===- DOT.cpp - The rule graph and the lexer for Graphviz ----------------===//

#include "Facts.h"
#include "llgen/Grammar/Walk.h"
#include "llgen/Runtime/Detail/Text.h"

using namespace llgen;
using namespace llgen::dump;
using detail::quoteDOT;

static void printRules(const Grammar &G, llvm::raw_ostream &OS) {
  OS << "  subgraph cluster_rules {\n    label=\"rules\";\n"
        "    node [shape=box];\n";
  for (RuleId R : G.Rules.ids()) {
    OS << "    r" << index(R) << " [label=" << quoteDOT(G.Rules[R].Name)
       << (llvm::is_contained(G.Starts, R) ? ", style=bold" : "") << "];\n";
    std::set<RuleId> Used;
    forEachElement(G.Rules[R].Alternatives, [&](const Element &E) {
      if (E.What == Element::Kind::Rule)
        Used.insert(E.Rule);
    });
    for (RuleId Callee : Used)
      OS << "    r" << index(R) << " -> r" << index(Callee) << ";\n";
  }
  OS << "  }\n";
}

static void printLexer(const Facts &F, llvm::raw_ostream &OS) {
  OS << "  subgraph cluster_lexer {\n    label=\"lexer\";\n";
  for (unsigned Mode = 0; Mode != F.G.Modes.size(); ++Mode) {
    OS << "    m" << Mode << " [label=" << quoteDOT(F.G.Modes[Mode])
       << ", shape=plaintext];\n";
    if (unsigned Start = F.C.Lexer.ModeStart[Mode])
      OS << "    m" << Mode << " -> s" << Start << ";\n";
    for (auto [T, Start] : F.contextualStarts(Mode))
      OS << "    m" << Mode << " -> s" << Start
         << " [label=" << quoteDOT(F.name(T)) << ", style=dashed];\n";
  }
  for (unsigned State = 1; State < F.endState(); ++State) {
    std::string Label = std::to_string(State), Match = F.accepts(State);
    OS << "    s" << State << " [label="
       << (Match.empty() ? quoteDOT(Label)
                         : quoteDOT(Label + ": " + Match) + ", peripheries=2")
       << "];\n";
    for (const LexerEdge &Edge : F.edges(State))
      OS << "    s" << State << " -> s" << Edge.Target
         << " [label=" << quoteDOT(Edge.Bytes) << "];\n";
  }
  OS << "  }\n";
}

void llgen::dumpDOT(const Compilation &C, const DumpOptions &Options,
                    llvm::raw_ostream &OS) {
  OS << "digraph " << quoteDOT(C.Written.Name) << " {\n  rankdir=LR;\n";
  if (Options.Views.size() > Options.Views.count(DumpView::Lexer))
    printRules(C.Written, OS);
  if (Options.Views.count(DumpView::Lexer))
    printLexer(Facts(C, Options), OS);
  OS << "}\n";
}
