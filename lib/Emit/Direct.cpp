//===- Direct.cpp - The direct-coded lexer and parser ---------------------===//

#include "llgen/Emit/Direct.h"
#include "DirectParser.h"
#include "llgen/Tables/Compile.h"

#include "llvm/Support/raw_ostream.h"

using namespace llvm;
using namespace llgen;
using llgen::detail::Packed;

/// A grammar with more is not fused with its lexer, and does not inline the
/// building of its tree: that would cost more compile time than it saves.
static constexpr unsigned MaxInlinedProductions = 120;

static void writeUsings(raw_ostream &OS) {
  for (const char *Name : {"InvalidKind", "TokenKind"})
    OS << "using ::llgen::" << Name << ";\n";
  for (const char *Name :
       {"AnyOf", "Buffer", "DirectInput", "DirectParser", "DirectStack",
        "DirectToken", "DirectWindow", "NoneOf", "OutlinedTreeWriter",
        "QuickJob", "RawByte", "Span", "TreeStorage", "TreeWriter", "WordKey",
        "WordTable", "isOneOf"})
    OS << "using ::llgen::detail::" << Name << ";\n";
  OS << '\n';
}

/// What a detail::DirectWindow reads tokens with.
static void writeReader(const Compilation &C, raw_ostream &OS) {
  const Packed &Refinements = C.Table.View.Refinements;
  bool ReadsPrev = false;
  for (unsigned R = 0; R != Refinements.size(); R += 3)
    ReadsPrev |=
        direct::mayRead(C.Written.Predicates[Refinements[R + 2]], "prev");
  OS << "struct Reader {\n  static constexpr bool ReadsPrev = "
     << (ReadsPrev ? "true" : "false") << R"(;
  LLGEN_INLINE static DirectToken lex(DirectInput &In, const RawByte *P) {
    return lexToken(In, P);
  }
  template <typename Fn>
  LLGEN_INLINE static TokenKind classify(TokenKind Lexed,
                                         [[maybe_unused]] Fn Holds) {
)";
  for (unsigned R = 0; R != Refinements.size(); R += 3)
    OS << "    if (Lexed == " << Refinements[R] << " && Holds("
       << Refinements[R + 2] << "))\n      return " << Refinements[R + 1]
       << ";\n";
  OS << "    return Lexed;\n  }\n};\n\n";
}

void llgen::emitDirectParser(const Compilation &C, raw_ostream &OS,
                             const direct::Recorder *Actions) {
  const detail::Tables &T = C.Table.View;
  bool IsSmall = T.numProductions() <= MaxInlinedProductions;
  direct::Scanners Fused;
  if (IsSmall && !direct::needsWindow(C))
    Fused = direct::findScanners(T.Lex);

  // The parsers come last, but they decide which scanners are written.
  std::string Parsers;
  raw_string_ostream Later(Parsers);
  direct::Choices Table(C);
  emitParser(C, Table, direct::Recorder(), "check", Fused, Later);
  for (auto &Entry : Fused.Tokens)
    Entry.second.UsesInCheck = Entry.second.Uses;
  Fused.Blanks.UsesInCheck = Fused.Blanks.Uses;
  emitParser(C, Table, direct::TreeRecorder(T, IsSmall), "buildTree", Fused,
             Later);
  if (Actions)
    emitParser(C, Table, *Actions, "act", Fused, Later);

  OS << "namespace llgen_direct {\n\n";
  writeUsings(OS);
  emitLexer(T.Lex, Fused, OS);
  if (direct::needsWindow(C))
    writeReader(C, OS);
  OS << Later.str()
     << "template <typename Hooks>\n"
        "constexpr DirectParser llgen_Parser = {check<Hooks>, "
        "buildTree<Hooks>, "
     << (Actions ? "act<Hooks>" : "nullptr")
     << "};\n\n} // namespace llgen_direct\n";
}
