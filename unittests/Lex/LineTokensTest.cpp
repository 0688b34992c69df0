//===- LineTokensTest.cpp - %layout and %implied --------------------------===//

#include "llgen/Runtime/Detail/Lexer/TableLexer.h"

#include "Support/CompileText.h"
#include "Support/RandomGrammar.h"
#include "gtest/gtest.h"

using namespace llgen;
using namespace llgen::detail;

namespace {

constexpr const char *Common = R"g(
    %skip /[ \t\f\r\n]+/ /#.*/
    %nested "/*" "*/"
    %skip /\\(\r\n?|\n)/ %join
    %token text /'[^']*'/
    %productions
    S ::= identifier "(" ")" "[" "]" "+" ";" %any ;)g";
constexpr const char *Layout =
    R"g(%layout NL IN OUT %suspend( "(" ")" "[" "]" ))g";
constexpr const char *Implied = R"g(%implied ";" %after( identifier ")" ))g";

class LineTokensTest : public testing::Test {
protected:
  void define(const std::string &Directives) {
    Compiled = compileText(Directives + Common);
    ASSERT_TRUE(Compiled);
    Rules = std::make_shared<TokenSource>(Compiled->Table.View.Lex, nullptr);
  }

  std::string show(const Source &Src, const Lexeme &L) const {
    if (MarginFlaw Why = marginFlawOf(L); Why != MarginFlaw::None)
      return Why == MarginFlaw::NoSuchLevel ? "LEVEL?" : "TABS?";
    return std::string(L.Length ? Src.text(rangeOf(L))
                                : Compiled->Table.View.TerminalNames[L.Kind]);
  }

  /// The tokens that \p Lex has left, each with its offset if \p Placed.
  std::string rest(const Source &Src, Lexer &Lex, bool Placed) const {
    std::string Result;
    for (Lexeme L = Lex.next(); L.Kind != EndKind; L = Lex.next())
      Result += (Result.empty() ? "" : " ") + show(Src, L) +
                (Placed ? "@" + std::to_string(L.Offset) : "");
    return Result;
  }

  /// Also checks that the input lexes alike when it arrives byte by byte.
  std::string lex(const std::string &Text, bool Placed = false) const {
    Source Whole("whole", Text);
    Source Pieces("pieces", [&, At = size_t{0}](std::string &Out) mutable {
      if (At == Text.size())
        return false;
      Out += Text[At++];
      return true;
    });
    SourceLexer OfWhole(Rules, Whole), OfPieces(Rules, Pieces);
    std::string Result = rest(Whole, OfWhole, Placed);
    EXPECT_EQ(rest(Pieces, OfPieces, Placed), Result);
    return Result;
  }

  /// The tokens that come before the lexer asks for more than \p Text.
  std::string typed(const std::string &Text) const {
    unsigned NumReads = 0;
    Source Src("keyboard", [&](std::string &Out) {
      Out += NumReads ? "" : Text;
      return !NumReads++;
    });
    SourceLexer Lex(Rules, Src);
    std::string Result;
    for (;;) {
      Lexeme L = Lex.next();
      if (NumReads > 1)
        return Result;
      Result += (Result.empty() ? "" : " ") + show(Src, L);
    }
  }

  LexState stateAfter(const std::string &Text) const {
    Source Src("", Text);
    SourceLexer Lex(Rules, Src);
    while (Lex.next().Kind != EndKind)
      continue;
    return Lex.scanner().stateAt(Text.size());
  }

  std::unique_ptr<Compilation> Compiled;
  std::shared_ptr<TokenSource> Rules;
};

TEST_F(LineTokensTest, LevelsOpenAndClose) {
  define(Layout);
  EXPECT_EQ(lex(""), "");
  EXPECT_EQ(lex("a\n b\n   c\nd\n"), "a NL IN b NL IN c NL OUT OUT d NL");
  EXPECT_EQ(lex("  a\n   b"), "IN a NL IN b NL OUT OUT");
  EXPECT_EQ(lex("a # x\n  b \n\nc", /*Placed=*/true),
            "a@0 NL@1 IN@8 b@8 NL@9 OUT@12 c@12 NL@13");
}

TEST_F(LineTokensTest, OnlyLinesWithTokensCount) {
  define(Layout);
  EXPECT_EQ(lex(" \n # x\n\t"), "");
  EXPECT_EQ(lex("a\n  b\n\n# x\n     # y\n \n  c\n   "),
            "a NL IN b NL c NL OUT");
  EXPECT_EQ(lex("a 'x\n  y' b\nc"), "a 'x\n  y' b NL c NL");
}

TEST_F(LineTokensTest, TheMarginEndsAtAComment) {
  define(Layout);
  EXPECT_EQ(lex("a\n/* x */ b"), "a NL b NL");
  EXPECT_EQ(lex("a /* x\n y */ b\n c"), "a NL IN b NL c NL OUT");
}

TEST_F(LineTokensTest, AFormFeedStartsTheMarginAgain) {
  define(Layout);
  EXPECT_EQ(lex("a\n  \fb\n\f c"), "a NL b NL IN c NL OUT");
}

TEST_F(LineTokensTest, EveryKindOfLineEndIsOne) {
  define(Layout);
  for (const char *Text : {"a\r\n b\\\r\nc\r\n", "a\r b\\\rc\r", "a\n b\\\nc",
                           "\xEF\xBB\xBF"
                           "a\n b c\n"})
    EXPECT_EQ(lex(Text), "a NL IN b c NL OUT");
}

TEST_F(LineTokensTest, BracketsHideLines) {
  define(Layout);
  EXPECT_EQ(lex("a (\n  [b\n]\n )\nc"), "a ( [ b ] ) NL c NL");
  EXPECT_EQ(lex("a ) )\n( b\n )\nc"), "a ) ) NL ( b ) NL c NL");
  EXPECT_EQ(lex("a\n ( b\nc\n"), "a NL IN ( b c NL OUT");
}

TEST_F(LineTokensTest, JoinedLinesAreOne) {
  define(Layout);
  EXPECT_EQ(lex("a \\\n   b\nc"), "a b NL c NL");
  EXPECT_EQ(lex("a \\\n\nb"), "a NL b NL");
  EXPECT_EQ(lex("a\n \\\n    b\n c\n\\\n d"), "a NL IN b NL c NL d NL OUT");
}

TEST_F(LineTokensTest, ABadMarginIsOneErrorForItsBlock) {
  define(Layout);
  EXPECT_EQ(lex("a\n    b\n      c\n  d\n  e\nf"),
            "a NL IN b NL IN c NL LEVEL? OUT d NL e NL OUT f NL");
  EXPECT_EQ(lex("a\n\tb\n        c\n        d"),
            "a NL IN b NL TABS? c NL d NL OUT");
  EXPECT_EQ(lex("a\n    b\n\tc"), "a NL IN b NL TABS? IN c NL OUT OUT");
  EXPECT_EQ(lex("a\n\tb\n\t c\n\t\td"),
            "a NL IN b NL IN c NL TABS? IN d NL OUT OUT OUT");
  EXPECT_EQ(lex("a\n\tb\n\t  c\n\td"), "a NL IN b NL IN c NL OUT d NL OUT");
}

TEST_F(LineTokensTest, InvalidTextIsPartOfALineUnlessItIsAComment) {
  define("%utf8\n" + std::string(Layout));
  EXPECT_EQ(lex("a\n $\nb"), "a NL IN $ NL OUT b NL");
  EXPECT_EQ(lex("a\n #\xFF\nb"), "a NL #\xFF b NL");
  EXPECT_EQ(lex("a\n /* x"), "a NL /* x");
}

TEST_F(LineTokensTest, ATokenIsImpliedAfterTheListedOnes) {
  define(Implied);
  EXPECT_EQ(lex("a +\n b\n\n(c\n)"), "a + b \";\" ( c \";\" ) \";\"");
  EXPECT_EQ(lex("a;\nb \\\n c # x\n"), "a ; b c \";\"");
  EXPECT_EQ(lex("a /* x */ b /* x\n y */ c", /*Placed=*/true),
            "a@0 b@10 \";\"@11 c@23 \";\"@24");
}

TEST_F(LineTokensTest, AnImpliedTokenComesBeforeTheNewline) {
  define(std::string(Layout) + Implied);
  EXPECT_EQ(lex("a\n (b\n)"), "a \";\" NL IN ( b \";\" ) \";\" NL OUT");
}

TEST_F(LineTokensTest, ALineEndsBeforeTheNextIsTyped) {
  define(Layout);
  EXPECT_EQ(typed("a b\n"), "a b NL");
  EXPECT_EQ(typed("a\n  b # x\r"), "a NL IN b NL");
  EXPECT_EQ(typed("a (\n"), "a (");
  EXPECT_EQ(typed("a \\\n"), "a");
  define(Implied);
  EXPECT_EQ(typed("a \n"), "a \";\"");
  // Here the next line may make the line end part of a token.
  define(std::string(Implied) + R"( %token chain /\n *\./)");
  EXPECT_EQ(typed("a\n"), "a");
  EXPECT_EQ(lex("a\n .b"), "a \n . b \";\"");
}

TEST_F(LineTokensTest, StatesAreEqualOnceTheSameIsOpen) {
  define(std::string(Layout) + Implied);
  EXPECT_EQ(stateAfter("a\n  b\n   c\n  d"), stateAfter("(a)\n\n  # x\n  b"));
  EXPECT_EQ(stateAfter("a\n    b\n  c\nd +"), stateAfter(") +"));
  EXPECT_EQ(stateAfter("a (\n     b ["), stateAfter("( ("));
  EXPECT_NE(stateAfter("a\n  b"), stateAfter("a\n   b"));
}

TEST_F(LineTokensTest, LexingGoesOnFromAnyToken) {
  define(std::string(Layout) + Implied);
  const std::vector<std::string> Pieces = {
      "a",   "a",    "+",  "(", ")",    " ",  "\t", "\n",
      "\n ", "\n  ", "\r", "#", "\\\n", "/*", "*/", "$"};
  Random Rng(1);
  unsigned NumRestarts = 0;
  for (unsigned Round = 0; Round != 2000; ++Round) {
    std::string Text;
    for (unsigned Length = Rng.below(16); Length; --Length)
      Text += Pieces[Rng.below(Pieces.size())];
    SCOPED_TRACE(Text);
    Source Src("", Text);
    SourceLexer Lex(Rules, Src), Again(Rules, Src);
    std::string All = lex(Text, /*Placed=*/true), Seen;
    for (Lexeme L = Lex.next(); L.Kind != EndKind; L = Lex.next()) {
      auto RestFrom = [&](std::size_t At) {
        ++NumRestarts;
        Again.restart({At, Lex.scanner().stateAt(At), {}});
        std::string Rest = Seen + rest(Src, Again, /*Placed=*/true);
        return Rest.substr(0, Rest.find_last_not_of(' ') + 1);
      };
      if (L.Length && L.Kind != InvalidKind) {
        ASSERT_EQ(RestFrom(L.Offset), All);
      }
      Seen += show(Src, L) + "@" + std::to_string(L.Offset) + " ";
      if (L.Length) {
        ASSERT_EQ(RestFrom(rangeOf(L).End), All);
      }
    }
  }
  EXPECT_GT(NumRestarts, 5000U);
}

TEST(Margin, ItsSpellingIsAsWide) {
  for (unsigned Bits = 1; Bits != 1 << 13; ++Bits) {
    std::string Text;
    for (unsigned Rest = Bits; Rest != 1; Rest /= 2)
      Text += Rest % 2 ? '\t' : ' ';
    Margin Written, Spelt;
    Written.extend(Text);
    Spelt.extend(Written.spelling());
    ASSERT_EQ(Spelt, Written) << Text;
  }
  EXPECT_EQ((Margin{18, 4}).spelling(), "\t\t  ");
}

} // namespace
