//===- LazyTest.cpp - Lazy quantifiers against their definition -----------===//

#include "Patterns.h"
#include "SlowMatcher.h"

#include "gtest/gtest.h"

using namespace llgen;
using namespace llgen::slow;
using namespace llgen::test;

namespace {

TEST(Lazy, AgreesWithASlowMatcher) {
  std::mt19937 Random(1);
  for (int Trial = 0; Trial < 1000; ++Trial) {
    std::vector<Expression> Rules;
    while (Rules.size() < 2)
      if (Expression E = randomExpression(Random, 4); !E.MatchesEmpty)
        Rules.push_back(E);
    Automaton A = build({Rules[0].Text, Rules[1].Text});
    for (int Round = 0; Round < 20; ++Round) {
      std::string Input;
      for (unsigned Left = Random() % 7; Left > 0; --Left)
        Input += "abc"[Random() % 3];
      Match Expected;
      for (unsigned Rule = 0; Rule < Rules.size(); ++Rule)
        if (size_t End = slowMatch(Rules[Rule], Input); End > Expected.second)
          Expected = {Rule + 1, End};
      ASSERT_EQ(longestMatch(A, Input), Expected)
          << Rules[0].Text << " and " << Rules[1].Text << " on " << Input;
    }
  }
}

TEST(Lazy, GivesTheDFAOfTheLongForm) {
  Automaton Lazy = build({R"(\/\*[\s\S]*?\*\/)"});
  Automaton Long = build({R"(\/\*([^*]|\*+[^*\/])*\*+\/)"});
  EXPECT_EQ(Lazy.Next, Long.Next);
  EXPECT_EQ(Lazy.Accept, Long.Accept);
  EXPECT_EQ(Lazy.ByteClass, Long.ByteClass);
}

TEST(Lazy, RanksPathsWithinARuleOnly) {
  const struct {
    std::vector<std::string> Patterns;
    const char *Input;
    Match Expected;
  } Cases[] = {
      {{R"("(\\.|.)*?")"}, R"("a\"b" "c")", {1, 6}},
      {{R"("(\\.|.)*?")"}, R"("a\\" "c")", {1, 5}},
      {{R"("(.|\\.)*?")"}, R"("a\"b" "c")", {1, 4}},
      {{"<.*?>", "<.*!"}, "<a>b!", {2, 5}},
      {{"<.*?>|<.*!"}, "<a>b!", {1, 5}},
      {{"<a|<.*?>"}, "<ab>", {1, 2}},
      {{"<.*?>+"}, "<é>>a>", {1, 5}},
      {{"<(a*?)*?>"}, "<aa>>", {1, 4}},
  };
  for (const auto &Case : Cases)
    EXPECT_EQ(longestMatch(build(Case.Patterns), Case.Input), Case.Expected)
        << Case.Patterns[0];
}

} // namespace
