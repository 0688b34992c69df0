//===- ModesTest.cpp - Repair in a grammar with lexer modes ---------------===//

#include "Harness.h"
#include "llgen/Runtime/DiagnosticPrinter.h"

#include "gtest/gtest.h"

using namespace llgen;

namespace {

constexpr const char *Interpolation = R"g(
  %modes string comment
  %skip /[ \n]+/
  %skip "<" %in(main comment) %push(comment)
  %skip ">" %in(comment) %pop
  %skip /[^<>]/ %in(comment)
  %token open /"/ %push(string)
  %token close /"/ %in(string) %pop
  %token text /[^"$]+/ "$" %in(string)
  %token "${" %in(string) %push(main)
  %token "}" %pop
  %productions
  Values ::= Value ++ ";" ;
  Value ::= identifier | "(" Value ")" | open ( text | "${" Value "}" )* close ;
)g";

std::string fixedText(const Attempt &Run) {
  return applyFixes(Run.Src, Run.Result.Diagnostics);
}

/// The kinds of the tokens. Neighbours of one kind count once, since two runs
/// of a string's text join when what stood between them is deleted.
std::vector<TokenKind> kindsOf(const Attempt &Run) {
  std::vector<TokenKind> Kinds;
  for (const Lexeme &L : Run.Result.Record->Tokens)
    if (Kinds.empty() || Kinds.back() != L.Kind)
      Kinds.push_back(L.Kind);
  return Kinds;
}

std::string randomValue(Random &Rng, unsigned Depth) {
  if (Depth == 0 || Rng.below(5) == 0)
    return Rng.below(2) ? "x" : "( y <c> )";
  std::string Text = "\"";
  for (auto Parts = Rng.below(4); Parts--;) {
    const char *Runs[] = {"a", " b ", "$ ", "{;"};
    Text += Rng.below(2) ? Runs[Rng.below(4)]
                         : "${ " + randomValue(Rng, Depth - 1) + "}";
  }
  return Text + "\"";
}

TEST(Modes, FixedTextLexesToTheRepairedTokens) {
  auto C = compileText(Interpolation);
  ASSERT_TRUE(C);
  const char *Slips[] = {"\"", "}", "${", "$", "(", ";", " z ", "<", "@"};
  Random Rng(3);
  for (unsigned I = 0; I != 200; ++I) {
    std::string Text = randomValue(Rng, 3) + ";\n";
    Text += randomValue(Rng, 2) + "\n";
    for (unsigned Edit = 0; Edit <= I % 3; ++Edit) {
      std::size_t At = Rng.below(Text.size());
      if (Rng.below(2))
        Text.erase(At, 1);
      else
        Text.insert(At, Slips[Rng.below(std::size(Slips))]);
    }
    for (RepairMethod Method : RepairingMethods) {
      Attempt Broken(*C, Text, Method);
      SCOPED_TRACE("method " + std::to_string(static_cast<int>(Method)) +
                   "\ninput: " + Text + "\nfixed: " + fixedText(Broken));
      EXPECT_NE(Broken.Result.Status, ParseStatus::Failed);
      EXPECT_EQ(Broken.Result.Syntax.verify(), "");
      Attempt Again(*C, fixedText(Broken), RepairMethod::None);
      EXPECT_EQ(Again.Result.Status, ParseStatus::Valid);
      EXPECT_EQ(kindsOf(Broken), kindsOf(Again));
    }
  }
}

TEST(Modes, ALostDelimiterIsOneError) {
  auto C = compileText(Interpolation);
  ASSERT_TRUE(C);
  const std::string Whole = R"("a${ "b${c}" }d")";
  for (std::size_t At = 0; At != Whole.size(); ++At) {
    if (Whole[At] != '"' && Whole[At] != '}')
      continue;
    std::string Text = std::string(Whole).erase(At, 1);
    Attempt Broken(*C, Text, RepairMethod::Ranked);
    EXPECT_EQ(Broken.Result.Diagnostics.size(), 1U) << Text;
    Attempt Again(*C, fixedText(Broken), RepairMethod::None);
    EXPECT_EQ(Again.Result.Status, ParseStatus::Valid) << Text;
  }
}

TEST(Modes, RelexingTakesLinearTime) {
  auto C = compileText(Interpolation);
  ASSERT_TRUE(C);
  auto Steps = [&](unsigned Lines) {
    std::string Text;
    while (Lines--)
      Text += "\"a${ x ;b\";\n";
    Attempt Broken(*C, Text + "x", RepairMethod::LeastCost);
    EXPECT_EQ(Broken.Result.Status, ParseStatus::Repaired);
    return Broken.Result.RepairSteps;
  };
  EXPECT_LT(Steps(200), 5 * Steps(50));
}

} // namespace
