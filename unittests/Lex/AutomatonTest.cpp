//===- AutomatonTest.cpp - The DFA against its definition -----------------===//

#include "Patterns.h"

#include "llvm/Support/ConvertUTF.h"
#include "gtest/gtest.h"

#include <map>
#include <random>
#include <set>

using namespace llgen;
using namespace llgen::test;

namespace {

bool matches(const Automaton &A, const std::string &Text) {
  return longestMatch(A, Text) == Match(1, Text.size());
}

/// A pattern's text and its meaning: where a match from an offset may end.
using Ends = std::set<size_t>;
struct Expression {
  std::string Text;
  std::function<Ends(const std::string &, size_t)> From;
};

const std::vector<std::string> Characters = {"a", "b", "é", "è", "€", "😀"};

/// A whole sequence, or else one byte.
std::string characterAt(const std::string &Text, size_t At) {
  const auto *Bytes = reinterpret_cast<const llvm::UTF8 *>(Text.data());
  bool IsLegal = llvm::isLegalUTF8Sequence(Bytes + At, Bytes + Text.size());
  return Text.substr(At, IsLegal ? llvm::getNumBytesForUTF8(Bytes[At]) : 1);
}

Expression oneOf(const std::set<std::string> &Members, bool IsNegated) {
  std::string Text = IsNegated ? "[^" : "[";
  for (const std::string &Member : Members)
    Text += Member;
  return {Text + "]", [=](const std::string &Input, size_t At) {
            std::string C = At < Input.size() ? characterAt(Input, At) : "";
            return !C.empty() && Members.count(C) != IsNegated
                       ? Ends{At + C.size()}
                       : Ends{};
          }};
}

Ends after(const Expression &E, const std::string &Input, const Ends &Starts) {
  Ends Result;
  for (size_t At : Starts)
    Result.merge(E.From(Input, At));
  return Result;
}

Expression sequence(const Expression &A, const Expression &B) {
  return {A.Text + B.Text, [=](const std::string &Input, size_t At) {
            return after(B, Input, A.From(Input, At));
          }};
}

Expression choice(const Expression &A, const Expression &B) {
  return {"(" + A.Text + "|" + B.Text + ")",
          [=](const std::string &Input, size_t At) {
            Ends Result = A.From(Input, At);
            Result.merge(B.From(Input, At));
            return Result;
          }};
}

struct Quantifier {
  const char *Text;
  unsigned Min, Max;
};

Expression repeat(const Expression &E, Quantifier Q) {
  return {"(" + E.Text + ")" + Q.Text,
          [=](const std::string &Input, size_t At) {
            Ends Result, Reached = {At};
            for (unsigned Round = 0; Round <= Q.Max; ++Round) {
              if (Round >= Q.Min)
                Result.insert(Reached.begin(), Reached.end());
              Reached = after(E, Input, Reached);
            }
            return Result;
          }};
}

class RandomPatterns : public testing::Test {
protected:
  template <typename T> T pick(const std::vector<T> &Items) {
    return Items[Random() % Items.size()];
  }

  Expression expression(unsigned Depth) {
    unsigned Kind = Depth ? Random() % 4 : 0;
    if (Kind == 0) {
      std::set<std::string> Members = {pick(Characters), pick(Characters)};
      return oneOf(Members, Random() % 2);
    }
    Expression Left = expression(Depth - 1);
    // No input has 12 characters, so that many rounds are as good as any
    // number.
    if (Kind == 1)
      return repeat(Left, pick<Quantifier>({{"*", 0, 12},
                                            {"+", 1, 12},
                                            {"?", 0, 1},
                                            {"{2}", 2, 2},
                                            {"{1,3}", 1, 3},
                                            {"{2,}", 2, 12}}));
    return (Kind == 2 ? sequence : choice)(Left, expression(Depth - 1));
  }

  /// Two rules that do not match the empty string.
  std::vector<Expression> rules() {
    std::vector<Expression> Rules;
    while (Rules.size() < 2)
      if (Expression E = expression(3); E.From("", 0).empty())
        Rules.push_back(E);
    return Rules;
  }

  /// Checks inputs made of \p Pieces, each followed by \p Suffix.
  void check(const std::vector<Expression> &Rules,
             const std::vector<std::string> &Pieces,
             const std::string &Suffix) {
    Automaton A = build({Rules[0].Text, Rules[1].Text});
    for (int Trial = 0; Trial < 60; ++Trial) {
      std::string Input;
      for (unsigned Left = Random() % 5; Left > 0; --Left)
        Input += pick(Pieces);
      Input += Suffix;
      Match Expected;
      for (unsigned Rule = 0; Rule < Rules.size(); ++Rule)
        for (size_t End : Rules[Rule].From(Input, 0))
          if (End > Expected.second)
            Expected = {Rule + 1, End};
      ASSERT_EQ(longestMatch(A, Input), Expected)
          << Rules[0].Text << " and " << Rules[1].Text << " on " << Input;
    }
  }

  std::mt19937 Random{1};
};

TEST_F(RandomPatterns, AgreeWithAPlainMatcher) {
  std::vector<std::string> Pieces = Characters;
  Pieces.insert(Pieces.end(), {"c", "₭", "\xFF", "\x80"});
  for (int Trial = 0; Trial < 80; ++Trial)
    check(rules(), Pieces, "");
}

TEST_F(RandomPatterns, ReadABrokenSequenceAsOneCharacterAByte) {
  for (int Trial = 0; Trial < 60; ++Trial) {
    std::vector<Expression> Rules = rules();
    for (Expression &Rule : Rules)
      Rule = sequence(Rule, oneOf({"!"}, false));
    check(Rules,
          {"a", "é", "€", "\xC3", "\xE2\x82", "\xA9", "\xE0\x80", "\xED\xA0",
           "\xF0\x9F", "\xF4\x90"},
          "!");
  }
}

/// The number of classes of equivalent states, by Moore's refinement.
size_t countDistinctStates(const Automaton &A) {
  std::vector<std::uint32_t> Block = A.Accept;
  for (size_t Count = 0;;) {
    std::map<std::vector<std::uint32_t>, std::uint32_t> Blocks;
    std::vector<std::uint32_t> Refined;
    for (size_t State = 0; State < Block.size(); ++State) {
      std::vector<std::uint32_t> Key = {Block[State]};
      for (unsigned Class = 0; Class < A.NumClasses; ++Class)
        Key.push_back(Block[A.Next[State * A.NumClasses + Class]]);
      Refined.push_back(Blocks.emplace(Key, Blocks.size()).first->second);
    }
    if (std::exchange(Count, Blocks.size()) == Blocks.size())
      return Count;
    Block = Refined;
  }
}

TEST_F(RandomPatterns, HaveNoSpareStateOrClass) {
  for (int Trial = 0; Trial < 50; ++Trial) {
    std::vector<Expression> Rules = rules();
    Automaton A = build({Rules[0].Text, Rules[1].Text});
    EXPECT_EQ(countDistinctStates(A), A.Accept.size());

    std::vector<std::vector<std::uint32_t>> Columns(A.NumClasses);
    std::set<std::uint32_t> Reached = {0, A.ModeStart[0]};
    for (size_t I = 0; I < A.Next.size(); ++I) {
      ASSERT_TRUE(Reached.count(I / A.NumClasses));
      Reached.insert(A.Next[I]);
      Columns[I % A.NumClasses].push_back(A.Next[I]);
    }
    EXPECT_EQ(std::set(Columns.begin(), Columns.end()).size(), A.NumClasses);
  }
}

TEST(Automaton, StringBodyIsOneStateThatLoopsOnBytes) {
  Automaton A = build({R"("[^"]*")"});
  EXPECT_EQ(A.Accept.size(), 4u); // Dead, start, body and end.
  EXPECT_EQ(A.NumClasses, 2u);
}

TEST(Automaton, NeverCutsACharacter) {
  EXPECT_EQ(longestMatch(build({"[^é]+"}), "aé"), Match(1, 1));
  EXPECT_EQ(longestMatch(build({".."}), "€"), Match());
  EXPECT_EQ(longestMatch(build({"#.*"}), "#caf\xE9\n"), Match(1, 5));
}

TEST(Automaton, Syntax) {
  const struct {
    const char *Pattern, *Yes, *No;
  } Cases[] = {
      {R"(\p{Lu}\p{Ll}+)", "Ωμέγα", "ωμέγα"},
      {R"(\p{L}\p{Nd})", "語٣", "語Ⅲ"},
      {R"(\P{L})", "\xFF", "é"},
      {R"(\p{XID_Start}\p{XID_Continue}*)", "e\u0301_1", "_e"},
      {R"(\x41\u00e9\u{1F600})", "Aé😀", "A\xE9😀"},
      {R"([\u{7FF}-\u{10000}])", "\uFFFF", "\xED\xA0\x80"},
      {R"(\d\w\s\D\W\S)", "1_\ta-b", "1_\ta_b"},
      {"[[:xdigit:]-]+", "fF-0", "g"},
      {R"([a\-z][\]^])", "-]", "b]"},
      {"a.", "aé", "a\r"},
      {"(?:a|)b{0}c}", "c}", "bc}"},
  };
  for (const auto &Case : Cases) {
    Automaton A = build({Case.Pattern});
    EXPECT_TRUE(matches(A, Case.Yes)) << Case.Pattern;
    EXPECT_FALSE(matches(A, Case.No)) << Case.Pattern;
  }
}

TEST(Automaton, CaseIsFoldedBeforeNegation) {
  Automaton A = build({"x[a-c][^d]"}, /*IsCaseless=*/true);
  EXPECT_TRUE(matches(A, "XBe"));
  EXPECT_FALSE(matches(A, "xbD"));
}

TEST(Automaton, SamplesAreShortAndReadable) {
  Automaton A = build(
      {R"([A-Za-z_]\w*)", R"(\d+(\.\d+)?)", R"("[^"]*")", "'[^']'", "[α-ω]"});
  std::vector<std::string> Expected = {"", "x", "0", "\"\"", "'x'", "α"};
  EXPECT_EQ(static_cast<std::vector<std::string> &>(A.Sample), Expected);
  EXPECT_EQ(build({"x", "[a-z]+"}).Sample.back(), "a");
}

} // namespace
