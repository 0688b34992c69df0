//===- ForkTest.cpp - Prediction against the Machine ----------------------===//

#include "Cases.h"
#include "Styles.h"
#include "Support/Scale.h"
#include "llgen/Runtime/Detail/FastPath/Profile.h"

#include <map>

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

  double share() const { return static_cast<double>(Fast) / Valid; }
};

/// What \p G uses, of the things that could mislead lookahead.
std::vector<std::string> featuresOf(const RandomGrammar &G) {
  llvm::StringRef Text = G.Text;
  std::vector<std::string> Found = {Text.contains("%if") ? "C++" : "no C++"};
  for (const char *Word : {"%adjacent", "%without", "%left", "%peek", "%not"})
    if (Text.contains(Word))
      Found.push_back(Word);
  if (Text.contains("*?") || Text.contains("+?") || Text.contains("??"))
    Found.push_back("lazy");
  if (llvm::any_of(G.Compiled->Lowered.Nonterminals, [](const Nonterminal &N) {
        return N.Is == Nonterminal::Role::Suffixes;
      }))
    Found.push_back("indirect");
  return Found;
}

/// Where the grammar tests gaps, most tokens have no blank after them.
std::string spell(const RandomGrammar &G, const Sentence &Tokens, Random &Rng) {
  std::string Text = textOf(*G.Compiled, Tokens);
  if (llvm::StringRef(G.Text).contains("%adjacent"))
    llvm::erase_if(Text, [&](char C) { return C == ' ' && !Rng.oneIn(3); });
  return Text;
}

/// Holds the fast parsers to the Machine, and keeps a Tally for each feature.
struct Survey {
  std::map<std::string, Tally> ByFeature;

  void addSentences(const RandomGrammar &G, const Styles &Parsers, Random &Rng,
                    unsigned Count) {
    SCOPED_TRACE(G.Text);
    const Compilation &C = *G.Compiled;
    const std::vector<std::string> Features = featuresOf(G);
    while (Count-- && !testing::Test::HasFailure()) {
      std::optional<Sentence> Tokens = randomSentence(C.Written, Rng);
      if (!Tokens || Tokens->size() > 30)
        continue;
      for (const Sentence &S : {*Tokens, damage(C.Written, Rng, *Tokens)}) {
        const std::string Text = spell(G, S, Rng);
        const Styles::Outcome Got = Parsers.run(Text);
        const bool IsSpent =
            Got.IsValid && !Got.IsFast &&
            profile(C, Text).GaveUp == FastPathProfile::Failure::OutOfSteps;
        for (const std::string &Feature : Features) {
          ByFeature[Feature].Valid += Got.IsValid;
          ByFeature[Feature].Fast += Got.IsFast;
          ByFeature[Feature].Spent += IsSpent;
        }
      }
    }
  }

  void expectFewGiveUps(unsigned MinValid) {
    EXPECT_EQ(ByFeature.size(), 9U);
    for (const auto &[Feature, Counts] : ByFeature) {
      EXPECT_GE(Counts.Valid, MinValid) << Feature;
      EXPECT_GE(Counts.share(), Feature == "no C++" ? 0.99 : 0.95) << Feature;
    }
  }
};

const std::vector<RandomGrammar> &grammars() {
  static const std::vector<RandomGrammar> All = forkCases();
  return All;
}

TEST(Forks, BothStylesParseAsTheMachineDoes) {
  Random Rng(8);
  Survey All;
  for (std::size_t I = 0; I != grammars().size(); ++I)
    All.addSentences(grammars()[I],
                     Styles(*grammars()[I].Compiled, ForkCases[I]), Rng, 150);
  All.expectFewGiveUps(30);
}

/// With no effort every fork gets a trial, and with little some states do.
TEST(Forks, AutomataOfAnySizeAreSound) {
  const std::uint64_t Efforts[] = {0, TestEffort / 50, TestEffort};
  Survey Surveys[std::size(Efforts)];
  const unsigned NumCases = fromEnvironment("LLGEN_CASES", 420);
  Random Rng(9);
  for (unsigned I = 0; I != NumCases && !HasFailure(); ++I) {
    RandomGrammar G = randomForkingGrammar(Rng, I);
    for (auto [Effort, Results] : llvm::zip(Efforts, Surveys)) {
      buildDecisions(*G.Compiled, Effort);
      Results.addSentences(G, Styles(*G.Compiled), Rng, 10);
    }
  }
  for (Survey &Results : Surveys)
    Results.expectFewGiveUps(50);
  // Only a predicate, which cannot be run ahead, can mislead a trial.
  const Tally &Trials = Surveys[0].ByFeature["no C++"];
  EXPECT_EQ(Trials.Fast + Trials.Spent, Trials.Valid);
}

/// An automaton costs the fast path no input that trials alone would accept.
TEST(Forks, AutomataHeedNewlines) {
  Random Rng(10);
  unsigned NumFast = 0, NumLost = 0;
  const unsigned NumCases = fromEnvironment("LLGEN_CASES", 420) / 3;
  for (unsigned I = 0; I != NumCases && !HasFailure(); ++I) {
    std::string Rules = randomForkingGrammar(Rng, I).Text;
    for (std::size_t At; (At = Rules.find("%adjacent")) != Rules.npos;)
      Rules.replace(At, 9, Rng.oneIn(4) ? "%sameline" : "%newline");
    auto Plain = compileText(Rules), Built = compileText(Rules);
    if (!Built || Rules.find("%newline") == Rules.npos)
      continue;
    SCOPED_TRACE(Rules);
    buildDecisions(*Built, TestEffort);
    for (unsigned Count = 30; Count--;) {
      std::optional<Sentence> Tokens = randomSentence(Built->Written, Rng);
      if (!Tokens || Tokens->size() > 30)
        continue;
      std::string Text = textOf(*Built, *Tokens) + ' ';
      for (char &C : Text)
        C = C == ' ' && Rng.oneIn(2) ? '\n' : C;
      const bool IsFast = Styles(*Built).run(Text).IsFast;
      NumFast += IsFast;
      NumLost += Styles(*Plain).run(Text).IsFast && !IsFast;
    }
  }
  EXPECT_GE(NumFast, NumCases);
  EXPECT_LE(NumLost, NumFast / 50);
}

std::uint64_t numTrials(const FastPathProfile &Profile) {
  std::uint64_t Count = 0;
  for (const auto &Entry : Profile.Choices)
    Count += Entry.second.Made[ChoiceCounts::Trial];
  return Count;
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
      std::string Text = nest(Parts, Count);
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

TEST(Forks, AutomaticSemicolonsNeedNoTrial) {
  auto C = compileText(R"g(%lookahead auto %productions
      File ::= ( Expr ( ";" | %newline | %eof ) )* ;
      Expr ::= Name | Call | Name %sameline "!" | "!" Name ;
      Name ::= "a" ( "." "a" )* | "(" Expr ")" ;
      Call ::= "a" ( "." "a" )* "(" ")" ;)g");
  buildDecisions(*C, TestEffort);
  for (const char *Text : {"a.a(); a", "a\n()\na.a\na", "a!\na\na!"}) {
    EXPECT_TRUE(Styles(*C).compare(Text)) << Text;
    EXPECT_EQ(numTrials(profile(*C, Text)), 0U) << Text;
  }
}

/// There are no automata here, so each parenthesis starts a trial.
TEST(Forks, ATrialPassesOverBrackets) {
  auto C = compileText(R"g(%lookahead auto %productions
      S ::= A "a" | B "b" | "x" | "[" "x"* "]" "c" | D "c" ;
      A ::= "(" S ")" | "(" S "," ")" ;
      B ::= "(" S ")" ;
      D ::= "[" "x"* "y" "]" ;)g");
  auto StepsFor = [&](std::size_t Count) {
    std::string Text = repeat("((", Count) + "x" + repeat(")b,)a", Count);
    EXPECT_TRUE(Styles(*C).compare(Text));
    return profile(*C, Text).Steps;
  };
  EXPECT_LE(StepsFor(1000), 12 * StepsFor(100));
  // Only what the brackets hold tells these two apart.
  for (const char *End : {"] c", "y ] c"})
    EXPECT_TRUE(Styles(*C).compare("[" + repeat("x ", 40) + End));
}

/// With no automata, each token starts a trial that runs to the end.
TEST(Forks, GivesUpWhereLookaheadWouldBeQuadratic) {
  auto C = compileText(R"(%lookahead auto %productions
      S ::= A S | B "b" ; A ::= "x" ; B ::= "x" | "x" B "c" ;)");
  auto Nest = [](std::size_t Count) { return repeat("x ", Count) + "b"; };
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
