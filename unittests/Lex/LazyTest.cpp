//===- LazyTest.cpp - Lazy quantifiers against their definition -----------===//
//
// The slow matcher has no automaton. It lists every path through a pattern in
// order of rank, by backtracking, and then plays the paths off byte by byte.
//
//===----------------------------------------------------------------------===//

#include "Patterns.h"

#include "gtest/gtest.h"

#include <functional>
#include <random>

using namespace llgen;
using namespace llgen::test;

namespace {

/// One way through a pattern, as far as it gets.
struct Path {
  size_t End = 0;
  /// How much it had read when it first met a lazy quantifier.
  size_t LazyFrom = std::string::npos;
  bool HasFailed = false;
};
using Paths = std::vector<Path>;

struct Expression {
  std::string Text;
  bool MatchesEmpty = false;
  /// The ways to go on with a path that has not failed, the best first.
  std::function<Paths(const std::string &, Path)> Extend;
};

Paths extendAll(const Expression &E, const std::string &Input,
                const Paths &Starts) {
  Paths Result;
  for (Path P : Starts)
    for (Path Longer : P.HasFailed ? Paths{P} : E.Extend(Input, P))
      Result.push_back(Longer);
  return Result;
}

Expression oneOf(const std::string &Members) {
  return {"[" + Members + "]", false, [=](const std::string &Input, Path P) {
            P.HasFailed = P.End == Input.size() ||
                          Members.find(Input[P.End]) == std::string::npos;
            P.End += !P.HasFailed;
            return Paths{P};
          }};
}

Expression sequence(const Expression &A, const Expression &B) {
  return {A.Text + B.Text, A.MatchesEmpty && B.MatchesEmpty,
          [=](const std::string &Input, Path P) {
            return extendAll(B, Input, A.Extend(Input, P));
          }};
}

Paths join(Paths First, const Paths &Second) {
  First.insert(First.end(), Second.begin(), Second.end());
  return First;
}

Expression choice(const Expression &A, const Expression &B) {
  return {"(" + A.Text + "|" + B.Text + ")", A.MatchesEmpty || B.MatchesEmpty,
          [=](const std::string &Input, Path P) {
            return join(A.Extend(Input, P), B.Extend(Input, P));
          }};
}

/// \p Sign is one of `?*+`.
Expression repeat(const Expression &E, char Sign, bool IsLazy) {
  std::string Text = "(" + E.Text + ")" + Sign + (IsLazy ? "?" : "");
  if (Sign == '+')
    return {Text, false, sequence(E, repeat(E, '*', IsLazy)).Extend};
  return {Text, true, [=](const std::string &Input, Path P) {
            if (IsLazy)
              P.LazyFrom = std::min(P.LazyFrom, P.End);
            Paths More = E.Extend(Input, P);
            if (Sign == '*')
              More = extendAll(repeat(E, '*', IsLazy), Input, More);
            return IsLazy ? join({P}, More) : join(More, {P});
          }};
}

/// The length of the longest match that no better path cuts off, or 0.
size_t slowMatch(const Expression &E, const std::string &Input) {
  Paths Live = E.Extend(Input, {});
  size_t Longest = 0;
  for (size_t At = 1; At <= Input.size(); ++At) {
    Paths Kept;
    for (Path P : Live) {
      if (!P.HasFailed && P.End == At)
        Longest = At;
      else if (P.End > At && (Longest != At || P.LazyFrom > At))
        Kept.push_back(P);
    }
    Live = Kept;
  }
  return Longest;
}

Expression randomExpression(std::mt19937 &Random, unsigned Depth) {
  const char *Classes[] = {"a", "b", "c", "ab", "abc"};
  unsigned Kind = Depth ? Random() % 6 : 0;
  if (Kind == 0)
    return oneOf(Classes[Random() % 5]);
  Expression Left = randomExpression(Random, Depth - 1);
  if (Kind <= 2) {
    // A loop on the empty string would have no end of paths.
    char Sign = Left.MatchesEmpty ? '?' : "?*+"[Random() % 3];
    return repeat(Left, Sign, Random() % 3 != 0);
  }
  return (Kind == 3 ? choice : sequence)(Left,
                                         randomExpression(Random, Depth - 1));
}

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
