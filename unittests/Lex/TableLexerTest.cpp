//===- TableLexerTest.cpp - The table-driven lexer ------------------------===//

#include "llgen/Runtime/Detail/Lexer/TableLexer.h"

#include "SlowMatcher.h"
#include "Support/CompileText.h"
#include "gtest/gtest.h"

#include <random>

using namespace llgen;
using namespace llgen::detail;

namespace {

/// Matches up to the next '>'.
std::size_t angleHook(std::uint32_t, std::string_view Rest, std::size_t) {
  return Rest.find('>') + 1;
}

class TableLexerTest : public testing::Test {
protected:
  void define(const std::string &Directives, const std::string &Tokens) {
    Compiled =
        compileText(Directives + "\n%productions S ::= (" + Tokens + ")* ;");
    ASSERT_TRUE(Compiled);
  }

  const LexTables &tables() const { return Compiled->Table.View.Lex; }

  /// Each token's text and a '|', with the message after an invalid one.
  std::string describe(Source &Src) {
    std::unique_ptr<Lexer> Scanner = makeTableLexer(tables(), Src, angleHook);
    std::string Result;
    for (Lexeme L = Scanner->next(); L.Kind != EndKind; L = Scanner->next()) {
      Result += Src.text({L.Offset, L.Offset + L.Length});
      if (L.Kind == InvalidKind)
        Result += " => " + describeInvalid(tables(), Src, L);
      Result += '|';
    }
    return Result;
  }

  /// Also checks that the input lexes alike when it arrives byte by byte.
  std::string lex(const std::string &Text) {
    Source Whole("whole", Text);
    Source Pieces("pieces", [&, At = size_t{0}](std::string &Out) mutable {
      if (At == Text.size())
        return false;
      Out += Text[At++];
      return true;
    });
    std::string Result = describe(Whole);
    EXPECT_EQ(describe(Pieces), Result);
    return Result;
  }

  std::unique_ptr<Compilation> Compiled;
};

TEST_F(TableLexerTest, BacksUpToTheLongestMatch) {
  define(R"(%token n /\d+(\.\d+)?/)", R"(n | ".." | ".")");
  EXPECT_EQ(lex("1..2.5 3."), "1|..|2.5|3|.|");
}

TEST_F(TableLexerTest, AnchorMatchesOnlyAtTheStart) {
  define(R"(%skip /\s+/ /\A#.*/)", R"("#" | identifier)");
  EXPECT_EQ(lex("#a\n#b"), "#|b|");
  EXPECT_EQ(lex("\xEF\xBB\xBF#a\nb"), "b|");
  EXPECT_EQ(lex(" #a"), "#|a|");
}

TEST_F(TableLexerTest, AMistakeIsOneLexeme) {
  define(R"(%token s /"([^"\\\n€]|\\[n"])*"/)", R"(s | "true" | "!=")");
  EXPECT_EQ(
      lex("@“\x01"),
      "@ => stray '@'|“ => stray '“' (U+201C)|\x01 => stray character U+0001|");
  EXPECT_EQ(lex("\xE2\x82true"), "\xE2\x82 => invalid UTF-8 byte 0xE2|true|");
  EXPECT_EQ(
      lex("tru nil !"),
      "tru => invalid token 'tru'|nil => invalid token 'nil'|! => stray '!'|");
  EXPECT_EQ(lex("\"a b\ntrue"), "\"a b => unclosed string|true|");
  EXPECT_EQ(lex("\"a\\"), "\"a\\ => unclosed string|");
  EXPECT_EQ(lex(R"("a\qb"true)"),
            R"("a\qb" => unexpected 'q' in a string|true|)");
  EXPECT_EQ(lex(R"("5€")"), R"("5€" => unexpected '€' (U+20AC) in a string|)");
}

TEST_F(TableLexerTest, NestedCommentsAndHooks) {
  define(R"llg(%nested "(*" "*)" %token tag /</ %hook { return 0; })llg",
         "tag | identifier");
  EXPECT_EQ(lex("(* (*) *) *) x <a b> y"), "x|<a b>|y|");
  EXPECT_EQ(lex("x (* (* *) y"), "x|(* (* *) y => unclosed comment|");
  EXPECT_EQ(lex("x <a b"), "x|<a b => unclosed '<'|");
}

TEST_F(TableLexerTest, OnlyAModeThatCanBeLeftIsUnclosed) {
  define(R"(%modes comment data
            %skip " "
            %skip "/+" %in(main comment) %push(comment)
            %skip "+/" %in(comment) %pop
            %skip "!" %push(data)
            %skip /./ %in(comment data)
            %token "]" %pop)",
         "identifier | ']'");
  EXPECT_EQ(lex("a /+ /+ b +/ +/ ] c"), "a|]|c|");
  EXPECT_EQ(lex("a /+ /+ b +/ c"), "a|/+ /+ b +/ c => unclosed '/+'|");
  EXPECT_EQ(lex("a ! b"), "a|");
}

TEST_F(TableLexerTest, ReadsNoFurtherThanATokenNeeds) {
  define("", R"(integer | ";")");
  unsigned Reads = 0;
  Source Src("keyboard", [&](std::string &Out) {
    Out += ++Reads == 1 ? "1" : "2;";
    return true;
  });
  std::unique_ptr<Lexer> Scanner = makeTableLexer(tables(), Src, nullptr);
  EXPECT_EQ(Scanner->next().Length, 2u);
  EXPECT_EQ(Scanner->next().Offset, 2u);
  EXPECT_EQ(Reads, 2u);
}

// Without its memory of failed scans the lexer takes 2 * 10^10 steps here.
TEST_F(TableLexerTest, BackingUpIsLinear) {
  define("%token long /a+b/", R"(long | "a")");
  Source Src("input", std::string(200000, 'a'));
  EXPECT_EQ(describe(Src).size(), 400000u);
}

TEST_F(TableLexerTest, FailedScansHideNoMatch) {
  define("%token long /(aaa)+b/", R"(long | "a" | "b" | "c")");
  std::mt19937 Random(1);
  std::string Input, Expected;
  for (int Run = 0; Run < 100; ++Run) {
    unsigned Length = 3 + Random() % 200;
    bool IsLong = Random() % 2;
    unsigned Singles = IsLong ? Length % 3 : Length;
    Input += std::string(Length, 'a') + (IsLong ? "b" : "c");
    for (unsigned I = 0; I < Singles; ++I)
      Expected += "a|";
    Expected += std::string(Length - Singles, 'a') + (IsLong ? "b|" : "c|");
  }
  EXPECT_EQ(lex(Input), Expected);
}

TEST_F(TableLexerTest, ContextIsNoPartOfTheMatch) {
  define(R"(%token n /\d+/ /\d+\.(?!\.)/ %token last /z(?![\s\S])/
            %token a /a(?=bcd)/ %token ab /ab/ %token b /b(?=c)|z/)",
         R"(n | last | a | ab | b | ".." | "cd")");
  EXPECT_EQ(lex("1..2 3. 4."), "1|..|2|3.|4.|");
  EXPECT_EQ(lex("abcd"), "ab|cd|");
  EXPECT_EQ(lex("b a"), "b => stray 'b'|a => stray 'a'|");
}

TEST_F(TableLexerTest, ContextNeverCutsACharacter) {
  define(R"(%token t /#[^;]*(?=;)/ /<[^é]/ /<é(?=!)/ /![^é]+(?![^é])/)",
         R"(t | ";" | "<" | "é" | "!")");
  EXPECT_EQ(lex("#€é;#\xE9;#\xE2\x82;"), "#€é|;|#\xE9|;|#\xE2\x82|;|");
  EXPECT_EQ(lex("<é<é!"), "<|é|<é|!|");
  EXPECT_EQ(lex("!aèé"), "!aè|é|");
}

TEST_F(TableLexerTest, ContextTakesLinearTime) {
  define("%token t /a(?=(aa)*b)/ /c+(?=c*d)/ %skip /[a-d]/", "t");
  constexpr std::size_t Run = 20000;
  std::string As(Run, 'a'), Cs(Run, 'c');
  Source Src("input", As + "b" + As + Cs + "d" + Cs);
  SourceLexer Lex(std::make_shared<TokenSource>(tables(), nullptr), Src);
  std::size_t NumTokens = 0;
  while (Lex.next().Kind != EndKind)
    ++NumTokens;
  // Every other `a` of the first run, and the first run of `c` as a whole.
  EXPECT_EQ(NumTokens, Run / 2 + 1);
  EXPECT_LT(Lex.scanner().work(), 300 * Src.text().size());
}

/// A pattern that may have trailing context, on some or all of its paths.
slow::Expression randomRule(std::mt19937 &Random) {
  auto Solid = [&](unsigned Depth) {
    for (;;)
      if (auto E = slow::randomExpression(Random, Depth); !E.MatchesEmpty)
        return E;
  };
  slow::Expression End = slow::ahead(Solid(2), Random() % 2);
  if (Random() % 3 == 0)
    End = slow::choice(Solid(1), End);
  if (Random() % 3 == 0)
    End = slow::choice(
        End, slow::sequence(Solid(1), slow::ahead(Solid(2), Random() % 2)));
  slow::Expression Body = Solid(3);
  return Random() % 4 ? slow::sequence(Body, End) : Body;
}

TEST_F(TableLexerTest, ContextAgreesWithASlowMatcher) {
  std::mt19937 Random(1);
  for (int Trial = 0; Trial < 400; ++Trial) {
    std::vector<slow::Expression> Rules = {
        randomRule(Random), randomRule(Random), slow::oneOf("abc")};
    // The message of an %invalid rule tells which rule has won.
    std::string Text;
    for (size_t I = 0; I != Rules.size(); ++I)
      Text += "%invalid /" + Rules[I].Text + "/ '" + std::to_string(I) + "'\n";
    define(Text, "'x'");
    for (int Round = 0; Round < 20; ++Round) {
      std::string Input, Expected;
      for (unsigned Left = Random() % 8; Left > 0; --Left)
        Input += "abc"[Random() % 3];
      for (std::string Rest = Input; !Rest.empty();) {
        size_t Longest = 0, Winner = 0;
        for (size_t I = 0; I != Rules.size(); ++I)
          if (size_t End = slow::slowMatch(Rules[I], Rest); End > Longest)
            std::tie(Longest, Winner) = std::pair(End, I);
        Expected +=
            Rest.substr(0, Longest) + " => " + std::to_string(Winner) + "|";
        Rest.erase(0, Longest);
      }
      ASSERT_EQ(lex(Input), Expected) << Text;
    }
  }
}

TEST_F(TableLexerTest, SwitchReplacesTheMode) {
  define(R"g(%modes tag value
             %token "<" %push(tag)
             %token ">" %in(tag) %pop
             %token "=" %in(tag) %switch(value)
             %token key /[a-z]/ %in(tag)
             %token word /[a-z]+/ %in(value) %switch(tag)
             %token "!" %switch(value)
             %token "^" %in(tag) %pop %push(value) %push(tag)
             %token text /[a-z]{3}/)g",
         R"("<" | ">" | "=" | key | word | "!" | "^" | text)");
  EXPECT_EQ(lex("<ab=cd>efg"), "<|a|b|=|cd|>|efg|");
  // The lowest mode can be replaced too, and is never popped.
  EXPECT_EQ(lex("!ab>cde"), "!|ab|>|c|d|e|");
  EXPECT_EQ(lex("<^ab>cd"), "<|^|a|b|>|cd|");
}

TEST_F(TableLexerTest, MoreStartsTheNextLexeme) {
  define(R"g(%modes quoted remark
             %more "'" %push(quoted)
             %more /[a-z ]|\\./ %in(quoted)
             %token string "'" %in(quoted) %pop
             %more "{" %push(remark)
             %more /[^}]/ %in(remark)
             %skip "}" %in(remark) %pop
             %more "@"
             %token word /[a-z]+/
             %skip /\s/)g",
         "string | word");
  EXPECT_EQ(lex(R"(a 'b \' c'{ 'x }@@d '')"), R"(a|'b \' c'|@@d|''|)");
  EXPECT_EQ(lex("'a1b' c"), "'a1b' => unexpected '1' in a string|c|");
  EXPECT_EQ(lex("'a\nb"), "'a => unclosed string|b|");
  EXPECT_EQ(lex("a {b\nc"), "a|{b\nc => unclosed '{'|");
}

TEST_F(TableLexerTest, RecursiveRulesCompeteByLength) {
  define(R"g(%fragment list /\(({list}|[^()!])*\)/
             %fragment note /\/\*({note}|[\s\S])*?(\*\/|(?![\s\S]))/
             %token early /\(a\)/
             %token list /{list}/
             %token late /\(.\)!?/
             %token loud /!{list}!/
             %skip /{note}/ " ")g",
         R"g(early | list | late | loud | "()" | "(" | "/")g");
  EXPECT_EQ(lex("((a)(é\xE9))(b)!((c)"), "((a)(é\xE9))|(b)!|(|(c)|");
  EXPECT_EQ(lex("/ /* a /* b */ ( */ ( /* /* */"), "/|(|");
  EXPECT_EQ(lex("!((a)"), "!((a) => unclosed '!(('|");

  auto FirstKind = [&](const char *Text) {
    Source Src("", Text);
    TokenKind Kind = makeTableLexer(tables(), Src, nullptr)->next().Kind;
    return Compiled->Written.Terminals[TerminalId{Kind}].Name;
  };
  EXPECT_EQ(FirstKind("(a)"), "early");
  EXPECT_EQ(FirstKind("(b)"), "list");
  EXPECT_EQ(FirstKind("()"), "()");
}

TEST_F(TableLexerTest, RecursionIsLinearOrStops) {
  define(R"g(%fragment list /\({list}*\)/
             %fragment vague /<({vague}x?|{vague}y?|<)*>/
             %token list /{list}/ /{vague}/)g",
         R"(list | "(")");
  auto Last = [&](const std::string &Text) {
    Source Src("", Text);
    std::string All = describe(Src);
    return All.substr(std::min(All.rfind(" => "), All.size()));
  };
  EXPECT_EQ(Last(std::string(200'000, '(') + std::string(200'000, ')')), "");
  // Each scan of the first reads to the end. The second doubles its paths.
  const char *Limit = " => this token nests in too many ways to be read|";
  EXPECT_EQ(Last(std::string(200'000, '(')), Limit);
  EXPECT_EQ(Last(std::string(100, '<')), Limit);
}

TEST_F(TableLexerTest, RecursionAgreesWithASlowMatcher) {
  using namespace slow;
  std::mt19937 Random(1);
  unsigned NumLong = 0;
  for (int Trial = 0; Trial < 400; ++Trial) {
    Expression Body, Call = fragment("f", Body);
    Body = sequence(oneOf("ab"), randomExpression(Random, 3, &Call));
    Expression Rule = sequence(Call, randomExpression(Random, 1, &Call));
    define("%fragment f /" + Body.Text + "/ %token t /" + Rule.Text + "/", "t");
    for (int Round = 0; Round < 20; ++Round) {
      std::string Input;
      for (unsigned Left = 1 + Random() % 6; Left > 0; --Left)
        Input += "abc"[Random() % 3];
      Source Src("", Input);
      Lexeme First = makeTableLexer(tables(), Src, nullptr)->next();
      size_t Length = First.Kind == InvalidKind ? 0 : First.Length;
      ASSERT_EQ(Length, slowMatch(Rule, Input))
          << Rule.Text << " with f = " << Body.Text << " on " << Input;
      NumLong += tables().hasRecursion() && Length > 3;
    }
  }
  EXPECT_GT(NumLong, 100U);
}

} // namespace
