//===- YieldingTest.cpp - %newline against its definition -----------------===//

#include "Harness.h"

#include "gtest/gtest.h"

#include <set>

using namespace llgen;

namespace {

/// Follows every stack of the lowered productions, with no table and no sets.
class AllStacks {
public:
  explicit AllStacks(const BNF &Rules) : B(Rules) {}

  void read(TerminalId Token, bool AfterLineEnd) {
    std::set<Stack> Plain, Yielding;
    std::set<std::pair<Stack, bool>> Seen;
    std::vector<std::pair<Stack, bool>> Work;
    for (const Stack &S : Live)
      Work.emplace_back(S, false);
    while (!Work.empty()) {
      auto [S, HasPassed] = std::move(Work.back());
      Work.pop_back();
      if (!Seen.emplace(S, HasPassed).second)
        continue;
      auto [IsTerminal, Value] = S.back();
      S.pop_back();
      if (IsTerminal && Value == index(Token))
        (HasPassed ? Yielding : Plain).insert(S);
      if (IsTerminal)
        continue;
      for (ProductionId Id : B.Nonterminals[NonterminalId{Value}].Productions) {
        const Production &P = B.Productions[Id];
        bool IsNewline = !P.When.empty() && P.When.front().isNewline();
        if (P.When.empty() || IsNewline == AfterLineEnd)
          Work.emplace_back(pushed(S, P), HasPassed || IsNewline);
      }
    }
    Live = Plain.empty() ? Yielding : Plain;
  }
  std::size_t size() const { return Live.size(); }

private:
  /// Whether each symbol is a terminal, and its number. The top is last.
  using Stack = std::vector<std::pair<bool, unsigned>>;

  static Stack pushed(Stack S, const Production &P) {
    for (const Item &I : llvm::reverse(P.Items))
      if (I.isSymbol())
        S.emplace_back(I.isTerminal(), I.Value);
    return S;
  }

  const BNF &B;
  std::set<Stack> Live = {{{true, index(EndTerminal)}, {false, 0}}};
};

/// Ends some alternatives of a random grammar with a test of the line.
std::string grammarWithLines(Random &Rng) {
  GrammarShape Shape;
  Shape.NumTerminals = 2 + Rng.below(3);
  Shape.Auto = true;
  std::string Text;
  for (char C : randomGrammarText(Rng, Shape)) {
    if ((C == ';' || C == '|' || C == ')') && Rng.oneIn(4))
      Text += Rng.oneIn(5) ? "%sameline " : "%newline ";
    Text += C;
  }
  return Text;
}

TEST(Yielding, AcceptsWhatAllStacksDo) {
  constexpr std::size_t MaxStacks = 300;
  unsigned NumGrammars = fromEnvironment("LLGEN_CASES", 2000) / 10;
  unsigned NumAccepted = 0, NumRefused = 0;
  Random Rng(15);
  while (NumGrammars && !HasFailure()) {
    std::string Text = grammarWithLines(Rng);
    std::unique_ptr<Compilation> C = compileText(Text);
    if (!C || Text.find("%newline") == std::string::npos)
      continue;
    --NumGrammars;
    for (unsigned I = 0; I != 12; ++I) {
      Sentence Tokens = randomSentence(C->Written, Rng, 5).value_or(Sentence());
      Tokens.push_back(EndTerminal);
      AllStacks Oracle(C->Lowered);
      std::string Input;
      for (TerminalId T : Tokens) {
        bool BreaksLine = !Rng.oneIn(4);
        Input += BreaksLine ? "\n" : " ";
        Input += T == EndTerminal ? "" : C->Written.Terminals[T].Name;
        if (Oracle.size() <= MaxStacks)
          Oracle.read(T, BreaksLine);
      }
      if (Oracle.size() > MaxStacks)
        continue;
      ++(Oracle.size() ? NumAccepted : NumRefused);
      EXPECT_EQ(Attempt(*C, Input, RepairMethod::None).Result.Status,
                Oracle.size() ? ParseStatus::Valid : ParseStatus::Stopped)
          << Text << Input;
    }
  }
  EXPECT_GT(NumAccepted, 0U);
  EXPECT_GT(NumRefused, 0U);
}

} // namespace
