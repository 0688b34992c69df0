//===- ContextualTest.cpp - %contextual -----------------------------------===//

#include "Harness.h"
#include "llgen/Runtime/Detail/FastPath/Profile.h"
#include "llgen/Runtime/Detail/Lexer/TokenWriter.h"
#include "llgen/Runtime/Detail/Machine/Machine.h"
#include "llgen/Tables/Decisions.h"

#include "gtest/gtest.h"

using namespace llgen;
using namespace llgen::detail;

namespace {

using Tokens = std::vector<std::tuple<std::uint32_t, std::uint32_t, TokenKind>>;

/// Every other one has forks.
RandomGrammar randomContextualGrammar(Random &Rng, unsigned Number) {
  GrammarShape Shape = GrammarShape::everything();
  Shape.ContextualOdds = 1;
  Shape.Auto = Number % 2;
  Shape.Directives = false;
  for (;;) {
    std::string Text = randomGrammarText(Rng, Shape);
    if (std::unique_ptr<Compilation> C = compileText(Text))
      return {Text, std::move(C)};
  }
}

std::string randomText(const Compilation &C, Random &Rng) {
  std::vector<TokenKind> Kinds;
  std::vector<GapNeed> Gaps;
  for (TerminalId T : randomDamage(C.Written, Rng, Rng.oneIn(4))) {
    Kinds.push_back(index(T));
    Gaps.push_back(Rng.oneIn(4)   ? GapNeed::LineEnd
                   : Rng.oneIn(4) ? GapNeed::None
                                  : GapNeed::Any);
  }
  return writeSentence(C.Table.View, Kinds, nullptr, Gaps);
}

/// The tokens before the first invalid one, with every rival asked for.
Tokens lexEagerly(const Compilation &C, const std::string &Text) {
  Source Src("", Text);
  auto Lex = makeTableLexer(C.Table.View.Lex, Src, nullptr,
                            [](const Contest &Asked) { return Asked.Rivals; });
  Tokens Found;
  for (Lexeme L = Lex->next(); L.Kind != EndKind && L.Kind != InvalidKind;
       L = Lex->next())
    Found.emplace_back(L.Offset, L.Length, L.Kind);
  return Found;
}

/// One DFA for all the rules says which match is the best.
TEST(Contextual, ATokenThatIsAlwaysAskedForIsOrdinary) {
  Random Rng(1);
  unsigned NumTokens = 0;
  for (unsigned I = 0; I != 120 && !HasFailure(); ++I) {
    RandomGrammar G = randomContextualGrammar(Rng, 0);
    SCOPED_TRACE(G.Text);
    const Grammar &Written = G.Compiled->Written;
    // These keep a contextual token out of some places.
    if (Written.Layout || !Written.Implied.empty() ||
        llvm::any_of(Written.LexRules, std::mem_fn(&LexRule::More)))
      continue;
    Grammar Same = Written;
    for (Terminal &T : Same.Terminals)
      T.IsContextual = false;
    Reporter Ignored;
    std::unique_ptr<Compilation> Plain = compile(std::move(Same), {}, Ignored);
    for (unsigned J = 0; Plain && J != 10; ++J) {
      std::string Text = randomText(*G.Compiled, Rng);
      Tokens Found = lexEagerly(*G.Compiled, Text);
      EXPECT_EQ(Found, lexEagerly(*Plain, Text)) << Text;
      NumTokens += Found.size();
    }
  }
  EXPECT_GT(NumTokens, 500U);
}

/// A source that comes in pieces is left to the machine.
ParseResult parseByMachine(const Compilation &C, const std::string &Text,
                           RepairMethod Method = RepairMethod::None) {
  Source Src(
      "input",
      [Text, At = std::size_t{0}](std::string &Piece) mutable {
        Piece += Text.substr(At, 3);
        return (At += 3) < Text.size();
      },
      [] { return true; });
  ParseOptions Options;
  Options.KeepLog = true;
  Options.Repair = Method;
  Semantics None;
  return parse({&C.Table.View}, 0, Src, None, Options);
}

Tokens tokensOf(const ParseResult &Result) {
  Tokens Found;
  for (const Lexeme &L : Result.Record->Tokens)
    Found.emplace_back(L.Offset, rangeOf(L).End, L.Kind);
  return Found;
}

bool isFast(const Compilation &C, const std::string &Text) {
  Semantics None;
  return !profileFastPath({{&C.Table.View},
                           Source("input", Text),
                           0,
                           None,
                           ParseOptions().MaxDepth})
              .GaveUp;
}

TEST(Contextual, TheFastPathAgreesWithTheMachineOrGivesUp) {
  Random Rng(fromEnvironment("LLGEN_FIRST_SEED", 2));
  unsigned NumValid = 0, NumFast = 0;
  for (unsigned I = 0, N = fromEnvironment("LLGEN_CASES", 2000) / 5;
       I != N && !HasFailure(); ++I) {
    RandomGrammar G = randomContextualGrammar(Rng, I);
    SCOPED_TRACE(G.Text);
    buildDecisions(*G.Compiled, 100'000);
    for (unsigned J = 0; J != 20; ++J) {
      std::string Text = randomText(*G.Compiled, Rng);
      SCOPED_TRACE(testing::PrintToString(Text));
      ParseResult Slow = parseByMachine(*G.Compiled, Text);
      NumValid += Slow.Status == ParseStatus::Valid;
      if (!isFast(*G.Compiled, Text))
        continue;
      ++NumFast;
      ASSERT_EQ(Slow.Status, ParseStatus::Valid);
      Attempt Fast(*G.Compiled, Text, RepairMethod::None);
      ASSERT_EQ(tokensOf(Fast.Result), tokensOf(Slow));
      ASSERT_EQ(Fast.Result.Record->Events, Slow.Record->Events);
    }
  }
  EXPECT_GT(NumValid, 1000U);
  EXPECT_GT(NumFast, NumValid * 3 / 4);
}

TEST(Contextual, AStreamIsRepairedAsAFileIs) {
  Random Rng(3);
  for (unsigned I = 0; I != 60 && !HasFailure(); ++I) {
    RandomGrammar G = randomContextualGrammar(Rng, I);
    std::string Text =
        randomText(*G.Compiled, Rng) + " b " + randomText(*G.Compiled, Rng);
    SCOPED_TRACE(G.Text + testing::PrintToString(Text));
    for (RepairMethod Method : RepairingMethods) {
      // A random grammar may have no sentence that any text gives.
      Attempt Whole(*G.Compiled, Text, Method);
      if (Whole.Result.Status != ParseStatus::Failed) {
        EXPECT_EQ(tokensOf(parseByMachine(*G.Compiled, Text, Method)),
                  tokensOf(Whole.Result));
      }
    }
  }
}

/// The steps of the parser, and the bytes that its lexer looks at.
std::uint64_t workFor(const Compilation &C, const std::string &Text) {
  Source Src("input", Text);
  Semantics None;
  ParseOptions Options;
  Log Record;
  const Language Lang{&C.Table.View};
  Machine M(Lang, 0, Src, None, Options, Record);
  EXPECT_EQ(M.run(), Outcome::Accepted);
  return M.liveSteps() + M.lexerWork();
}

TEST(Contextual, TakesLinearTime) {
  struct {
    const char *Rules, *Start, *Piece, *End;
  } Cases[] = {
      // The parser cannot take a match that lies far ahead.
      {R"(S ::= "a" ++ "/" "!" | far ;)", "", "a/", "a!"},
      // It can, but each scan fails at the end of the input.
      {R"(S ::= "a" ( "/" "a" | far )* ;)", "", "a/", "a"},
      // An earlier stack takes the other reading.
      {R"(S ::= ( A | B )* "!" ; A ::= "a" "/" ; B ::= "a" far ;)", "", "a/",
       "!"},
      // The same, in one long choice.
      {R"(S ::= A* "!" | B* ; A ::= "a" "/" ; B ::= "a" ( far | "/" ) ;)", "",
       "a/", "!"},
      // A guard is the first to look.
      {R"(S ::= ( %peek("a" "/" "a") "a" "/" | "a" "!" | far )* ;)", "", "a/",
       "a!"},
      // Only the bottom of a deep stack could take it.
      {R"(S ::= N %newline far? ; N ::= "a" [ "/" N ] "x"? ;)", "a", "\n/a",
       "\n"}};
  for (auto [Rules, Start, Piece, End] : Cases) {
    SCOPED_TRACE(Rules);
    auto C = compileText(std::string("%lookahead auto %token far /\\/[^!]*!/ "
                                     "%contextual far %productions ") +
                         Rules);
    ASSERT_TRUE(C);
    std::uint64_t Small = workFor(*C, Start + repeat(Piece, 400) + End);
    EXPECT_LE(workFor(*C, Start + repeat(Piece, 4000) + End), 12 * Small);
  }
}

} // namespace
