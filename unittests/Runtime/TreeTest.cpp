//===- TreeTest.cpp - The syntax tree -------------------------------------===//

#include "Support/RandomGrammar.h"
#include "llgen/Repair/Repair.h"
#include "llgen/Runtime/DiagnosticPrinter.h"

#include "gtest/gtest.h"

using namespace llgen;

namespace {

/// A parse, with the source that its tree refers to.
struct ParsedText {
  ParsedText(const Compilation &C, std::string Text,
             RepairMethod Method = RepairMethod::LeastCost)
      : Src("input", std::move(Text)) {
    ParseOptions Options;
    Options.BuildTree = Options.KeepLog = true;
    Options.Repair = Method;
    detail::Semantics NoActions;
    Result = detail::parse({&C.Table.View}, 0, Src, NoActions, Options);
    Root = Result.Syntax.root();
  }

  Source Src;
  ParseResult Result;
  Node Root;
};

const Compilation &calls() {
  static std::unique_ptr<Compilation> C = compileText(R"llg(
    %left "+"
    %productions
    Expr ::= left=Expr "+" right=Expr
           | callee=identifier "(" argument=Expr ** "," ")" Flags
           | variable=identifier ;
    Flags ::= "!"* ;)llg");
  return *C;
}

std::string texts(NodeRange Nodes) {
  std::string Out;
  for (Node N : Nodes)
    Out += "<" + std::string(N.text()) + ">";
  return Out;
}

/// The rules, labels and tokens of the repaired sentence.
std::string shape(Node Root) {
  std::string Out;
  Root.walk(
      [&](Node N) {
        if (!N.isDeleted())
          Out += std::string(N.label()) + "=" + std::string(N.name()) + "(";
        return !N.isDeleted();
      },
      [&](Node) { Out += ")"; });
  return Out;
}

TEST(Tree, LabelsSurviveFactoringAndLeftRecursion) {
  ParsedText P(calls(), " a + f(b, c) + d ");
  Node Call = P.Root.child("left").child("right");
  EXPECT_EQ(P.Root.text(), "a + f(b, c) + d");
  EXPECT_EQ(P.Root.child("right").child("variable").text(), "d");
  EXPECT_EQ(Call.child("callee").text(), "f");
  EXPECT_EQ(texts(Call.children("argument")), "<b><c>");
  EXPECT_EQ(Call.alternative(), 1U);
  EXPECT_EQ(Call.leadingTrivia(), " ");
  EXPECT_EQ(Call.parent().parent(), P.Root);
  EXPECT_FALSE(P.Root.parent());
}

TEST(Tree, TakesEnums) {
  enum RuleCode : std::uint32_t { Expr, Flags };
  enum LabelCode : std::uint32_t { Left, Right, Callee, Argument };
  ParsedText P(calls(), "f(a, b)");
  EXPECT_TRUE(P.Root.isRule(Expr));
  EXPECT_FALSE(P.Root.isRule(Flags));
  EXPECT_FALSE(P.Root.child(0).isRule(Expr));
  EXPECT_TRUE(P.Root.child(0).hasLabel(Callee));
  EXPECT_EQ(P.Root.children(Argument).size(), 2U);
  EXPECT_FALSE(P.Root.child(Left));
}

TEST(Tree, AnEmptyRuleStandsAfterTheLeafBeforeIt) {
  ParsedText P(calls(), "f()  ");
  Node Flags = P.Root.child(3);
  EXPECT_EQ(Flags.name(), "Flags");
  EXPECT_TRUE(Flags.children().empty());
  EXPECT_EQ(Flags.range().Begin, 3U);
  EXPECT_EQ(Flags.range().End, 3U);
}

TEST(Tree, NullNodesHaveNoChildren) {
  ParsedText P(calls(), "+", RepairMethod::None);
  EXPECT_TRUE(P.Result.Syntax.empty());
  EXPECT_NE(P.Result.Syntax.verify(), "");
  EXPECT_FALSE(P.Root.child("left").child(0).isRule());
  EXPECT_TRUE(P.Root.subtree().empty());
  EXPECT_FALSE(P.Root.isRepaired());
  EXPECT_EQ(shape(P.Root), "");
}

TEST(Tree, ChildrenMatchTheGrammarAfterErrors) {
  ParsedText P(calls(), "@ f(a");
  EXPECT_EQ(texts(P.Root.children()), "<f><(><a><)><>");
  EXPECT_EQ(texts(P.Root.allChildren()), "<@><f><(><a><)><><>");
  EXPECT_TRUE(P.Root.allChildren().front().isDeleted());
  EXPECT_TRUE(P.Root.child(3).token().isInserted());
}

TEST(Tree, WalkSkipsWhatEnterRefusesAndStaysInItsSubtree) {
  ParsedText P(calls(), "f(a) + b + c");
  std::string Seen;
  P.Root.child("left").walk(
      [&](Node N) {
        Seen += "[" + std::string(N.text());
        return N.isRule() && !N.child("callee");
      },
      [&](Node) { Seen += "]"; });
  EXPECT_EQ(Seen, "[f(a) + b[f(a)[+[b[b]]");
}

TEST(Tree, VerifierFindsAFlawedLog) {
  ParsedText P(calls(), "a + b");
  detail::Log Overlapping;
  for (std::uint32_t Event : P.Result.Record->Events)
    Overlapping.Events.push_back(Event);
  for (Lexeme L : P.Result.Record->Tokens)
    Overlapping.Tokens.push(L);
  Overlapping.Tokens[0].Length = 3;
  EXPECT_EQ(Tree(calls().Table.View, P.Src, Overlapping).verify(),
            "node 3: it overlaps the leaf before it");
  Source Shorter("input", "a +");
  EXPECT_EQ(Tree(calls().Table.View, Shorter, *P.Result.Record).verify(),
            "node 5: its range is not in the source");
}

TEST(Tree, HoldsTokensOfAnyLength) {
  for (std::size_t Length : {1, 255, 256, 70000}) {
    std::string Name(Length, 'n');
    ParsedText P(calls(), "a + " + Name + "(b)");
    EXPECT_EQ(P.Root.child("right").child("callee").text(), Name);
  }
}

TEST(Tree, FindsRangesAcrossManyRules) {
  auto C = compileText(R"llg(%productions
    S ::= S "a" Empty | "b" T ;
    T ::= "c" T Empty | %empty ;
    Empty ::= ;)llg");
  for (std::uint32_t N = 0; N != 100; ++N) {
    ParsedText P(*C, " b" + std::string(N, 'c') + std::string(N, 'a') + " ");
    Node At = P.Root;
    for (std::uint32_t End = 2 + 2 * N; End != 2 + N; --End, At = At.child(0)) {
      ASSERT_EQ(At.range().Begin, 1U);
      ASSERT_EQ(At.range().End, End);
    }
    for (std::uint32_t Begin = 2; (At = At.child(1)); ++Begin) {
      ASSERT_EQ(At.range().Begin, Begin);
      ASSERT_EQ(At.range().End, 2 + N);
    }
  }
}

TEST(Tree, ARepairOfAGapCountsForTheTokenAfterIt) {
  auto C = compileText(R"llg(%productions
    File ::= Line* ;
    Line ::= identifier "=" integer %newline ;)llg");
  ParsedText P(*C, "a = 1 b = 2\nc = 3\n", RepairMethod::Ranked);
  ASSERT_EQ(applyFixes(P.Src, P.Result.Diagnostics), "a = 1\nb = 2\nc = 3\n");
  EXPECT_TRUE(P.Root.isRepaired());
  EXPECT_FALSE(P.Root.child(0).isRepaired());
  EXPECT_TRUE(P.Root.child(1).child(0).isRepaired());
  EXPECT_FALSE(P.Root.child(2).isRepaired());
}

/// Each piece as `name<text>`.
std::string pieces(Node N) {
  std::string Out;
  for (const TriviaPiece &Piece : N.trivia())
    Out += std::string(Piece.Name) + "<" + std::string(Piece.Text) + ">";
  return Out;
}

TEST(Trivia, ComesInNamedPieces) {
  auto C = compileText(R"llg(
    %skip doc /\/\/\/.*/
    %skip /\s+/ /\/\/.*/
    %nested block "/*" "*/"
    %productions
    File ::= Item* ;
    Item ::= Flags "fn" identifier ;
    Flags ::= "pub"? ;)llg");
  ParsedText P(*C, "\xEF\xBB\xBF/// a\n// b\nfn f/*/**/*/fn g /// c");
  EXPECT_EQ(pieces(P.Root.child(0)), "<\xEF\xBB\xBF>doc</// a><\n><// b><\n>");
  EXPECT_EQ(pieces(P.Root.child(0).child(0)), "");
  EXPECT_EQ(pieces(P.Root.child(1)), "block</*/**/*/>");
  EXPECT_EQ(pieces(P.Root.child(1).child(2)), "< >");
  EXPECT_EQ(P.Root.trivia()[1].Where.Begin, 3U);
  EXPECT_EQ(P.Root.trivia()[1].Where.End, 8U);
  EXPECT_EQ(pieces(Node()), "");
}

TEST(Trivia, StaysWithTheTokenThatIsWritten) {
  auto C = compileText(R"llg(
    %layout newline indent dedent
    %skip doc /#.*/
    %skip /\s/
    %productions
    File ::= Item* ;
    Item ::= "def" identifier newline [ indent Item+ dedent ] ;)llg");
  ParsedText Valid(*C, "def a\n def b\n#c\ndef c\n");
  EXPECT_EQ(pieces(Valid.Root.child(1)), "<\n>doc<#c><\n>");
  ParsedText Broken(*C, "#a\na\n", RepairMethod::FMQ);
  ASSERT_TRUE(Broken.Root.child(0).child(0).isInserted());
  EXPECT_EQ(pieces(Broken.Root.child(0)), "doc<#a><\n>");
}

TEST(Trivia, FollowsTheModesOfTheRepairedText) {
  auto C = compileText(R"llg(
    %modes inside
    %token open "[" %push(inside)
    %token close "]" %in(inside) %pop
    %token word /[a-z]/
    %token digit /[0-9]/ %in(inside)
    %skip outer /#[a-z]/
    %skip inner /#[a-z]/ %in(inside)
    %productions
    S ::= ( open digit close | word )* ;)llg");
  ASSERT_TRUE(C);
  ParsedText Valid(*C, "#a[#b1]#cx");
  EXPECT_EQ(pieces(Valid.Root.child(0)), "outer<#a>");
  EXPECT_EQ(pieces(Valid.Root.child(1)), "inner<#b>");
  EXPECT_EQ(pieces(Valid.Root.child(3)), "outer<#c>");
  ParsedText Broken(*C, "[1x#cy", RepairMethod::Ranked);
  ASSERT_TRUE(Broken.Root.child(2).isInserted());
  EXPECT_EQ(pieces(Broken.Root.child(4)), "outer<#c>");
}

/// Every lexer rule gets a name, so that a piece with none is one that the
/// second lexing has failed to match.
TEST(Trivia, IsWhatTheLexerSkipped) {
  Random Rng(2);
  GrammarShape Shape = GrammarShape::everything();
  Shape.ContextualOdds = 3;
  unsigned NumPieces = 0;
  for (int Round = 0; Round < 60; ++Round) {
    RandomGrammar G = randomCleanGrammar(Rng, Shape);
    TableSet &Table = G.Compiled->Table;
    Table.View.Lex.RuleSkipNames = Table.packStrings(
        std::vector<std::string>(Table.View.Lex.numRules(), "named"));
    const Grammar &Written = G.Compiled->Written;
    Sentence Tokens = randomSentence(Written, Rng).value_or(Sentence());
    ParsedText P(*G.Compiled,
                 textOf(*G.Compiled, damage(Written, Rng, Tokens)));
    ParsedText Fixed(*G.Compiled, applyFixes(P.Src, P.Result.Diagnostics));
    SCOPED_TRACE(G.Text + "\n" + std::string(P.Src.text()));
    for (const ParsedText *Each : {&P, &Fixed}) {
      std::string Joined;
      for (Node Leaf : Each->Root.leaves()) {
        for (const TriviaPiece &Piece : Leaf.trivia()) {
          Joined += Piece.Text;
          ++NumPieces;
          ASSERT_TRUE(Piece.Name == "named" || Each->Root.isRepaired());
        }
        Joined += Each->Src.text(Leaf.range());
      }
      ASSERT_TRUE(!Each->Root || Joined == Each->Src.text());
    }
  }
  EXPECT_GT(NumPieces, 100U);
}

void checkRepairedTree(const Compilation &C, const std::string &Text,
                       RepairMethod Method) {
  ParsedText P(C, Text, Method);
  ASSERT_EQ(P.Result.Syntax.verify(), "");
  std::string Joined;
  for (Node Leaf : P.Root.leaves())
    (Joined += Leaf.leadingTrivia()) += Leaf.isInserted() ? "" : Leaf.text();
  EXPECT_EQ(Joined, Text);
  for (Node N : P.Root.subtree())
    EXPECT_EQ(N.isRepaired(), llvm::any_of(N.leaves(), [](Node Leaf) {
                return Leaf.isInserted() || Leaf.isDeleted();
              }));
  ParsedText Fixed(C, applyFixes(P.Src, P.Result.Diagnostics));
  EXPECT_EQ(Fixed.Result.Status, ParseStatus::Valid);
  EXPECT_EQ(shape(P.Root), shape(Fixed.Root));
}

TEST(Tree, IsLosslessAndThatOfTheFixedText) {
  Random Rng(1);
  for (int Round = 0; Round < 100; ++Round) {
    RandomGrammar G = randomCleanGrammar(Rng);
    const Grammar &Written = G.Compiled->Written;
    Sentence Tokens = randomSentence(Written, Rng).value_or(Sentence());
    for (RepairMethod Method :
         {RepairMethod::Panic, RepairMethod::FMQ, RepairMethod::LeastCost,
          RepairMethod::BurkeFisher, RepairMethod::Ranked}) {
      Tokens = damage(Written, Rng, Tokens);
      std::string Text = textOf(*G.Compiled, Tokens);
      if (Rng.oneIn(3))
        Text.insert(Rng.below(Text.size() + 1), "@");
      SCOPED_TRACE(G.Text + "\n" + Text);
      checkRepairedTree(*G.Compiled, Text, Method);
      ASSERT_FALSE(HasFailure());
    }
  }
}

} // namespace
