//===- LookaheadTest.cpp - The machine under %lookahead auto --------------===//

#include "Harness.h"
#include "Support/Earley.h"
#include "Support/Reference.h"
#include "llgen/Runtime/Detail/Machine/Machine.h"

#include "gtest/gtest.h"

using namespace llgen;
using namespace llgen::detail;

namespace {

/// The machine alone, which logs and does not repair.
struct MachineRun {
  MachineRun(const Compilation &C, std::string Text)
      : Lang{&C.Table.View}, Src("input", std::move(Text)),
        M(Lang, 0, Src, Sem, logging(), Out), Result(M.run()) {}

  static const ParseOptions &logging() {
    static const ParseOptions Options = [] {
      ParseOptions Made;
      Made.KeepLog = true;
      return Made;
    }();
    return Options;
  }

  Language Lang;
  Source Src;
  Semantics Sem;
  Log Out;
  Machine M;
  Outcome Result;
};

void expectLikeOracles(const Compilation &C, const Earley &Rules,
                       const Sentence &Tokens) {
  SCOPED_TRACE("input: " + textOf(C, Tokens));
  Earley::Verdict Wanted = Rules.recognise(Tokens);
  MachineRun Parse(C, textOf(C, Tokens));
  ASSERT_EQ(Parse.Result,
            Wanted.Accepted ? Outcome::Accepted : Outcome::Refused);
  if (Wanted.Accepted) {
    ASSERT_EQ(Parse.Out.Events, Reference(C).parse(Tokens).value().Events);
    return;
  }
  ASSERT_EQ(Parse.M.errorIndex(), Wanted.Viable);
  Sentence Expected;
  for (TokenKind Kind : Parse.M.expected())
    Expected.push_back(TerminalId{Kind});
  ASSERT_EQ(Expected, Wanted.Expected);
}

TEST(Lookahead, AcceptsWhatTheRulesDeriveWithTheFirstTree) {
  unsigned NumGrammars = fromEnvironment("LLGEN_CASES", 2000) / 4;
  Random Rng(fromEnvironment("LLGEN_FIRST_SEED", 14));
  while (NumGrammars && !HasFailure()) {
    GrammarShape Shape;
    Shape.NumTerminals = 1 + NumGrammars % 4;
    Shape.Auto = Shape.Bans = true;
    std::string Text = randomGrammarText(Rng, Shape);
    std::unique_ptr<Compilation> C = compileText(Text);
    if (!C || !C->Table.View.HasForks)
      continue;
    --NumGrammars;
    SCOPED_TRACE(Text);
    Earley Rules(C->Written);
    for (unsigned I = 0; I != 8; ++I)
      if (std::optional<Sentence> Tokens = randomSentence(C->Written, Rng, 8);
          Tokens && Tokens->size() <= 24) {
        expectLikeOracles(*C, Rules, *Tokens);
        expectLikeOracles(*C, Rules, damage(C->Written, Rng, *Tokens));
      }
  }
}

/// Nearly every token can be read in every way, so the stacks would multiply if
/// any that are equal did not meet.
TEST(Lookahead, SharesWhateverTheAmbiguity) {
  auto C = compileText(R"g(%lookahead auto %productions
    S ::= ( T "a" ) ** "a" T "a" ++ "a" T "a" | T ;
    T ::= S "a" "a" | T "a" "a" "a"?? | ;)g");
  EXPECT_EQ(MachineRun(*C, repeat("a ", 40)).Result, Outcome::Accepted);
}

/// Each `n` may start another E, so no two of these stacks are equal.
TEST(Lookahead, CarriesAStackForEachDepth) {
  auto C =
      compileText(R"g(%lookahead auto %productions E ::= "n"+ E | "x" ;)g");
  EXPECT_EQ(MachineRun(*C, repeat("n ", 500) + "x").Result, Outcome::Accepted);
}

constexpr const char *Statements = R"g(%lookahead auto
  %productions
  S ::= "if" "c" S [ "else" S ] | E ";"
      | "when" "c" S | "when" "c" S "else" S
      | "[" Names "]" "=" ";" | Values ";" ;
  Names ::= "a" | "a" "," Names ;
  Values ::= "[" E ++ "," "]" ;
  E ::= Lambda | Cast | "(" E ")" | "a" | E "+" E ;
  Lambda ::= "(" E ")" "->" "a" ;
  Cast ::= "(" E ")" "a" ;)g";

/// Each step adds at most a few words, so the steps bound the memory too.
template <typename Fn> void expectLinear(Fn StepsFor, unsigned Count = 10'000) {
  std::uint64_t Small = StepsFor(Count), Large = StepsFor(10 * Count);
  EXPECT_GE(Small, Count);
  EXPECT_LE(Large, 12 * Small);
}

TEST(Lookahead, NestsAndChainsTakeLinearSteps) {
  auto C = compileText(Statements);
  for (auto Parts : {std::array{"", "(", "a", ")", ";"},
                     std::array{"", "(", "a", ")->a", ";"},
                     std::array{"", "a+", "a", "", ";"},
                     std::array{"", "if c a; else ", "a;", "", ""},
                     std::array{"if c ", "if c a; else ", "a;", "", " else a;"},
                     std::array{"", "if c ", "a;", " else a;", ""},
                     std::array{"", "when c ", "a;", " else a;", ""},
                     std::array{"[", "a,", "a", "", "];"}}) {
    SCOPED_TRACE(testing::PrintToString(Parts));
    expectLinear([&](std::size_t Count) {
      MachineRun Parse(*C, nest(Parts, Count));
      EXPECT_EQ(Parse.Result, Outcome::Accepted);
      return Parse.M.liveSteps();
    });
  }
}

/// Each item may go on with a list or start the next, so there would be a stack
/// for each place where the last list starts.
TEST(Lookahead, ListsOfListsTakeLinearSteps) {
  for (const char *Rules :
       {R"g(S ::= A* ; A ::= "a"+ ;)g",
        R"g(S ::= A* ; A ::= X+ ; X ::= "a" ;)g",
        R"g(S ::= A* ; A ::= X+? ; X ::= "a" ;)g",
        R"g(S ::= B* ; B ::= A+ ; A ::= X+ ; X ::= "a" | "a" "a" ;)g",
        R"g(S ::= A* "x" | A+ ; A ::= "a" "a"* "b"? ;)g",
        // The shared call of N puts the stack of Y before the better one.
        R"g(S ::= ( X+ )* ; X ::= N "b" | "a" | Y ; Y ::= N ; N ::= "a" ;)g",
        R"g(S ::= S S | "a" ;)g", R"g(S ::= "a" S* ;)g"}) {
    SCOPED_TRACE(Rules);
    auto C = compileText(std::string("%lookahead auto %productions ") + Rules);
    expectLinear([&](std::size_t Count) {
      MachineRun Parse(*C, repeat("a ", Count));
      EXPECT_EQ(Parse.Result, Outcome::Accepted);
      return Parse.M.liveSteps();
    });
  }
}

TEST(Lookahead, ErrorsInOneOpenChoiceTakeLinearSteps) {
  auto C = compileText(Statements);
  for (RepairMethod Method : RepairingMethods) {
    SCOPED_TRACE("method " + std::to_string(static_cast<int>(Method)));
    auto StepsFor = [&](std::size_t Count) {
      Attempt Parse(*C, "[" + repeat("a, a, , a, ", Count) + "a] = ;", Method);
      EXPECT_EQ(Parse.Result.Status, ParseStatus::Repaired);
      // One repair may mend two neighbouring errors.
      EXPECT_GE(Parse.Result.Diagnostics.size(), Count / 2);
      return Parse.Result.RepairSteps;
    };
    expectLinear(StepsFor, fromEnvironment("LLGEN_ERRORS", 500));
  }
}

} // namespace
