//===- Direct.cpp - The direct-coded parser -------------------------------===//
//
// The table driver's program becomes one function, with a block for each choice
// and each production, and gotos between them. At every point it is known
// whether the next token has been lexed. Where it has not, a small grammar
// branches on the next byte, and so makes the lexer's choice and its own at
// once.
//
//===----------------------------------------------------------------------===//

#include "llgen/Emit/Direct.h"
#include "DirectLexer.h"
#include "DirectPlan.h"
#include "llgen/Tables/Compile.h"

#include "llvm/ADT/DenseSet.h"
#include "llvm/ADT/SetVector.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/raw_ostream.h"

using namespace llvm;

using llgen::detail::OpCode;

namespace llgen::direct {

static std::vector<std::string> numerals(ArrayRef<unsigned> Numbers) {
  std::vector<std::string> Result;
  for (unsigned N : Numbers)
    Result.push_back(utostr(N));
  return Result;
}

namespace {

/// Labels: NextN chooses a production of nonterminal N after lexing a token and
/// ChooseN without; PN is production N, GuardN guarded choice N, ReturnN leaves
/// routine N, and AtN is position N of the program.
class ParserWriter {
public:
  explicit ParserWriter(const Compilation &C);
  void write(raw_ostream &OS);

private:
  void writeClassifier(raw_ostream &OS) const;
  void writeHead();
  void writeChoice(unsigned N);
  void writeByteChoice(unsigned N);
  void writeGuards();
  void writeProduction(unsigned N, unsigned P);
  void writeOps(unsigned Pos, unsigned N, ArrayRef<unsigned> Known);
  unsigned writeMarks(unsigned Pos);
  void writeMatch(unsigned Terminal, ArrayRef<unsigned> Known);
  bool writeCall(unsigned Pos);
  void writeReturn(unsigned N);
  void writeSkip();
  void lookAhead();

  Scanner *scannerFor(unsigned Terminal);
  std::string jumpToCell(unsigned Cell);
  std::string condition(unsigned Guard) const;
  std::string describe(unsigned Production) const;

  static constexpr const char *GiveUp = "return false;";

  const Compilation &C;
  const detail::Tables &T;
  Plan Flow;
  Scanners Fused;
  /// Whether tokens come through a detail::DirectWindow.
  bool HasWindow;
  /// By terminal, itself and those that may stand for it.
  std::vector<std::vector<unsigned>> Matching;

  Code Out;
  SetVector<unsigned> Guards;
  /// The routines whose return is written.
  DenseSet<unsigned> Returning;
  /// Whether Tok is the next token, and not the last one consumed.
  bool Lexed = false;
};

} // namespace

ParserWriter::ParserWriter(const Compilation &C)
    : C(C), T(C.Table.View), Flow(T),
      HasWindow(T.GuardedChoices.size() || T.Refinements.size() ||
                !C.Written.NowBlocks.empty()),
      Matching(T.NumTerminals) {
  // Fusing a larger grammar costs more compile time than it saves.
  constexpr unsigned MaxFusedProductions = 120;
  if (!HasWindow && T.numProductions() <= MaxFusedProductions)
    Fused = findScanners(T.Lex);
  for (unsigned K = 0; K != T.NumTerminals; ++K) {
    Matching[K].push_back(K);
    if (T.Base[K] != K)
      Matching[T.Base[K]].push_back(K);
  }
}

void ParserWriter::write(raw_ostream &OS) {
  writeHead();
  for (unsigned N = 0; N != T.numNonterminals(); ++N) {
    if (!Flow.isReached(N))
      continue;
    writeChoice(N);
    for (unsigned P = T.FirstProduction[N]; P != T.FirstProduction[N + 1]; ++P)
      if (!Flow.chosenOn(P).empty())
        writeProduction(N, P);
  }
  // Only now is it known which nonterminals are called before their token.
  Out.line("");
  for (unsigned N = 0; N != T.numNonterminals(); ++N)
    if (Out.isUsed("Next" + Twine(N)))
      writeByteChoice(N);
  writeGuards();
  Out.line("}");

  emitLexer(T.Lex, Fused, OS);
  if (T.Refinements.size())
    writeClassifier(OS);
  Out.print(OS);
}

void ParserWriter::writeClassifier(raw_ostream &OS) const {
  OS << "static TokenKind classify(Semantics &Sem, const Token &Prev,\n"
        "                          const Token &Next) {\n";
  for (unsigned R = 0; R != T.Refinements.size(); R += 3)
    OS << "  if (Next.kind() == " << T.Refinements[R] << " && Sem.predicate("
       << T.Refinements[R + 2] << ", Prev, Next))\n    return "
       << T.Refinements[R + 1] << ";\n";
  OS << "  return Next.kind();\n}\n\n";
}

void ParserWriter::writeHead() {
  std::size_t Returns = Flow.maxReturns();
  unsigned Bits = Returns <= 1U << 8 ? 8 : Returns <= 1U << 16 ? 16 : 32;
  Out.line("template <bool Logging>");
  Out.line("static bool run(const Source &Src, std::uint32_t Entry,");
  Out.line("                [[maybe_unused]] Semantics &Sem,");
  Out.line("                std::size_t MaxDepth, Log *Record) {");
  Out.line("DirectInput In(Src);");
  Out.line("DirectLog<Logging> Out(In, Record);");
  Out.line("DirectStack<std::uint" + Twine(Bits) + "_t> Stack(MaxDepth, " +
           Twine(Flow.callsPerEntry()) + ");");
  if (HasWindow)
    Out.line("DirectWindow<lexToken> Window(Src, In, Sem, " +
             Twine(T.Refinements.size() ? "classify" : "nullptr") + ");");
  Out.line("DirectToken Tok = In.start();");
  Out.when("Stack.isFull()", GiveUp);
  if (T.Lex.StrictUTF8)
    Out.when("!In.isUTF8()", GiveUp);
  for (unsigned E = 0; E != T.Entries.size(); ++E)
    Out.when("Entry == " + Twine(E), Out.jump("Entry" + Twine(E)));
  Out.line(GiveUp);
  for (unsigned E = 0; E != T.Entries.size(); ++E) {
    Out.label("Entry" + Twine(E));
    Lexed = false;
    // Scanners do not know of the patterns that match only here.
    if (T.Lex.InputStart)
      lookAhead();
    writeOps(T.Entries[E], T.op(T.Entries[E]).Arg, {});
  }
}

std::string ParserWriter::jumpToCell(unsigned Cell) {
  if (!Cell)
    return GiveUp;
  if (Cell <= T.numProductions())
    return Out.jump("P" + Twine(Cell - 1));
  Guards.insert(Cell - T.numProductions() - 1);
  return Out.jump("Guard" + Twine(Cell - T.numProductions() - 1));
}

void ParserWriter::writeChoice(unsigned N) {
  Out.line("");
  Out.label("Choose" + Twine(N));
  Out.line("switch (Tok.Kind) {");
  for (const auto &[Cell, Terminals] : Flow.row(N)) {
    Out.cases(numerals(Terminals));
    Out.line(jumpToCell(Cell));
  }
  Out.line("default:");
  Out.line(GiveUp);
  Out.line("}");
}

Scanner *ParserWriter::scannerFor(unsigned Terminal) {
  auto It = Fused.Tokens.find(Terminal);
  if (It == Fused.Tokens.end())
    return nullptr;
  ++It->second.Uses;
  return &It->second;
}

void ParserWriter::writeSkip() {
  if (Fused.Blanks.First.none())
    return;
  ++Fused.Blanks.Uses;
  Out.line("Tok = skipBlanks(In, Tok.End);");
}

void ParserWriter::lookAhead() {
  if (!std::exchange(Lexed, true))
    Out.line(HasWindow ? "Tok = Window.advance();"
                       : "Tok = lexToken(In, Tok.End);");
}

void ParserWriter::writeByteChoice(unsigned N) {
  Out.label("Next" + Twine(N));
  bool Switching = false;
  for (const auto &[Cell, Terminals] : Flow.row(N)) {
    for (unsigned K : Terminals) {
      const Scanner *S = scannerFor(K);
      if (!S)
        continue;
      if (!std::exchange(Switching, true)) {
        writeSkip();
        Out.line("switch (*Tok.End) {");
      }
      Out.cases(byteConstants(S->First));
      Out.line("Tok = scan" + Twine(K) + "(In, Tok.End);");
      if (!S->IsOneByte)
        Out.when("Tok.Kind != " + Twine(K), GiveUp);
      Out.line(jumpToCell(Cell));
    }
  }
  if (Switching)
    Out.line("}");
  Lexed = false;
  lookAhead();
  Out.line(Out.jump("Choose" + Twine(N)));
}

std::string ParserWriter::condition(unsigned Guard) const {
  if (Guard & 1)
    return "Window.holds(" + utostr(Guard / 2) + ")";
  std::vector<std::string> Tests;
  for (unsigned I = T.Peeks.begin(Guard / 2); I != T.Peeks.end(Guard / 2);
       ++I) {
    std::vector<unsigned> Kinds;
    unsigned Set = T.Peeks.Items[I];
    for (unsigned J = T.PeekSets.begin(Set); J != T.PeekSets.end(Set); ++J)
      Kinds.push_back(T.PeekSets.Items[J]);
    Tests.push_back("Window.sees(" + utostr(Tests.size()) + ", {" +
                    join(numerals(Kinds), ", ") + "})");
  }
  return Tests.empty() ? "true" : join(Tests, " && ");
}

void ParserWriter::writeGuards() {
  for (std::size_t I = 0; I != Guards.size(); ++I) {
    unsigned At = 3 * Guards[I];
    Out.label("Guard" + Twine(Guards[I]));
    Out.when(condition(T.GuardedChoices[At]),
             jumpToCell(T.GuardedChoices[At + 1]));
    Out.line(jumpToCell(T.GuardedChoices[At + 2]));
  }
}

std::string ParserWriter::describe(unsigned Production) const {
  const BNF &B = C.Lowered;
  const auto &P = B.Productions[ProductionId{Production}];
  std::string Right;
  for (const Item &I : P.Items) {
    if (I.isTerminal())
      Right += " " + C.Written.Terminals[I.terminal()].spelling();
    else if (I.isNonterminal())
      Right += " " + B.Nonterminals[I.nonterminal()].Name;
  }
  return B.Nonterminals[P.Left].Name +
         " ::=" + (Right.empty() ? " %empty" : Right) + " ;";
}

void ParserWriter::writeProduction(unsigned N, unsigned P) {
  Out.line("// " + describe(P));
  Out.label("P" + Twine(P));
  Lexed = true;
  writeOps(T.ProductionStart[P], N, Flow.chosenOn(P));
}

/// Writes from \p Pos to the end of a production of \p N. Unless \p Known is
/// empty, the next token is one of those.
void ParserWriter::writeOps(unsigned Pos, unsigned N,
                            ArrayRef<unsigned> Known) {
  for (;; ++Pos) {
    Pos = writeMarks(Pos);
    switch (auto [Code, Arg] = T.op(Pos); Code) {
    case OpCode::Match:
      writeMatch(Arg, Known);
      if (Arg == EndKind)
        return Out.line("return true;");
      break;
    case OpCode::Call:
      if (!writeCall(Pos))
        return;
      break;
    case OpCode::Now:
      lookAhead();
      Out.line("Tok = Window.now(" + Twine(Arg) + ");");
      break;
    case OpCode::Return:
      return writeReturn(N);
    case OpCode::Mark:
    case OpCode::Commit:
      continue;
    }
    Known = {};
  }
}

/// Returns the position after the run of markers at \p Pos.
unsigned ParserWriter::writeMarks(unsigned Pos) {
  constexpr std::size_t MaxPerCall = 8;
  while (T.op(Pos).Code == OpCode::Mark) {
    std::vector<unsigned> Events;
    for (; T.op(Pos).Code == OpCode::Mark && Events.size() != MaxPerCall; ++Pos)
      Events.push_back(T.NumTerminals + T.op(Pos).Arg);
    Out.line("Out.mark(" + join(numerals(Events), ", ") + ");");
  }
  return Pos;
}

void ParserWriter::writeMatch(unsigned Terminal, ArrayRef<unsigned> Known) {
  if (const Scanner *S = Lexed ? nullptr : scannerFor(Terminal)) {
    writeSkip();
    Out.line("Tok = " + byteTest("*Tok.End", S->First) + " ? scan" +
             Twine(Terminal) + "(In, Tok.End) : lexToken(In, Tok.End);");
  } else {
    lookAhead();
  }
  ArrayRef<unsigned> Fitting = Matching[Terminal];
  if (Known.empty() ||
      !all_of(Known, [&](unsigned K) { return is_contained(Fitting, K); }))
    Out.when("Tok.Kind != " + join(numerals(Fitting), " && Tok.Kind != "),
             GiveUp);
  Out.line("Out.consume(Tok, " + Twine(Terminal) + ");");
  Lexed = false;
}

/// Returns whether the rest of the production is to be written here.
bool ParserWriter::writeCall(unsigned Pos) {
  unsigned Callee = T.op(Pos).Arg;
  const Routine &R = Flow.routine(Callee);
  CallSite Site = Flow.callAt(Pos);
  if (!Flow.isTailCall(Pos) && R.Returns.size() > 1)
    Out.when("!Stack.push(" + Twine(Site.Return) + ")", GiveUp);
  Out.line(Out.jump((Lexed ? "Choose" : "Next") + Twine(Callee)));
  if (Site.Continues)
    Out.label("At" + Twine(Pos + 1));
  Lexed = R.LooksAhead;
  return Site.Continues;
}

void ParserWriter::writeReturn(unsigned N) {
  const Routine &R = Flow.routine(N);
  if (R.LooksAhead)
    lookAhead();
  if (R.Returns.size() > 1) {
    // The first return from a routine holds the switch, which the others share.
    std::string Label = "Return" + utostr(Flow.routineOf(N));
    if (!Returning.insert(Flow.routineOf(N)).second)
      return Out.line(Out.jump(Label));
    Out.label(Label);
    Out.line("switch (Stack.pop()) {");
    for (unsigned I = 1; I != R.Returns.size(); ++I)
      Out.line("case " + Twine(I) + ": " +
               Out.jump("At" + Twine(R.Returns[I])));
    Out.line("}");
  }
  Out.line(Out.jump("At" + Twine(R.Returns.front())));
}

} // namespace llgen::direct

void llgen::emitDirectParser(const Compilation &C, raw_ostream &OS) {
  OS << "namespace llgen_direct {\n\n";
  for (const char *Name : {"Source", "Token", "TokenKind"})
    OS << "using ::llgen::" << Name << ";\n";
  for (const char *Name :
       {"AnyOf", "RawByte", "DirectInput", "DirectLog", "DirectStack",
        "DirectToken", "DirectWindow", "Log", "NoneOf", "Semantics", "Span"})
    OS << "using ::llgen::detail::" << Name << ";\n";
  OS << '\n';
  direct::ParserWriter(C).write(OS);
  OS << R"(
} // namespace llgen_direct

static bool parseDirect(const ::llgen::Source &Src, std::uint32_t Entry,
                        ::llgen::detail::Semantics &Sem, std::size_t MaxDepth,
                        ::llgen::detail::Log *Out) {
  return Out ? llgen_direct::run<true>(Src, Entry, Sem, MaxDepth, Out)
             : llgen_direct::run<false>(Src, Entry, Sem, MaxDepth, Out);
}
)";
}
