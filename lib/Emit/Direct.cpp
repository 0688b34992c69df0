//===- Direct.cpp - The direct-coded lexer and parser ---------------------===//

#include "llgen/Emit/Direct.h"
#include "DirectParser.h"
#include "llgen/Tables/Compile.h"

#include "llvm/Support/raw_ostream.h"

using namespace llvm;
using namespace llgen;

/// A grammar with more is not fused with its lexer, and does not inline the
/// building of its tree: that would cost more compile time than it saves.
static constexpr unsigned MaxInlinedProductions = 120;

static void writeUsings(raw_ostream &OS) {
  for (const char *Name : {"InvalidKind", "TokenKind"})
    OS << "using ::llgen::" << Name << ";\n";
  for (const char *Name :
       {"AnyOf", "Buffer", "DirectHooks", "DirectInput", "DirectParser",
        "DirectStack", "DirectToken", "NoneOf", "OutlinedTreeWriter",
        "QuickJob", "RawByte", "Span", "TokenQueue", "TreeStorage",
        "TreeWriter", "WordTable", "isOneOf"})
    OS << "using ::llgen::detail::" << Name << ";\n";
  OS << '\n';
}

void llgen::emitDirectParser(const Compilation &C, raw_ostream &OS,
                             const direct::Recorder *Actions) {
  const auto &T = C.Table.View;
  bool IsSmall = T.numProductions() <= MaxInlinedProductions;
  std::optional<direct::Scanners> Fused;
  if (IsSmall && !T.GuardedChoices.size() && !T.Refinements.size() &&
      C.Written.NowBlocks.empty())
    Fused = direct::findScanners(T.Lex);

  // The parsers come last, but they decide which scanners are written.
  std::string Parsers;
  raw_string_ostream Later(Parsers);
  direct::Choices Table(C);
  auto Write = [&](StringRef Name, const direct::Recorder &Keeper) {
    emitParser(C, Table, Keeper, Name, Fused ? &*Fused : nullptr, Later);
  };
  Write("check", direct::Recorder());
  Write("buildTree", direct::TreeRecorder(T, IsSmall));
  if (Actions)
    Write("act", *Actions);

  OS << "namespace llgen_direct {\n\n";
  writeUsings(OS);
  emitLexer(T.Lex, Fused ? &*Fused : nullptr, OS);
  OS << Later.str()
     << "template <typename Hooks>\n"
        "constexpr DirectParser llgen_Parser = {check<Hooks>, "
        "buildTree<Hooks>, "
     << (Actions ? "act<Hooks>" : "nullptr")
     << "};\n\n} // namespace llgen_direct\n";
}
