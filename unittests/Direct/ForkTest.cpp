//===- ForkTest.cpp - Prediction against the Machine ----------------------===//

#include "Cases.h"
#include "Styles.h"
#include "llgen/Runtime/Detail/FastPath/Profile.h"

#include "llvm/ADT/StringExtras.h"

using namespace llgen;
using namespace llgen::detail;

namespace {

FastPathProfile profile(const Compilation &C, const std::string &Text) {
  Semantics NoCode;
  return profileFastPath({{&C.Table.View},
                          Source("input", Text),
                          0,
                          NoCode,
                          ParseOptions().MaxDepth});
}

/// How many valid inputs there were, how many the fast path accepted, and on
/// how many it ran out of steps.
struct Tally {
  unsigned Valid = 0, Fast = 0, Spent = 0;

  void addSentences(const Compilation &C, const Styles &Parsers, Random &Rng,
                    unsigned Count) {
    while (Count-- && !testing::Test::HasFailure()) {
      std::optional<Sentence> Tokens = randomSentence(C.Written, Rng);
      if (!Tokens || Tokens->size() > 30)
        continue;
      for (const Sentence &S : {*Tokens, damage(C.Written, Rng, *Tokens)}) {
        Styles::Outcome Got = Parsers.run(textOf(C, S));
        Valid += Got.IsValid;
        Fast += Got.IsFast;
        Spent += Got.IsValid && !Got.IsFast &&
                 profile(C, textOf(C, S)).GaveUp ==
                     FastPathProfile::Failure::OutOfSteps;
      }
    }
  }
  double share() const { return static_cast<double>(Fast) / Valid; }
};

const std::vector<RandomGrammar> &grammars() {
  static const std::vector<RandomGrammar> All = forkCases();
  return All;
}

TEST(Forks, BothStylesParseAsTheMachineDoes) {
  Random Rng(8);
  Tally All;
  for (std::size_t I = 0; I != grammars().size() && !HasFailure(); ++I) {
    SCOPED_TRACE(grammars()[I].Text);
    const Compilation &C = *grammars()[I].Compiled;
    All.addSentences(C, Styles(C, ForkCases[I]), Rng, 150);
  }
  EXPECT_GT(All.Valid, 2000U);
  EXPECT_GT(All.share(), 0.95);
}

/// With no effort every fork gets a trial, and with little some states do.
TEST(Forks, AutomataOfAnySizeAreSound) {
  const char *Cases = std::getenv("LLGEN_CASES");
  for (std::uint64_t Effort : {std::uint64_t{0}, TestEffort / 50, TestEffort}) {
    Random Rng(9);
    Tally Plain, Strewn;
    for (int I = 0; I != (Cases ? std::atoi(Cases) : 300) && !HasFailure();
         ++I) {
      RandomGrammar G = randomForkingGrammar(Rng, I);
      SCOPED_TRACE(G.Text);
      buildDecisions(*G.Compiled, Effort);
      (I % 3 == 2 ? Strewn : Plain)
          .addSentences(*G.Compiled, Styles(*G.Compiled), Rng, 10);
    }
    EXPECT_GT(Plain.Valid, 1000U);
    EXPECT_GT(Strewn.Valid, 300U);
    EXPECT_GE(Plain.share(), 0.98) << Effort;
    EXPECT_GE(Strewn.share(), 0.95) << Effort;
    // Only a predicate, which cannot be run ahead, can mislead a trial.
    if (!Effort) {
      EXPECT_EQ(Plain.Fast + Plain.Spent, Plain.Valid);
    }
  }
}

std::uint64_t numTrials(const FastPathProfile &Profile) {
  std::uint64_t Count = 0;
  for (const auto &Entry : Profile.Choices)
    Count += Entry.second.Made[ChoiceCounts::Trial];
  return Count;
}

std::string repeat(llvm::StringRef Piece, std::size_t Count) {
  return llvm::join(std::vector(Count, Piece), "");
}

TEST(Forks, AutomataSettleTheHardChoicesWithNoTrial) {
  const Compilation &C = *grammars()[StatementsCase].Compiled;
  Styles Both(C, ForkCases[StatementsCase]);
  for (const char *Text :
       {"a.a.a(); @a.a.a()", "(a) + a; (int) + a; (a) a; (a) (a);",
        "(a, a) -> (a) -> (a) = a;", "a<a<a>, int> a; a < a;",
        "if c if c a; else a; else a;",
        "when c { when c {} otherwise a; } when c { a; } otherwise {}"}) {
    EXPECT_TRUE(Both.compare(Text));
    EXPECT_EQ(numTrials(profile(C, Text)), 0U) << Text;
  }
}

TEST(Forks, AGapThatNoAutomatonSeesGetsATrial) {
  Styles Both(*grammars()[GapsCase].Compiled, ForkCases[GapsCase]);
  for (const char *Text : {"f(f)", "f (f)", "f(f (f()) f) f ()"})
    EXPECT_TRUE(Both.compare(Text));
}

TEST(Forks, SkipsGroupsOfAnyLength) {
  const Compilation &C = *grammars()[StatementsCase].Compiled;
  Styles Both(C, ForkCases[StatementsCase]);
  // A distance of 65,535 tokens or more is kept apart from its token.
  for (std::size_t Count : {32766, 32767, 32768}) {
    std::string Long = "when c {" + repeat("a;", Count) + "}";
    std::string Text = "when c {" + Long + Long + "otherwise a; }" + Long;
    EXPECT_TRUE(Both.directAccepts(Text)) << Count;
    EXPECT_EQ(numTrials(profile(C, Text)), 0U);
  }
}

TEST(Forks, NestsAndChainsTakeLinearSteps) {
  const Compilation &C = *grammars()[StatementsCase].Compiled;
  for (auto Parts : {std::array{"", "(", "a", ")", ";"},
                     std::array{"", "(", "a", ")=a", ";"},
                     std::array{"", "a.a(", "a", ")", ";"},
                     std::array{"", "if c a.a(); else ", "a;", "", ""},
                     std::array{"if c ", "if c a; else ", "a;", "", " else a;"},
                     std::array{"", "when c {} otherwise ", "a;", "", ""},
                     std::array{"", "when c {", "a;", "} otherwise a;", ""}}) {
    SCOPED_TRACE(testing::PrintToString(Parts));
    auto StepsFor = [&](std::size_t Count) {
      std::string Text = Parts[0] + repeat(Parts[1], Count) + Parts[2] +
                         repeat(Parts[3], Count) + Parts[4];
      EXPECT_TRUE(Styles(C, ForkCases[StatementsCase]).directAccepts(Text));
      FastPathProfile Got = profile(C, Text);
      EXPECT_FALSE(Got.GaveUp);
      return Got.Steps;
    };
    std::uint64_t Small = StepsFor(10'000);
    EXPECT_GE(Small, 10'000U);
    EXPECT_LE(StepsFor(100'000), 12 * Small);
  }
}

/// With no automata, each parenthesis starts a trial that runs to its closer.
TEST(Forks, GivesUpWhereLookaheadWouldBeQuadratic) {
  auto C = compileText(grammars()[StatementsCase].Text);
  auto Nest = [](std::size_t Count) {
    return repeat("(", Count) + "a" + repeat(")", Count) + ";";
  };
  EXPECT_FALSE(profile(*C, Nest(10)).GaveUp);
  FastPathProfile Small = profile(*C, Nest(10'000));
  FastPathProfile Large = profile(*C, Nest(100'000));
  EXPECT_EQ(Small.GaveUp, FastPathProfile::Failure::OutOfSteps);
  EXPECT_EQ(Large.GaveUp, FastPathProfile::Failure::OutOfSteps);
  EXPECT_LE(Large.Steps, 12 * Small.Steps);
}

/// How the fork of the start rule is decided, in a grammar that has one.
Decision decisionOf(const std::string &Rules,
                    std::uint64_t Effort = TestEffort) {
  auto C = compileText("%lookahead auto %productions " + Rules);
  buildDecisions(*C, Effort);
  std::vector<Decision> All = describeDecisions(*C);
  EXPECT_EQ(All.size(), 1U) << Rules;
  return All.at(0);
}

TEST(Forks, AreDescribedByTheirCheapestMethod) {
  using Method = Decision::Method;
  const char *Three =
      R"(S ::= A | B ; A ::= "x" "y" "a" ; B ::= "x" "y" "b" ;)";
  EXPECT_EQ(decisionOf(Three).How, Method::Fixed);
  EXPECT_EQ(decisionOf(Three).Lookahead, 3U);
  EXPECT_EQ(decisionOf(Three).Sides.size(), 2U);
  EXPECT_EQ(decisionOf(Three, 0).How, Method::Trial);
  EXPECT_EQ(decisionOf(R"(S ::= "if" S [ "else" S ] | "x" ;)").How,
            Method::Trust);

  Decision Loop =
      decisionOf(R"(S ::= A | B ; A ::= "x"+ "a" ; B ::= "x"+ "b" ;)");
  EXPECT_EQ(Loop.How, Method::Automaton);
  EXPECT_EQ(Loop.NumStates, 1U);
  EXPECT_FALSE(Loop.SkipsGroups || Loop.ReadsStack || Loop.MayNeedTrial);

  Decision Nest = decisionOf(
      R"g(S ::= A | B ; A ::= P "a" ; B ::= P "b" ; P ::= "(" P* ")" ;)g");
  EXPECT_TRUE(Nest.SkipsGroups);
  EXPECT_FALSE(Nest.MayNeedTrial);

  // This is LL(2) but not strong LL(k) for any k.
  Decision Context =
      decisionOf(R"(S ::= "p" A "b" "a" | "q" A "a" ; A ::= "b" | %empty ;)");
  EXPECT_TRUE(Context.ReadsStack);
  EXPECT_FALSE(Context.MayNeedTrial);
}

} // namespace
