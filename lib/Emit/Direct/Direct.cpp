//===- Direct.cpp - The direct-coded lexer and parser ---------------------===//

#include "llgen/Emit/Direct.h"
#include "Parser.h"
#include "llgen/Tables/Compile.h"

#include "llvm/Support/raw_ostream.h"

using namespace llvm;
using namespace llgen;

/// A grammar with more productions is not fused with its lexer, and does not
/// inline the building of its tree: that would cost more compile time than it
/// saves.
static constexpr unsigned MaxInlinedProductions = 120;
/// A grammar with more productions gets only a lexer. The time to optimise a
/// function grows faster than its size, and would be minutes.
static constexpr unsigned MaxCodedProductions = 1500;

static void writePrelude(const llgen::detail::Tables &T, const Legend &Names,
                         raw_ostream &OS) {
  for (const char *Name : {"InvalidKind", "TokenKind"})
    OS << "using ::llgen::" << Name << ";\n";
  for (const char *Name :
       {"AnyOf", "Buffer", "DirectHooks", "FastLexer", "DirectParser",
        "DirectStack", "FastToken", "NoneOf", "OutlinedTreeWriter", "FastJob",
        "RawByte", "Span", "TokenQueue", "TreeStorage", "TreeWriter",
        "KeywordTable", "isOneOf"})
    OS << "using ::llgen::detail::" << Name << ";\n";
  if (T.HasForks)
    for (const char *Name : {"ForkFrame", "Predictor", "TokenArray"})
      OS << "using ::llgen::detail::" << Name << ";\n";
  OS << "\nenum : TokenKind {\n";
  for (TokenKind Kind : T.terminals())
    OS << "  " << Names.token(Kind) << ",\n";
  OS << "};\n\n";
}

/// Returns the functions' names, as members of a detail::DirectParser.
static StringRef writeParsers(const Compilation &C, const Legend &Names,
                              direct::Scanners *Fused,
                              const direct::Recorder *Actions,
                              raw_ostream &OS) {
  const auto &T = C.Table.View;
  if (T.numProductions() > MaxCodedProductions)
    return "nullptr, nullptr, nullptr";
  direct::Choices Table(C);
  direct::TreeRecorder Tree(T, Names,
                            T.numProductions() <= MaxInlinedProductions);
  emitParser(C, Names, Table, direct::Recorder(), "check", Fused, OS);
  emitParser(C, Names, Table, Tree, "buildTree", Fused, OS);
  if (!Actions)
    return "check<Hooks>, buildTree<Hooks>, nullptr";
  emitParser(C, Names, Table, *Actions, "act", Fused, OS);
  return "check<Hooks>, buildTree<Hooks>, act<Hooks>";
}

void llgen::emitDirectParser(const Compilation &C, raw_ostream &OS,
                             const direct::Recorder *Actions) {
  const auto &T = C.Table.View;
  Legend Names(C);
  direct::Scanners Found, *Fused = nullptr;
  if (T.numProductions() <= MaxInlinedProductions && !T.numGuardedChoices() &&
      !T.numRefinements() && C.Written.NowBlocks.empty() &&
      !T.Lex.hasLineTokens() && !T.Lex.hasContextual())
    Fused = &(Found = direct::findScanners(T.Lex));

  // The parsers come last, but they decide which scanners are written.
  std::string Parsers;
  raw_string_ostream Later(Parsers);
  StringRef Members = writeParsers(C, Names, Fused, Actions, Later);

  OS << "namespace llgen_direct {\n\n";
  writePrelude(T, Names, OS);
  emitLexer(T.Lex, Names, Fused, OS);
  OS << Later.str()
     << "template <typename Hooks>\nconstexpr DirectParser llgen_Parser = {\n  "
     << (Fused ? "nullptr, " : "LexBatch, ") << Members
     << "};\n\n} // namespace llgen_direct\n";
}
