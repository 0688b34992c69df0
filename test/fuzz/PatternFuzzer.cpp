//===- PatternFuzzer.cpp - From patterns to a DFA -------------------------===//
//
// Each line of an input is the pattern of a token, and of a fragment `fN` that
// the other lines may use.
//
//===----------------------------------------------------------------------===//

#include "Fuzz.h"

#include "llgen/Frontend/Frontend.h"
#include "llgen/Lex/Automaton.h"

#include "llvm/Support/FormatVariadic.h"

using namespace llgen;
using fuzz::require;

/// Requires that the DFA takes each token's sample for that token.
static void checkSamples(const Grammar &G, const Automaton &DFA) {
  for (const LexRule &Rule : G.LexRules) {
    if (Rule.What != LexRule::Kind::Token || DFA.Sample[Rule.Yields].empty())
      continue;
    auto Matches = [&](std::uint32_t State) {
      for (unsigned char Byte : DFA.Sample[Rule.Yields])
        State = DFA.step(State, Byte);
      return DFA.Accept[State] &&
             G.LexRules[DFA.Accept[State] - 1].Yields == Rule.Yields;
    };
    require(Matches(DFA.ModeStart[0]) || Matches(DFA.InputStart),
            "a token's sample matches it");
  }
}

/// In \p Format, {0} stands for a line's number and {1} for its text.
static std::optional<Automaton> build(llvm::ArrayRef<llvm::StringRef> Lines,
                                      const char *Format) {
  std::string Text;
  for (std::size_t I = 0; I != Lines.size(); ++I)
    Text += llvm::formatv(Format, I, Lines[I]);
  Source Src("fuzz.llg", Text + "%productions S ::= t0 ;");
  Reporter Report;
  std::optional<Grammar> G = readGrammar(Src, Report);
  if (!G)
    return std::nullopt;
  std::optional<Automaton> DFA = buildAutomaton(*G, Report);
  require(!DFA == Report.hasErrors(), "there is a DFA or an error");
  fuzz::checkDiagnostics(Src, Report.Diagnostics);
  // Where there is trailing context, a sample alone need not be a match.
  if (DFA && !DFA->HasTests)
    checkSamples(*G, *DFA);
  return DFA;
}

void fuzz::testInput(std::string_view Input) {
  // A slash would end the pattern, and let the rest be anything.
  if (Input.find('/') != std::string_view::npos)
    return;
  llvm::SmallVector<llvm::StringRef> Lines;
  llvm::StringRef(Input).split(Lines, '\n', -1, /*KeepEmpty=*/false);
  std::optional<Automaton> Plain =
      build(Lines, "%fragment f{0} /{1}/\n%token t{0} /{1}/\n");
  // Doubling a pattern would double its tests.
  if (!Plain || Plain->HasTests)
    return;
  std::optional<Automaton> Doubled =
      build(Lines, "%fragment f{0} /{1}/\n%token t{0} /({1})|({1})/\n");
  require(!Doubled || Doubled->Accept.size() == Plain->Accept.size(),
          "the size of a minimal DFA depends on the language alone");
}
