//===- Lexer.cpp - The direct-coded lexer ---------------------------------===//
//
// Each DFA state is a block of code, as in Bumbulis and Cowan, "RE2C: a more
// versatile scanner generator" (1993). Unlike there, a state's loop on itself
// is taken out of its transitions and skipped a vector at a time, keywords are
// hashed, and the end of input is tested for only on a NUL byte. Rare tokens
// that would take much code are left to the table.
//
//===----------------------------------------------------------------------===//

#include "Lexer.h"
#include "Blocks.h"
#include "DFA.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/Support/raw_ostream.h"

#include <optional>
#include <set>

using namespace llvm;
using llgen::detail::LexAction;
using llgen::detail::LexerRule;
using llgen::detail::LexTables;

namespace llgen::direct {

static Bytes wideBytes() { return Bytes().set() << 0x80; }

/// Whether the DFA has too many transitions beyond ASCII to write as code.
static bool isWide(const LexTables &T) {
  constexpr unsigned MaxCodedRanges = 256;
  std::set<std::pair<unsigned, unsigned>> Borders;
  for (unsigned Byte = 0x80; Byte != 0x100; ++Byte)
    Borders.insert({T.ByteClass[Byte - 1], T.ByteClass[Byte]});
  unsigned Ranges = 0;
  for (unsigned Row = 0; Row != T.Next.size(); Row += T.NumClasses)
    for (auto [Before, After] : Borders)
      if (unsigned To = T.Next[Row + After])
        Ranges += To != T.Next[Row + Before];
  return Ranges > MaxCodedRanges;
}

/// A rule that does what every valid match in \p States does, if that is only
/// to yield one terminal or to skip.
static LexerRule soleRule(const LexTables &T,
                          const SetVector<unsigned> &States) {
  LexerRule Sole;
  for (unsigned State : States) {
    LexerRule Rule = T.ruleAt(State);
    if (!Rule || Rule.does(LexAction::Invalid))
      continue;
    if (!Rule.isPlain() ||
        (Sole && Rule.plainTerminal() != Sole.plainTerminal()))
      return {};
    Sole = Rule;
  }
  return Sole;
}

Scanners findScanners(const LexTables &T) {
  Scanners Result;
  if (T.ModeStart.size() != 1 || T.hasRecursion())
    return Result;
  for (const auto &[To, First] :
       transitionsOf(T, T.ModeStart[0], Bytes().set().reset(0))) {
    SetVector<unsigned> States = reachableFrom(T, To);
    LexerRule Rule = soleRule(T, States);
    if (!Rule)
      continue;
    Scanner &S = Rule.does(LexAction::Skip) ? Result.Blanks
                                            : Result.Tokens[Rule.terminal()];
    S.First |= First;
    S.NumStates += States.size();
    S.IsOneByte &= transitionsOf(T, To).empty();
  }
  return Result;
}

namespace {

/// Writes one function. In it the match so far is [Begin, P), and the longest
/// one that a rule accepts ends at Mark.
class LexerWriter {
public:
  LexerWriter(const LexTables &T, const Legend &Names, bool IsWide,
              raw_ostream &OS)
      : T(T), Names(Names), IsWide(IsWide), Recursive(recursiveBytes(T)),
        OS(OS) {}

  void writeLexer(const KeywordSet *Hashed);
  /// A token's scanner may assume that its first byte is there. The scanner of
  /// blanks may not, and returns an empty match if there are none.
  void writeScanner(const Twine &Name, const Scanner &S, bool IsBlanks);

private:
  void writeHead(const Twine &Declarator);
  void writeRest();
  void writeState(unsigned State);
  void writeBranches(Transitions Edges, const std::string &Otherwise);
  void writeStart(unsigned State, const KeywordSet *Hashed);
  void writeWord(const KeywordSet &Hashed);
  void writeBackUp();
  void writeRule(unsigned Number);
  std::string labelOfRule(unsigned Number) const;
  std::string jumpToState(unsigned State);
  std::string jumpToRule(unsigned Rule);

  /// Stands for the target of the edges that start a word.
  static constexpr unsigned WordState = UINT_MAX - 2;
  static constexpr const char *GiveUp = "return FastToken::invalid(Begin);";

  const LexTables &T;
  const Legend &Names;
  /// Whether a token that branches on a byte beyond ASCII is lexed by table.
  bool IsWide;
  /// A token that starts with one of these is lexed by table.
  Bytes Recursive;
  raw_ostream &OS;
  Code Out;
  SetVector<unsigned> States;
  std::set<unsigned> Rules, MarkedRules;
  bool IsScanner = false;
  /// The statement that starts the token over with the table.
  std::string ByTable = "return In.lexByTable(Begin);";
};

} // namespace

void LexerWriter::writeHead(const Twine &Declarator) {
  Out.line(Declarator + "([[maybe_unused]] FastLexer &In, const RawByte *P) {");
  Out.line("[[maybe_unused]] const RawByte *Begin = P, *Mark = P;");
  Out.line("[[maybe_unused]] unsigned Marked = 0;");
}

void LexerWriter::writeLexer(const KeywordSet *Hashed) {
  writeHead("LLGEN_NOINLINE static FastToken lexToken");
  Out.label("Restart");
  Out.line("Begin = P;");
  Out.line("Marked = 0;");
  if (T.InputStart)
    Out.when("In.atStart(P)", ByTable);
  for (unsigned Mode = 1; Mode != T.ModeStart.size(); ++Mode) {
    Out.line("if (In.mode() == " + Twine(Mode) + ") {");
    writeStart(T.ModeStart[Mode], nullptr);
    Out.line("}");
  }
  writeStart(T.ModeStart[0], Hashed);
  if (Hashed)
    writeWord(*Hashed);
  writeRest();
}

void LexerWriter::writeStart(unsigned State, const KeywordSet *Hashed) {
  Bytes Coded = Hashed ? ~Hashed->First : Bytes().set();
  if (IsWide)
    Coded &= ~wideBytes();
  Transitions Edges = transitionsOf(T, State, Coded & ~Recursive);
  if (Hashed && (Hashed->First & ~Recursive).any())
    Edges[WordState] = Hashed->First & ~Recursive;
  // The table also tells the end of input from an error.
  writeBranches(std::move(Edges), ByTable);
}

void LexerWriter::writeWord(const KeywordSet &Hashed) {
  Out.label("Word");
  Out.line("P = " + byteSetType(Hashed.Rest) + "::skip(P);");
  if (Hashed.Exits.any())
    Out.when(byteTest("*P", Hashed.Exits, Hashed.Rest), ByTable);
  Out.line("if (TokenKind Kind = Keywords.find(Begin, "
           "static_cast<std::size_t>(P - Begin), " +
           Names.token(Hashed.Name) + ");");
  Out.nested("  Kind != InvalidKind)");
  Out.nested("return FastToken::of(Begin, P, Kind);");
  Out.line(ByTable);
}

void LexerWriter::writeScanner(const Twine &Name, const Scanner &S,
                               bool IsBlanks) {
  constexpr unsigned MaxInlinedStates = 256;
  IsScanner = true;
  // Blanks that are not skipped here are skipped by lexToken.
  if (IsBlanks)
    ByTable = "return {Begin};";
  bool Inline = S.NumStates == 1 || S.Uses * S.NumStates <= MaxInlinedStates;
  writeHead(Twine(Inline ? "LLGEN_INLINE " : "") + "static FastToken " + Name);
  Transitions Edges = transitionsOf(T, T.ModeStart[0], S.First);
  std::string Otherwise = GiveUp;
  if (!IsBlanks) {
    Otherwise = "++P; " + jumpToState(Edges.back().first);
    Edges.pop_back();
  }
  writeBranches(std::move(Edges), Otherwise);
  writeRest();
}

void LexerWriter::writeRest() {
  for (std::size_t I = 0; I != States.size(); ++I)
    writeState(States[I]);
  if (Out.isUsed("BackUp"))
    writeBackUp();
  for (unsigned Rule : Rules)
    writeRule(Rule);
  Out.line("}");
  Out.line("");
  Out.print(OS);
}

std::string LexerWriter::jumpToState(unsigned State) {
  if (State == WordState)
    return Out.jump("Word");
  States.insert(State);
  return Out.jump("S" + Twine(State));
}

std::string LexerWriter::labelOfRule(unsigned Number) const {
  LexerRule Rule = T.rule(Number);
  return "Rule" + std::to_string(Number) + "_" +
         (Rule.does(LexAction::Token)     ? Names.token(Rule.terminal())
          : Rule.does(LexAction::Invalid) ? "Invalid"
          : Rule.does(LexAction::More)    ? "More"
          : Rule.isTest()                 ? "Test"
                                          : "Skip");
}

std::string LexerWriter::jumpToRule(unsigned Rule) {
  Rules.insert(Rule);
  return Out.jump(labelOfRule(Rule));
}

void LexerWriter::writeState(unsigned State) {
  Out.label("S" + Twine(State));
  Bytes Loop = transitionsOf(T, State).lookup(State).reset(0);
  if (Loop.any())
    Out.line("P = " + byteSetType(Loop) + "::skip(P);");

  Transitions Edges = transitionsOf(T, State, ~Loop);
  LexerRule Rule = T.ruleAt(State);
  if (Rule &&
      any_of(Edges, [&](const auto &Edge) { return !T.ruleAt(Edge.first); })) {
    MarkedRules.insert(Rule.number());
    Out.line("Mark = P;");
    Out.line("Marked = " + Twine(Rule.number() + 1) + ";");
  }
  if (IsWide && !transitionsOf(T, State, wideBytes() & ~Loop).empty()) {
    Out.when("*P >= 0x80", ByTable);
    Edges = transitionsOf(T, State, ~(wideBytes() | Loop));
  }
  writeBranches(std::move(Edges),
                Rule ? jumpToRule(Rule.number()) : Out.jump("BackUp"));
}

void LexerWriter::writeBranches(Transitions Edges,
                                const std::string &Otherwise) {
  constexpr std::size_t MaxTests = 3;
  auto Take = [&](unsigned To) { return "++P; " + jumpToState(To); };
  if (any_of(Edges, [](const auto &Edge) { return Edge.second[0]; }))
    Out.when("!*P && In.atEnd(P)", Otherwise);

  // Single bytes come first, so that the wide tests after them may ignore them.
  auto Sorted = Edges.takeVector();
  stable_sort(Sorted, [](const auto &A, const auto &B) {
    return A.second.count() < B.second.count();
  });
  Bytes Tested;
  std::size_t NumTests = Sorted.size() <= MaxTests ? Sorted.size() : 1;
  for (const auto &[To, Set] : ArrayRef(Sorted.data(), NumTests)) {
    Out.line("if (" + byteTest("*P", Set, Tested) + ") { " + Take(To) + " }");
    Tested |= Set;
  }
  if (NumTests != Sorted.size()) {
    Out.line("switch (*P) {");
    for (const auto &[To, Set] : drop_begin(Sorted, NumTests)) {
      Out.cases(byteConstants(Set));
      Out.line(Take(To));
    }
    Out.line("}");
  }
  Out.line(Otherwise);
}

void LexerWriter::writeBackUp() {
  Out.label("BackUp");
  if (!MarkedRules.empty()) {
    Out.when("!Marked || !In.mayBackUp(P, Mark)", GiveUp);
    Out.line("P = Mark;");
  }
  for (unsigned Rule : MarkedRules)
    Out.when("Marked == " + Twine(Rule + 1), jumpToRule(Rule));
  Out.line(GiveUp);
}

void LexerWriter::writeRule(unsigned Number) {
  Out.label(labelOfRule(Number));
  LexerRule Rule = T.rule(Number);
  if (Rule.does(LexAction::Invalid))
    return Out.line(GiveUp);
  if (Rule.isTest() || Rule.does(LexAction::More))
    return Out.line(ByTable);
  if (!Rule.isPlain())
    Out.when("!(P = In.finishMatch(" + Twine(Number) + ", Begin, P))", GiveUp);
  if (Rule.does(LexAction::Token))
    Out.line("return FastToken::of(Begin, P, " + Names.token(Rule.terminal()) +
             ");");
  else
    Out.line(IsScanner ? "return {P};" : Out.jump("Restart"));
}

void emitLexer(const LexTables &T, const Legend &Names, const Scanners *Fused,
               raw_ostream &OS) {
  bool IsWide = isWide(T);
  std::optional<KeywordSet> Hashed = findKeywords(T);
  if (Hashed && !emitKeywordTable(*Hashed, Names, OS))
    Hashed.reset();
  LexerWriter(T, Names, IsWide, OS).writeLexer(Hashed ? &*Hashed : nullptr);
  if (!Fused) {
    bool ByBlocks = Hashed && emitLexicon(T, *Hashed, OS);
    OS << "constexpr ::llgen::detail::BatchLexer LexBatch = ::llgen::detail::"
       << (ByBlocks ? "BlockLexer<Lexicon>::lex" : "lexOneByOne<lexToken>")
       << ";\n\n";
    return;
  }
  if (Fused->Blanks.Uses)
    LexerWriter(T, Names, IsWide, OS)
        .writeScanner("skipBlanks", Fused->Blanks, true);
  for (const auto &[Terminal, S] : Fused->Tokens)
    if (S.Uses)
      LexerWriter(T, Names, IsWide, OS)
          .writeScanner("scan" + Names.token(Terminal), S, false);
}

} // namespace llgen::direct
