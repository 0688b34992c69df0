//===- DirectLexer.cpp - The direct-coded lexer ---------------------------===//
//
// Each DFA state is a block of code, as in Bumbulis and Cowan, "RE2C: a more
// versatile scanner generator" (1993). Unlike there, a state's loop on itself
// is taken out of its transitions and skipped a vector at a time, and the end
// of input is tested for only on a NUL byte.
//
//===----------------------------------------------------------------------===//

#include "DirectLexer.h"
#include "DirectWide.h"

#include "llvm/ADT/MapVector.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/SetVector.h"
#include "llvm/Support/raw_ostream.h"

#include <optional>
#include <set>

using namespace llvm;
using llgen::detail::LexAction;
using llgen::detail::LexTables;

namespace llgen::direct {

/// By target, the bytes that lead there.
using Transitions = MapVector<unsigned, Bytes>;

static Transitions transitionsOf(const LexTables &T, unsigned State,
                                 const Bytes &Among = Bytes().set()) {
  Transitions Result;
  for (unsigned B = 0; B != 256; ++B)
    if (unsigned To = T.Next[State * T.NumClasses + T.ByteClass[B]];
        To && Among[B])
      Result[To].set(B);
  return Result;
}

static void addSuccessors(const LexTables &T, SetVector<unsigned> &States) {
  for (std::size_t I = 0; I != States.size(); ++I)
    for (unsigned Class = 0; Class != T.NumClasses; ++Class)
      if (unsigned To = T.Next[States[I] * T.NumClasses + Class])
        States.insert(To);
}

static LexAction actionOf(const LexTables &T, unsigned Rule) {
  return static_cast<LexAction>(T.RuleAction[Rule]);
}

/// A rule that does what every valid match in \p States does, if that is only
/// to yield one terminal or to skip.
static std::optional<unsigned> soleRule(const LexTables &T,
                                        const SetVector<unsigned> &States) {
  std::optional<unsigned> Sole;
  for (unsigned State : States) {
    if (!T.Accept[State])
      continue;
    unsigned Rule = T.Accept[State] - 1;
    LexAction Action = actionOf(T, Rule);
    if (Action == LexAction::Invalid)
      continue;
    if (Action == LexAction::Nested || T.RuleHook[Rule] || T.RuleMode[Rule])
      return std::nullopt;
    if (Sole &&
        (Action != actionOf(T, *Sole) ||
         (Action == LexAction::Token && T.RuleArg[Rule] != T.RuleArg[*Sole])))
      return std::nullopt;
    Sole = Rule;
  }
  return Sole;
}

Scanners findScanners(const LexTables &T) {
  Scanners Result;
  if (T.ModeStart.size() != 1)
    return Result;
  for (const auto &[To, First] :
       transitionsOf(T, T.ModeStart[0], Bytes().set().reset(0))) {
    SetVector<unsigned> States;
    States.insert(To);
    addSuccessors(T, States);
    std::optional<unsigned> Rule = soleRule(T, States);
    if (!Rule)
      continue;
    Scanner &S = actionOf(T, *Rule) == LexAction::Skip
                     ? Result.Blanks
                     : Result.Tokens[T.RuleArg[*Rule]];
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
  LexerWriter(const LexTables &T, bool IsWide, raw_ostream &OS)
      : T(T), IsWide(IsWide), OS(OS) {}

  void writeLexer();
  /// The caller of a token's scanner has tested the first byte. That of the
  /// blanks' has not, and gets an empty match where there is none.
  void writeScanner(const Twine &Name, const Scanner &S, bool IsBlanks);

private:
  void writeHead(const Twine &Declarator);
  void writeRest();
  void writeState(unsigned State);
  void writeBranches(Transitions Edges, const std::string &Otherwise);
  void writeWide();
  void writeBackUp();
  void writeRule(unsigned Rule);
  std::string jumpToState(unsigned State);
  std::string jumpToRule(unsigned Rule);

  static constexpr const char *GiveUp = "return DirectToken::invalid(Begin);";

  const LexTables &T;
  /// Whether transitions on bytes beyond ASCII are left to `stepWide`.
  bool IsWide;
  raw_ostream &OS;
  Code Out;
  SetVector<unsigned> States;
  std::set<unsigned> Rules, MarkedRules;
  bool IsScanner = false;
};

} // namespace

void LexerWriter::writeHead(const Twine &Declarator) {
  Out.line(Declarator +
           "([[maybe_unused]] DirectInput &In, const RawByte *P) {");
  Out.line("[[maybe_unused]] const RawByte *Begin = P, *Mark = P;");
  Out.line("[[maybe_unused]] unsigned Marked = 0, State = 0;");
}

void LexerWriter::writeLexer() {
  writeHead("LLGEN_NOINLINE static DirectToken lexToken");
  Out.label("Restart");
  Out.line("Begin = P;");
  Out.line("Marked = 0;");
  Out.when("In.atEnd(P)", "return In.finish();");
  if (T.InputStart)
    Out.when("In.atStart(P)", jumpToState(T.InputStart));
  for (unsigned Mode = T.ModeStart.size(); Mode--;) {
    std::string Jump = jumpToState(T.ModeStart[Mode]);
    if (Mode)
      Out.when("In.mode() == " + Twine(Mode), Jump);
    else
      Out.line(Jump);
  }
  writeRest();
}

void LexerWriter::writeScanner(const Twine &Name, const Scanner &S,
                               bool IsBlanks) {
  constexpr unsigned MaxInlinedStates = 128;
  IsScanner = true;
  bool Inline = S.NumStates == 1 || S.Uses * S.NumStates <= MaxInlinedStates;
  writeHead(Twine(Inline ? "LLGEN_INLINE " : "") + "static DirectToken " +
            Name);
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
  if (IsWide)
    writeWide();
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
  States.insert(State);
  return Out.jump("S" + Twine(State));
}

/// Steps by table until it is in a state that has code: one that accepts or
/// reads ASCII.
void LexerWriter::writeWide() {
  SetVector<unsigned> Reachable = States, Entered;
  addSuccessors(T, Reachable);
  for (unsigned From : Reachable)
    for (const auto &Edge : transitionsOf(T, From, wideBytes()))
      Entered.insert(Edge.first);
  if (Entered.empty())
    return;
  Out.label("Wide");
  Out.line("switch (++P, State) {");
  for (unsigned To : Entered)
    if (T.Accept[To] || !transitionsOf(T, To, ~wideBytes()).empty())
      Out.line("case " + Twine(To) + ": " + jumpToState(To));
  Out.line("default:");
  Out.when("(State = stepWide(State, *P))", Out.jump("Wide"));
  Out.line(Out.jump("BackUp"));
  Out.line("}");
}

std::string LexerWriter::jumpToRule(unsigned Rule) {
  Rules.insert(Rule);
  return Out.jump("Rule" + Twine(Rule));
}

void LexerWriter::writeState(unsigned State) {
  Out.label("S" + Twine(State));
  Bytes Loop = transitionsOf(T, State).lookup(State).reset(0);
  if (Loop.any())
    Out.line("P = " + byteSetType(Loop) + "::skip(P);");

  Transitions Edges = transitionsOf(T, State, ~Loop);
  unsigned Accept = T.Accept[State];
  if (Accept &&
      any_of(Edges, [&](const auto &Edge) { return !T.Accept[Edge.first]; })) {
    MarkedRules.insert(Accept - 1);
    Out.line("Mark = P;");
    Out.line("Marked = " + Twine(Accept) + ";");
  }
  if (IsWide && !transitionsOf(T, State, wideBytes() & ~Loop).empty()) {
    Out.when("*P >= 0x80 && (State = stepWide(" + Twine(State) + ", *P))",
             Out.jump("Wide"));
    Edges = transitionsOf(T, State, ~(wideBytes() | Loop));
  }
  writeBranches(std::move(Edges),
                Accept ? jumpToRule(Accept - 1) : Out.jump("BackUp"));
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

void LexerWriter::writeRule(unsigned Rule) {
  Out.label("Rule" + Twine(Rule));
  LexAction Action = actionOf(T, Rule);
  unsigned Arg = T.RuleArg[Rule];
  if (Action == LexAction::Invalid)
    return Out.line(GiveUp);

  if (Action == LexAction::Nested)
    Out.when("!(P = In.skipNested(P, " + stringConstant(T.Nested[2 * Arg]) +
                 ", " + stringConstant(T.Nested[2 * Arg + 1]) + "))",
             GiveUp);
  else if (unsigned Hook = T.RuleHook[Rule])
    Out.when("!(P = In.runHook(lexHook, " + Twine(Hook - 1) + ", Begin, P))",
             GiveUp);
  if (unsigned Mode = T.RuleMode[Rule]; Mode == 1)
    Out.line("In.popMode();");
  else if (Mode)
    Out.line("In.pushMode(" + Twine(Mode - 2) + ");");

  if (Action == LexAction::Token)
    Out.line("return DirectToken::of(Begin, P, " + Twine(Arg) + ");");
  else
    Out.line(IsScanner ? "return {P};" : Out.jump("Restart"));
}

void emitLexer(const LexTables &T, const Scanners &Found, raw_ostream &OS) {
  bool IsWide = needsWideTable(T);
  if (IsWide)
    emitWideTable(T, OS);
  LexerWriter(T, IsWide, OS).writeLexer();
  if (Found.Blanks.Uses)
    LexerWriter(T, IsWide, OS).writeScanner("skipBlanks", Found.Blanks, true);
  for (const auto &[Terminal, S] : Found.Tokens)
    if (S.Uses)
      LexerWriter(T, IsWide, OS)
          .writeScanner("scan" + Twine(Terminal), S, false);
}

} // namespace llgen::direct
