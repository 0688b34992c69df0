//===- FrontendTest.cpp - Reading grammar files ---------------------------===//

#include "llgen/Frontend/Frontend.h"
#include "CppText.h"

#include "gtest/gtest.h"

#include <random>

using namespace llgen;
using Strings = std::vector<std::string>;

static Grammar readValid(const std::string &Text,
                         const std::string &Path = "test.llg") {
  Source Src(Path, Text);
  Reporter Report;
  std::optional<Grammar> G = readGrammar(Src, Report);
  for (const Diagnostic &D : Report.Diagnostics)
    ADD_FAILURE() << D.Where.Begin << ": " << D.Message;
  return std::move(G).value();
}

static Strings codesOf(const std::string &Text) {
  Source Src("test.llg", Text);
  Reporter Report;
  bool IsValid = readGrammar(Src, Report).has_value();
  EXPECT_EQ(IsValid, !Report.hasErrors());
  Strings Codes;
  for (const Diagnostic &D : Report.Diagnostics)
    Codes.push_back(D.Code);
  return Codes;
}

static Strings terminalsOf(const Grammar &G) {
  Strings Result;
  for (const Terminal &T : G.Terminals)
    Result.push_back(T.spelling());
  return Result;
}

static Strings patternsOf(const Grammar &G) {
  Strings Result;
  for (const LexRule &Rule : G.LexRules)
    Result.push_back(Rule.Pattern.Text);
  return Result;
}

TEST(CppText, BracesInLiteralsAndCommentsDoNotCount) {
  for (std::string Block :
       {"{}", "{ { } { { } } }", R"({ "}" "\"}" "\\" })", R"({ '}' '\'' '"' })",
        "{ // }\n}", "{ /* } */ }", "{ /*/ } */ }", "{ 1'000; '}'; }",
        "{ 0xF'F + u8'}' }", "{ R\"(\n}\\)\" }", "{ u8R\"x(})\"})x\" }",
        "{ FOOR\"(\" }", "{\n#error don't\n}", "{ \"a\\\r\n}\" }"}) {
    EXPECT_EQ(syntax::bracedLength(Block + " }"), Block.size()) << Block;
    for (std::size_t Cut = 1; Cut < Block.size(); ++Cut)
      EXPECT_EQ(syntax::bracedLength(Block.substr(0, Cut)), 0u) << Block;
  }
}

TEST(CppText, AnglesNestButOperatorsDoNot) {
  for (std::string Text : {"<>", "<map<int, vector<int>>>", "<$p->x>",
                           "<($a > 1), f($b < 2)>", "<$a >= 1 << 2>", "<'>'>"})
    EXPECT_EQ(syntax::angledLength(Text + " >"), Text.size()) << Text;
  EXPECT_EQ(syntax::angledLength("<vector<int>"), 0u);
}

TEST(Frontend, NameDefaultsToTheStem) {
  const std::string Rules = "%productions S ::= ;";
  EXPECT_EQ(readValid(Rules, "a/b/calc.llg").Name, "calc");
  EXPECT_EQ(readValid(Rules, "2nd-try.llg").Name, "_2nd_try");
  EXPECT_EQ(readValid(Rules, "<stdin>").Name, "grammar");
  EXPECT_EQ(readValid("%grammar g " + Rules).Name, "g");
}

TEST(Frontend, StartDefaultsToTheFirstNonterminal) {
  const std::string Rules = "%productions A ::= ; B ::= A ;";
  const RuleId A{0}, B{1};
  EXPECT_EQ(readValid(Rules).Starts, std::vector{A});
  EXPECT_EQ(readValid("%nonterminals B A ;" + Rules).Starts, std::vector{B});
  EXPECT_EQ(readValid("%start B A" + Rules).Starts, (std::vector{B, A}));
}

TEST(Frontend, PredefinedTokensExistWhenUsedAndComeLast) {
  Grammar G = readValid("%terminals identifier integer ; %token t /t/ %skip ' '"
                        "%productions S ::= integer t ;");
  EXPECT_EQ(terminalsOf(G), (Strings{"$", "t", "integer"}));
  EXPECT_EQ(patternsOf(G), (Strings{"t", " ", "[0-9]+"}));

  G = readValid("%token integer /1/ %skip ' ' %productions S ::= integer ;");
  EXPECT_EQ(patternsOf(G), (Strings{"1", " "}));
}

TEST(Frontend, LiteralsAreTheirBytes) {
  Grammar G = readValid(R"(%productions
      S ::= "a" 'a' "\x61" '"' "\u{e9}" "\xFF\0" '\t\\' ;)");
  EXPECT_EQ(terminalsOf(G), (Strings{"$", "\"a\"", R"("\"")", "\"\xC3\xA9\"",
                                     R"("\xFF\x00")", R"("\t\\")"}));
}

TEST(Frontend, LiteralStandsForTheTokenThatItAloneSpells) {
  Grammar G = readValid("%token plus '+' %left '+' %productions S ::= '+' ;");
  EXPECT_EQ(terminalsOf(G), (Strings{"$", "plus"}));
  EXPECT_TRUE(G.Terminals.back().Prec);
}

TEST(Frontend, LexerOptions) {
  Grammar G = readValid(R"(%modes m %caseless %skip /[/]/i %in(m main)
      %token "[" "(." %push(m) %token "[" "<:" %token "[" %in(m) %pop
      %productions S ::= "[" ;)");
  ASSERT_EQ(patternsOf(G), (Strings{"[/]", "[", "(.", "<:", "["}));
  EXPECT_EQ(G.LexRules[0].Modes, (std::vector{0u, 1u}));
  ASSERT_EQ(G.LexRules[2].ModeSteps.size(), 1u);
  EXPECT_EQ(G.LexRules[2].ModeSteps[0].Mode, 1u);
  ASSERT_EQ(G.LexRules[4].ModeSteps.size(), 1u);
  EXPECT_EQ(G.LexRules[4].ModeSteps[0].What, ModeStep::Kind::Pop);
  for (const LexRule &Rule : G.LexRules)
    EXPECT_TRUE(Rule.IsCaseless);
}

TEST(Frontend, DirectiveWordsAreNotReserved) {
  Grammar G = readValid("%terminals insert delete ; "
                        "%cost insert delete insert 2 DELETE 3 "
                        "%productions S ::= insert delete=delete ;");
  ASSERT_EQ(terminalsOf(G), (Strings{"$", "insert", "delete"}));
  for (const Terminal &T : llvm::drop_begin(G.Terminals)) {
    EXPECT_EQ(T.InsertCost, 2u);
    EXPECT_EQ(T.DeleteCost, 3u);
  }
}

TEST(Frontend, RepetitionMakesGroups) {
  Grammar G = readValid("%productions S ::= x='a'* ('a' | 'b')+ ['a'] "
                        "S ** ',' | %empty ; T ::= ;");
  const std::vector<Element> &E = G.Rules.front().Alternatives[0].Elements;
  ASSERT_EQ(E.size(), 4u);
  EXPECT_EQ(E[0].Times, Element::Repeat::Star);
  EXPECT_EQ(E[0].Alternatives.at(0).Elements.at(0).Label, 0u);
  EXPECT_EQ(E[1].Times, Element::Repeat::Plus);
  EXPECT_EQ(E[1].Alternatives.size(), 2u);
  EXPECT_EQ(E[2].Times, Element::Repeat::Optional);
  EXPECT_EQ(G.Terminals[E[3].Separator.value()].Name, ",");
  EXPECT_EQ(G.Rules.back().FirstAlternative, 2u);
}

TEST(Frontend, ParametersSplitAtOuterCommas) {
  Grammar G = readValid("%productions S ::= T<f(1, 2), g<a, b>()> ;"
                        "T<std::pair<int, int> p, const char *s> ::= ;");
  const std::vector<Parameter> &P = G.Rules.back().Parameters;
  ASSERT_EQ(P.size(), 2u);
  EXPECT_EQ((Strings{P[0].Type, P[0].Name, P[1].Type, P[1].Name}),
            (Strings{"std::pair<int, int>", "p", "const char *", "s"}));
}

TEST(Frontend, SnippetsLocateTheirText) {
  const std::string Text = "\xEF\xBB\xBF%token t /a+/i %type <int> S\r\n"
                           "%productions S ::= t { f(); } ;";
  Grammar G = readValid(Text);
  for (const Snippet &S :
       {G.LexRules[0].Pattern, G.Rules.front().Type.value(), G.Actions.at(0)})
    EXPECT_EQ(Text.substr(S.Where.Begin, S.Where.End - S.Where.Begin), S.Text);
}

TEST(Frontend, TokensOfABrokenGrammarAreStillChecked) {
  Source Src("test.llg", "%token t /(/ %productions S ::= t U ;");
  Reporter Report;
  EXPECT_FALSE(readGrammar(Src, Report, [](const Grammar &G, Reporter &R) {
    R.error("bad-pattern", G.LexRules.at(0).Pattern.Where, "unclosed '('");
  }));
  ASSERT_EQ(Report.Diagnostics.size(), 2u);
  EXPECT_EQ(Report.Diagnostics[0].Code, "bad-pattern");
  EXPECT_EQ(Report.Diagnostics[1].Code, "undefined-symbol");
}

TEST(Frontend, NestingLimit) {
  auto Nested = [](std::size_t Depth) {
    return "%productions S ::= " + std::string(Depth, '(') + "'a'" +
           std::string(Depth, ')') + ";";
  };
  EXPECT_EQ(codesOf(Nested(256)), Strings{});
  EXPECT_EQ(codesOf(Nested(257)), Strings{"nesting-limit"});
  EXPECT_EQ(codesOf(Nested(30000)), Strings{"nesting-limit"});
}

TEST(Frontend, DamagedGrammarsGetLocatedErrors) {
  const std::string Whole = R"llg(%grammar g %modes m %fragment f /x/
    %token a /{f}/i "b" %in(m) %push(m) %hook {} %token c : a %if {}
    %soft a "k" %skip " " %nested "(*" "*)" %invalid /!/ "no" %left "k" P
    %type <int> S %cost a insert 1 %value a "x" %change a -> | -> c %expect 1
    %productions S ::= %peek(a (c | T)) %if {} x=T<1> ++ "k" %prec P | %empty ;
    T<int n> ::= [ a | ( c )* ] %now {} %commit {} error ; %end)llg";
  ASSERT_EQ(codesOf(Whole), Strings{});
  std::mt19937 Random(1);
  for (int Round = 0; Round < 200; ++Round) {
    std::string Text = Whole;
    std::string Piece = Whole.substr(Random() % Whole.size(), Random() % 8);
    std::size_t At = Random() % Text.size();
    Text.replace(At, Random() % 8, Piece);
    SCOPED_TRACE(Text);
    Source Src("test.llg", Text);
    Reporter Report;
    bool IsValid = readGrammar(Src, Report).has_value();
    EXPECT_EQ(IsValid, !Report.hasErrors());
    for (const Diagnostic &D : Report.Diagnostics) {
      EXPECT_LE(D.Where.Begin, D.Where.End);
      EXPECT_LE(D.Where.End, Text.size());
    }
  }
}
