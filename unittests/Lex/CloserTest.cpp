//===- CloserTest.cpp - Back-references against a backtracking matcher ----===//

#include "Support/CompileText.h"
#include "llgen/Runtime/Detail/Lexer/TableLexer.h"

#include "gtest/gtest.h"

#include <random>
#include <regex>

using namespace llgen;
using namespace llgen::detail;

namespace {

/// Yields its text a byte at a time, and so tells how much was asked for.
class Keyboard : public LexInput {
public:
  explicit Keyboard(std::string_view Typed) : All(Typed) {}

private:
  bool readMore() override {
    if (Held.size() == All.size())
      return false;
    Held = All.substr(0, Held.size() + 1);
    return true;
  }

  std::string_view All;
};

std::unique_ptr<Compilation> compilePattern(const std::string &Slashed) {
  return compileText("%skip \"_\" %token t " + Slashed +
                     " %productions S ::= t ;");
}

/// The length of the first token, or 0 if the input starts with none.
std::size_t firstToken(const Compilation &C, LexInput &In) {
  TokenSource Rules(C.Table.View.Lex, nullptr);
  TableLexer Scanner(Rules, In);
  Scanner.restart({0, Rules.initial(), {}});
  Lexeme L = Scanner.next();
  return L.Kind == InvalidKind ? 0 : L.Length;
}

std::string randomPattern(std::mt19937 &Random) {
  const std::vector<std::vector<const char *>> Parts = {
      {"", "", "c", "c", "c?", "a*", "(?:c|cc)"},
      {"(a*)", "(a+)", "([ab])", "([ab]*)", "([ab]+)", "(a|ab)", "(aa|b)"},
      {"", "c", "c", "b", "c?", "b*c", "[ab]*c"},
      {"[abc]", "[abc]", "[ab]", "(?:b[abc]|[ac])", "(?:[ab]*c)", "(?:a|ab)"},
      {"*?", "*?", "+?", "??"},
      {"", "c", "c", "a", "cb*", "b?c", "c*", "(?:ac|cb)"},
      {"\\1"},
      {"", "c", "c", "b", "b*c", "a?c", "c?", "(?:cab|a)", "[ab]*c"}};
  std::string Text;
  for (const std::vector<const char *> &Choices : Parts)
    Text += Choices[Random() % Choices.size()];
  return Text;
}

// ECMAScript's patterns backtrack as PCRE's do.
TEST(Closer, MatchesAsABacktrackerDoesOrIsRefused) {
  std::mt19937 Random(1);
  unsigned NumServed = 0, NumMatches = 0;
  for (int Trial = 0; Trial != 2500; ++Trial) {
    std::string Pattern = randomPattern(Random);
    bool IsCaseless = Random() % 4 == 0;
    auto C = compilePattern("/" + Pattern + (IsCaseless ? "/i" : "/"));
    if (!C)
      continue;
    ++NumServed;
    std::regex Oracle(Pattern,
                      IsCaseless ? std::regex::icase : std::regex::ECMAScript);
    auto Expect = [&](const std::string &Text) -> std::size_t {
      std::smatch Found;
      return std::regex_search(Text, Found, Oracle,
                               std::regex_constants::match_continuous)
                 ? Found.length()
                 : 0;
    };
    const std::string &Sample = C->Lexer.Sample[TerminalId{1}];
    ASSERT_EQ(Expect(Sample), Sample.size()) << Pattern << " on " << Sample;
    for (int Round = 0; Round != 100; ++Round) {
      std::string Text = Sample.substr(0, Random() % Sample.size());
      for (unsigned Left = 1 + Random() % 20; Left; --Left)
        Text += "aabccAB"[Random() % (IsCaseless ? 7 : 5)];
      LexInput Whole(Text);
      Keyboard Typed(Text);
      std::size_t Length = Expect(Text);
      ASSERT_EQ(firstToken(*C, Whole), Length) << Pattern << " on " << Text;
      ASSERT_EQ(firstToken(*C, Typed), Length) << Pattern << " on " << Text;
      ASSERT_TRUE(!Length || Typed.end() == Length)
          << Pattern << " reads past its match in " << Text;
      NumMatches += Length != 0;
    }
  }
  EXPECT_GT(NumServed, 400u);
  EXPECT_GT(NumMatches, 2500u);
}

// Comparing afresh at each place would take 10^12 steps.
TEST(Closer, ALongTagMayNearlyMatchEverywhere) {
  auto C = compilePattern(R"(/(a*b)c[\s\S]*?\1/)");
  std::string Tag = std::string(1 << 20, 'a') + 'b';
  std::string Text = Tag + 'c' + std::string(1 << 20, 'a') + Tag;
  LexInput In(Text);
  EXPECT_EQ(firstToken(*C, In), Text.size());
}

} // namespace
