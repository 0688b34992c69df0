//===- LowerTest.cpp - Trees follow the rules as written ------------------===//

#include "ParseText.h"
#include "Support/RandomGrammar.h"

#include "gtest/gtest.h"

#include <set>

using namespace llgen;

namespace {

using Codes = std::vector<std::string>;

class Lower : public testing::Test {
protected:
  /// Compiles \p Text and returns the codes of its diagnostics.
  Codes load(std::string Text) {
    Reporter Report;
    C = compileText(std::move(Text), {}, &Report);
    Codes Result;
    for (const Diagnostic &D : Report.Diagnostics)
      Result.push_back(D.Code);
    return Result;
  }

  std::string tree(std::string Input) {
    return C ? bracket(*C, std::move(Input)) : "no parser";
  }

  std::unique_ptr<Compilation> C;
};

TEST_F(Lower, LeftRecursionNeedsNoPrecedence) {
  EXPECT_EQ(
      load(
          "%productions E ::= l=E '-' r=T | T; T ::= T '*' integer | integer;"),
      Codes());
  EXPECT_EQ(tree("1-2*3*4-5"), "[l:[l:1-r:[[2*3]*4]]-r:5]");
}

TEST_F(Lower, LeftRecursionInAGroupOrFromNothing) {
  EXPECT_EQ(load("%productions L ::= [L ','] integer;"), Codes());
  EXPECT_EQ(tree("1,2,3"), "[[1,2],3]");
  EXPECT_EQ(load("%productions L ::= L 'x' | %empty;"), Codes());
  EXPECT_EQ(tree("xx"), "[[x]x]");
}

TEST_F(Lower, AnOperatorWithoutPrecedenceIsOneConflictAndShifts) {
  EXPECT_EQ(load("%productions E ::= E '+' E | integer;").size(), 1U);
  EXPECT_EQ(tree("1+2+3"), "[1+[2+3]]");
  EXPECT_EQ(load("%left '+' %left '*' %left '^' %productions "
                 "E ::= E '+' E | E '*' E | E '^' E | E '!' | integer;")
                .size(),
            1U);
  EXPECT_EQ(tree("1*2!"), "[1*[2!]]");
}

TEST_F(Lower, EachOperatorOfAGroupHasItsOwnLevel) {
  EXPECT_EQ(load("%right '!' %left '+' %left '*' %right '~' %productions "
                 "E ::= E (o='+' | o='*') E | ('!' | '~') E | integer;"),
            Codes());
  EXPECT_EQ(tree("1*2+3*4"), "[[1o:*2]o:+[3o:*4]]");
  EXPECT_EQ(tree("!~1+2"), "[![[~1]o:+2]]");
}

TEST_F(Lower, AnOperatorMayBeARule) {
  EXPECT_EQ(
      load("%right '=' %left '+' %productions "
           "E ::= E Op E %prec '=' | E '+' E | integer; Op ::= '=' | '+=';"),
      Codes());
  EXPECT_EQ(tree("1+2+=3=4+5"), "[[1+2]+=[3=[4+5]]]");
}

TEST_F(Lower, ARuleOfOperatorsIsComparedTokenByToken) {
  EXPECT_EQ(load("%left '<' %left '+' %left '*' %productions "
                 "E ::= E Op | E '+' E | integer; Op ::= '<' | '*';"),
            Codes());
  EXPECT_EQ(tree("1+2*"), "[1+[2*]]");
  EXPECT_EQ(tree("1+2<"), "[[1+2]<]");
}

TEST_F(Lower, Juxtaposition) {
  EXPECT_EQ(load("%left '+' %left APPLY %productions "
                 "E ::= E E %prec APPLY | E '+' E | '0' | '(' E ')';"),
            Codes());
  EXPECT_EQ(tree("00(0)+00"), "[[[00][(0)]]+[00]]");
}

TEST_F(Lower, OperatorsAreFactored) {
  EXPECT_EQ(load("%left 'is' %left '+' %productions "
                 "E ::= E 'is' E | E 'is' 'not' E | E '+' E | integer;"),
            Codes());
  EXPECT_EQ(tree("1 is not 2+3 is 4"), "[[1isnot[2+3]]is4]");
}

TEST_F(Lower, AConditionalExpressionInEitherSpelling) {
  for (std::string If : {"'if' E 'then' E | 'if' E 'then' E 'else' E",
                         "'if' E 'then' E ['else' E]"}) {
    EXPECT_EQ(load("%left ';' %nonassoc 'then' %nonassoc 'else' %left '+' "
                   "%productions E ::= E ';' E | E '+' E | integer | " +
                   If + ";"),
              Codes());
    EXPECT_EQ(tree("if 1 then 2+3; 4"), "[[if1then[2+3]];4]");
    EXPECT_EQ(tree("if 1 then if 2 then 3 else 4+5; 6"),
              "[[if1then[if2then3else[4+5]]];6]");
  }
}

TEST_F(Lower, PrecedenceDoesNotCutAnOperandThatNoOperatorCanFollow) {
  EXPECT_EQ(load("%left '&' %left '=' %productions S ::= 'x' '=' E;"
                 "E ::= E '&' E | E '=' E | integer;"),
            Codes());
  EXPECT_EQ(tree("x=1&2"), "[x=[1&2]]");
}

TEST_F(Lower, PrecedenceDoesNotHideAnOperatorThatFollowsTheRule) {
  EXPECT_EQ(load("%left '+' %productions S ::= E ['+' 'x'];"
                 "E ::= E '+' E | integer;")
                .size(),
            1U);
}

TEST_F(Lower, LabelsSurviveFactoring) {
  EXPECT_EQ(load("%productions S ::= a=N '=' b=N 'x' | c=N d='=' N 'y' | N;"
                 "N ::= integer;"),
            Codes());
  EXPECT_EQ(tree("1=2x"), "[a:1=b:2x]");
  EXPECT_EQ(tree("1=2y"), "[c:1d:=2y]");
  EXPECT_EQ(tree("1"), "1");
}

TEST_F(Lower, EqualGroupsAreFactored) {
  EXPECT_EQ(
      load("%productions S ::= n=integer ++ ',' 'x' | n=integer ++ ',' 'y';"),
      Codes());
  EXPECT_EQ(tree("1,2y"), "[n:1,n:2y]");
}

TEST_F(Lower, AGuardDecidesWhetherAListGoesOn) {
  EXPECT_EQ(load("%productions S ::= (%peek('a' 'b') 'a' 'b')+ 'a' 'c';"),
            Codes());
  EXPECT_EQ(tree("ababac"), "[ababac]");
  EXPECT_EQ(tree("ac"), "error");
}

TEST_F(Lower, NestedListsStaySmall) {
  constexpr unsigned Depth = 30;
  std::string Body = "'x'";
  for (unsigned I = 0; I != Depth; ++I)
    Body = "('(' " + Body + " ')' | 'y')" + (I % 2 ? "+" : " ++ ','");
  ASSERT_EQ(load("%productions S ::= " + Body + ";"), Codes());
  EXPECT_LE(C->Lowered.Productions.size(), 1 + 5 * Depth);
}

/// The same under `%lookahead auto`.
class LowerAuto : public Lower {
protected:
  /// Returns whether \p Text compiles.
  bool accept(const std::string &Text) {
    load("%lookahead auto " + Text);
    return C != nullptr;
  }
  Codes refuse(const std::string &Text) {
    return load("%lookahead auto " + Text);
  }
  bool forks() const { return C->Table.View.HasForks; }
};

TEST_F(LowerAuto, ACycleMayBeEnteredAtEachRule) {
  ASSERT_TRUE(accept("%productions S ::= 'set' Field | 'do' Call | 'get' P;"
                     "P ::= integer | Field | Call;"
                     "Field ::= o=P '.' identifier;"
                     "Call ::= f=P '.' identifier '(' ')' | P '(' ')';"));
  EXPECT_EQ(tree("set 1.a().b"), "[set[o:[f:1.a()].b]]");
  EXPECT_EQ(tree("do 1.a.b()"), "[do[f:[o:1.a].b()]]");
  EXPECT_EQ(tree("set 1.a()"), "error");
  EXPECT_EQ(tree("do 1.a"), "error");
}

TEST_F(LowerAuto, ACycleThatOneTokenDecidesDoesNotFork) {
  ASSERT_TRUE(accept("%productions S ::= 'set' Field | 'do' Call | 'get' P;"
                     "P ::= integer | Field | Call;"
                     "Field ::= P '.' identifier | 'super' '.' identifier;"
                     "Call ::= P '.' 'new' | 'super' '.' 'new' | P '(' ')';"));
  EXPECT_FALSE(forks());
  EXPECT_EQ(tree("get super.new.a()"), "[get[[[super.new].a]()]]");
}

TEST_F(LowerAuto, ARuleThatIsOnlyALeftOperandAddsNoFork) {
  ASSERT_TRUE(
      accept("%productions S ::= Field ';'; P ::= integer | Field | Call;"
             "Field ::= P '.' identifier; Call ::= P '(' ')';"));
  EXPECT_FALSE(forks());
  EXPECT_EQ(tree("1.a().b;"), "[[[[1.a]()].b];]");
}

TEST_F(LowerAuto, RecursionGoesThroughOptionsAndLoops) {
  ASSERT_TRUE(accept("%productions P ::= integer | N; N ::= [P '.'] 'new';"));
  EXPECT_EQ(tree("new.new"), "[new.new]");
  EXPECT_EQ(tree("1.new.new"), "[[1.new].new]");
  ASSERT_TRUE(accept("%productions P ::= integer | L; L ::= P ++ ',' '!';"));
  EXPECT_EQ(tree("1!,2,3!"), "[[1!],2,3!]");
}

TEST_F(LowerAuto, HiddenRecursionAndCyclesAreErrors) {
  EXPECT_EQ(refuse("%productions A ::= 'x'? B | 'a'; B ::= A 'b';"),
            Codes{"left-recursion"});
  EXPECT_EQ(refuse("%productions A ::= (%not('x') B) 'x' | 'a'; B ::= A 'b';"),
            Codes{"left-recursion"});
  EXPECT_EQ(refuse("%productions A ::= B | 'a'; B ::= A | 'b';"),
            Codes{"empty-loop"});
  EXPECT_EQ(refuse("%productions A ::= B<1> | 'a'; B<int n> ::= A 'b';"),
            Codes{"left-operand-arguments"});
}

TEST_F(LowerAuto, ALongCycleWithOneEntryStaysSmall) {
  constexpr unsigned Length = 2000;
  std::string Rules = "%productions ";
  for (unsigned I = 0; I != Length; ++I)
    Rules += "R" + std::to_string(I) + " ::= R" + std::to_string(I) +
             " 'a' | R" + std::to_string((I + 1) % Length) + " 'b' | 'c';";
  Source Src("test.llg", "%lookahead auto " + Rules);
  SourceSet Files(Src);
  EXPECT_LE(compileSetsOnly(Files, {})->Lowered.Productions.size(),
            12 * Length);
}

TEST_F(LowerAuto, AnOperatorHasTheLevelOfItsAlternative) {
  ASSERT_TRUE(accept("%left '>' %left SHIFT %left '+' %productions "
                     "E ::= E '>' E | E '>' '>' E %prec SHIFT | E '+' E"
                     "    | integer;"));
  EXPECT_EQ(tree("1>2>>3+4>5"), "[[1>[2>>[3+4]]]>5]");
  EXPECT_EQ(tree("1>>2>3"), "[[1>>2]>3]");
  ASSERT_TRUE(
      accept("%right 'not' %left 'and' %left 'like' %productions "
             "E ::= E 'and' E | E 'not' 'like' E | 'not' E | integer;"));
  EXPECT_EQ(tree("1 and 2 not like 3"), "[1and[2notlike3]]");
}

TEST_F(LowerAuto, AnOperatorsTokenMayAlsoFollowTheRule) {
  ASSERT_TRUE(
      accept("%left '=' %nonassoc '>' %productions "
             "S ::= '<' E '>' ';'; E ::= E '=' E | E '>' E | integer;"));
  EXPECT_EQ(tree("<1=2>;"), "[<[1=2]>;]");
  EXPECT_EQ(tree("<1=2>3>;"), "[<[1=[2>3]]>;]");
  EXPECT_EQ(tree("<1>2>3>;"), "error");
}

TEST_F(LowerAuto, NonassocBarsOnlyItsOwnOperator) {
  ASSERT_TRUE(accept("%left PIPE %nonassoc '<' %left SHIFT %productions "
                     "E ::= E '<' E | E '<' '<' E %prec SHIFT"
                     "    | E '<' '|' E %prec PIPE | integer;"));
  EXPECT_EQ(tree("1<2<<3"), "[1<[2<<3]]");
  EXPECT_EQ(tree("1<2<|3"), "[[1<2]<|3]");
  EXPECT_EQ(tree("1<2<3"), "error");
  EXPECT_EQ(tree("0<|1<2<<3<4"), "error");
}

TEST_F(LowerAuto, AGroupsPrecLimitsOnlyItsOwnOperand) {
  ASSERT_TRUE(accept("%left LOWEST %left 'or' %left LIKE %productions "
                     "E ::= E 'or' E | integer | E 'like' ( E %prec LOWEST )"
                     "      [ 'escape' E %prec LOWEST ] %prec LIKE;"));
  EXPECT_EQ(tree("1 or 2 like 3 or 4 escape 5 or 6"),
            "[1or[2like[3or4]escape[5or6]]]");
}

TEST_F(LowerAuto, PrecedenceSettlesADanglingElse) {
  ASSERT_TRUE(accept("%nonassoc 'then' %nonassoc 'else' %productions "
                     "S ::= 'if' 'then' S | 'if' 'then' S 'else' S | 'x';"));
  EXPECT_FALSE(forks());
  EXPECT_EQ(tree("if then if then x else x"), "[ifthen[ifthenxelsex]]");
}

TEST_F(LowerAuto, ALazyLoopEndsAsSoonAsTheRestCanMatch) {
  auto Split = [&](const std::string &Sign, const std::string &Input) {
    accept("%productions S ::= a='x'" + Sign + " b='x'* 'y';");
    return tree(Input);
  };
  EXPECT_EQ(Split("*", "xxy"), "[a:xa:xy]");
  EXPECT_EQ(Split("*?", "xxy"), "[b:xb:xy]");
  EXPECT_EQ(Split("+?", "xxy"), "[a:xb:xy]");
  EXPECT_EQ(Split("??", "xy"), "[b:xy]");
  ASSERT_TRUE(accept("%productions S ::= C+; C ::= '(' %any*? ')';"));
  EXPECT_EQ(tree("(()())"), "[[(()][())]]");
}

TEST_F(Lower, ALazyLoopNeedsForks) {
  EXPECT_EQ(load("%productions S ::= 'x'*? 'y';"), Codes{"needs-lookahead"});
}

/// Matches a node's children against an alternative, as a regular expression.
class Matcher {
public:
  using Positions = std::set<std::size_t>;

  explicit Matcher(Node N)
      : Children(N.children().begin(), N.children().end()) {}

  bool matches(const Alternative &A) const {
    return after(A, {0}).count(Children.size());
  }

private:
  Positions after(const Alternative &A, Positions From) const {
    for (const Element &E : A.Elements)
      From = E.isSymbol() ? afterSymbol(E, From) : afterGroup(E, From);
    return From;
  }

  Positions afterSymbol(const Element &E, const Positions &From) const {
    Positions To;
    for (std::size_t I : From)
      if (I != Children.size() &&
          (E.What == Element::Kind::Rule ? Children[I].isRule(E.Rule)
                                         : Children[I].isToken(E.Term)))
        To.insert(I + 1);
    return To;
  }

  Positions afterRound(const Element &Group, const Positions &From) const {
    Positions To;
    for (const Alternative &A : Group.Alternatives)
      To.merge(after(A, From));
    return To;
  }

  Positions afterGroup(const Element &E, Positions From) const {
    using Repeat = Element::Repeat;
    Element Separator;
    Separator.Term = E.Separator.value_or(EndTerminal);
    Positions To = afterRound(E, From);
    if (E.Times == Repeat::Star || E.Times == Repeat::Plus)
      for (std::size_t Size = 0; std::exchange(Size, To.size()) != To.size();)
        To.merge(afterRound(E, E.Separator ? afterSymbol(Separator, To) : To));
    if (E.Times == Repeat::Star || E.Times == Repeat::Optional)
      To.merge(From);
    return To;
  }

  std::vector<Node> Children;
};

bool followsTheRules(const Grammar &G, Node Root) {
  return Root && llvm::all_of(Root.subtree(), [&](Node N) {
           return !N.isRule() ||
                  Matcher(N).matches(
                      G.Rules[N.rule<RuleId>()].Alternatives[N.alternative()]);
         });
}

TEST_F(Lower, EveryNodeIsAWrittenAlternative) {
  Random Rng(1977);
  unsigned Checked = 0;
  for (unsigned Round = 0; Round != 100; ++Round) {
    RandomGrammar Drawn = randomCleanGrammar(Rng);
    const Grammar &G = Drawn.Compiled->Written;
    for (unsigned I = 0; I != 10; ++I)
      if (std::optional<Sentence> Tokens = randomSentence(G, Rng)) {
        std::string Input = textOf(*Drawn.Compiled, *Tokens);
        ASSERT_TRUE(
            withTree(*Drawn.Compiled, Input,
                     [&](Node Root) { return followsTheRules(G, Root); }))
            << Drawn.Text << Input;
        ++Checked;
      }
  }
  EXPECT_GT(Checked, 500U);
}

} // namespace
