//===- GuaranteeTest.cpp - What holds for every method --------------------===//

#include "Harness.h"
#include "llgen/Runtime/DiagnosticPrinter.h"

#include "gtest/gtest.h"

using namespace llgen;

namespace {

/// All that actions are computed from: the events, and each token's text.
std::string actionTrace(const Attempt &Run) {
  const detail::Log &Record = *Run.Result.Record;
  std::string Trace;
  for (std::uint32_t Event : Record.Events)
    Trace += std::to_string(Event) + " ";
  for (const Lexeme &L : Record.Tokens)
    Trace.append(Record.token(Run.Src, L, L.Kind).text()).append("\n");
  return Trace;
}

/// Checks that each method mends \p Text into what its fixes say. \p Sem is the
/// grammar's code.
template <typename Sem = detail::Semantics>
void expectMended(const Compilation &C, const std::string &Text) {
  for (RepairMethod Method : RepairingMethods) {
    Sem First, Second;
    Attempt Broken(C, Text, Method, &First);
    std::string Fixed = applyFixes(Broken.Src, Broken.Result.Diagnostics);
    SCOPED_TRACE("method " + std::to_string(static_cast<int>(Method)) +
                 "\ninput: " + Text + "\nfixed: " + Fixed);
    ASSERT_NE(Broken.Result.Status, ParseStatus::Failed);
    EXPECT_EQ(Broken.Result.Syntax.verify(), "");
    Attempt Again(C, Fixed, RepairMethod::None, &Second);
    ASSERT_EQ(Again.Result.Status, ParseStatus::Valid);
    EXPECT_EQ(actionTrace(Broken), actionTrace(Again));
  }
}

std::string randomText(Random &Rng, const std::vector<std::string> &Pieces,
                       std::size_t Count) {
  std::string Text;
  while (Count--)
    Text += Pieces[Rng.below(Pieces.size())];
  return Text;
}

TEST(Guarantees, HoldForRandomGrammars) {
  Random Rng(1);
  for (unsigned Round = 0; Round != 60; ++Round) {
    RandomGrammar G =
        Round % 2 ? randomCleanGrammar(Rng) : randomConflictedGrammar(Rng);
    SCOPED_TRACE(G.Text);
    for (unsigned I = 0; I != 4 && G.Compiled->Table.View.NumTerminals > 1; ++I)
      expectMended(*G.Compiled,
                   textOf(*G.Compiled,
                          randomDamage(G.Compiled->Written, Rng, 1 + 2 * I)));
  }
}

TEST(Guarantees, FixesNeverRunTokensTogether) {
  auto C = compileText(R"g(
    %token number /[0-9]+(\.[0-9]+)?/
    %token string /L?"[^"\n]*"/
    %invalid /"[^"\n]*/ "unclosed string"
    %skip /[ \n]+/ /\/\/[^\n]*/
    %nested "/*" "*/"
    %nonassoc "<" "<=" "=="
    %left "-" "/" "." "..."
    %right "*" "--"
    %productions
    S ::= ( %peek(identifier "=") identifier "=" E ";" | "if" E ";" | E ";" )* ;
    E ::= E ("<" | "<=" | "==" | "-" | "/" | "." | "...") E | "*" E | "--" E
        | "(" E ")" | identifier | number | string ;)g");
  ASSERT_TRUE(C);
  const std::vector<std::string> Pieces{"<",  "=",     "-", "/",  ".",  "*",
                                        "(",  ")",     ";", "if", "L",  "1",
                                        "\"", "\"s\"", "@", " ",  "\n", "/**/"};
  Random Rng(2);
  for (unsigned I = 0; I != 120; ++I)
    expectMended(*C, randomText(Rng, Pieces, I % 14));
}

constexpr const char *TypedefGrammar = R"g(
  %state <Names>
  %token typeName : identifier %if { isType($next) }
  %productions
  Unit ::= Item* ;
  Item ::= "type" identifier %now { declare($prev); } ";"
         | "{" %now { enter(); } Item* "}" %now { leave(); }
         | typeName "*"? identifier ";"
         | identifier ( "=" | "*" ) integer ";" ;)g";

TEST(Guarantees, BytesLikeAByteOrderMarkAreStrayInsideTheInput) {
  auto C = compileText(R"g(%productions S ::= ( "let" identifier )* ;)g");
  for (const char *Mark : {"\xFE\xFF", "\xFF\xFE", "\xEF\xBB\xBF"})
    expectMended(*C, "let a\n" + repeat(Mark, 9) + "let b");
}

TEST(Guarantees, StateIsRolledBack) {
  auto C = compileText(TypedefGrammar);
  ASSERT_TRUE(C);
  const std::vector<std::string> Sample{
      "x",    "=", "1", ";", "type", "T", ";", "T", "*", "p", ";", "{",
      "type", "U", ";", "U", "q",    ";", "}", "U", "*", "2", ";"};
  Random Rng(3);
  for (std::size_t At = 0; At != Sample.size(); ++At)
    for (const std::string &Change :
         {std::string(), Sample[Rng.below(Sample.size())],
          Sample[Rng.below(Sample.size())] + " " + Sample[At]}) {
      std::string Text;
      for (std::size_t I = 0; I != Sample.size(); ++I)
        Text += (I == At ? Change : Sample[I]) + " ";
      expectMended<TypeNames>(*C, Text);
    }
}

TEST(Guarantees, ATypeIsDeclaredOnceAcrossARepair) {
  auto C = compileText(TypedefGrammar);
  TypeNames First, Second;
  Attempt Valid(*C, "type Len; Len n;", RepairMethod::None, &First);
  Attempt Broken(*C, "type Len Len n;", RepairMethod::BurkeFisher, &Second);
  EXPECT_EQ(Broken.Result.Diagnostics.size(), 1U);
  EXPECT_EQ(actionTrace(Broken), actionTrace(Valid));
  EXPECT_EQ(Second.state()->mark(), 1U);
}

TEST(Guarantees, AWordThatFailsItsPredicateIsBlamed) {
  auto C = compileText(TypedefGrammar);
  TypeNames Sem;
  std::string Text = "type Len; Width * w;";
  Attempt Broken(*C, Text, RepairMethod::Ranked, &Sem);
  ASSERT_EQ(Broken.Result.Diagnostics.size(), 1U);
  EXPECT_EQ(Broken.Src.text(Broken.Result.Diagnostics[0].Where), "Width");
  EXPECT_EQ(applyFixes(Broken.Src, Broken.Result.Diagnostics),
            "type Len; Len * w;");
  expectMended<TypeNames>(*C, Text);
}

TEST(Guarantees, HoldAmongConflictMarkers) {
  const std::vector<std::string> Markers{"\n<<<<<<< a\n", "\n=======\n",
                                         "\n>>>>>>> \"b\r\n", "\n|||||||"};
  Random Rng(4);
  for (const char *Lexing :
       {R"g(%skip /[ \r\n]+/ %productions End ::= ";" ;)g",
        R"g(%skip /[ \r]+/ %productions End ::= "\n" %commit ;)g"}) {
    auto C = compileText(std::string(R"g(
      %start S  %token text /"[^"]*"/  %nonassoc "<" ">"  %left "<<" )g") +
                         Lexing + R"g(
      S ::= ( [ identifier "=" E ] End | "{" S "}" )* ;
      E ::= E ("<" | ">" | "<<") E | "(" E ")" | identifier | text ;)g");
    ASSERT_TRUE(C);
    std::vector<std::string> Pieces{"a = a", "a = ", "a", "<",  "(",  ")",
                                    "{",     "}",    ";", "\n", "\"", "@"};
    Pieces.insert(Pieces.end(), Markers.begin(), Markers.end());
    for (unsigned I = 0; I != 400; ++I)
      expectMended(*C, randomText(Rng, Pieces, I % 14));
  }
}

TEST(Guarantees, RepairGoesRoundAPredicate) {
  auto C = compileText(R"g(%productions
    S ::= A A | "(" ( %if { no } "a" ) ")" ;  A ::= %if { no } "a" | "b" "c" "d" ;)g");
  for (const char *Text : {"", "a a", "b c d a", "( a )"})
    expectMended<NeverHolds>(*C, Text);
}

TEST(Guarantees, RepairGoesRoundAPredicateAtEveryDepth) {
  auto C = compileText(R"g(%productions
    S ::= "(" S A | ";" ;  A ::= %if { no } "a" | "b" "c" ;)g");
  expectMended<NeverHolds>(*C, repeat("(", 2000));
}

TEST(Guarantees, BlockedRepairIsReported) {
  auto C = compileText(R"g(%productions S ::= %if { no } "a" S? ;)g");
  for (RepairMethod Method : RepairingMethods) {
    NeverHolds Sem;
    Attempt Run(*C, "a a", Method, &Sem);
    EXPECT_EQ(Run.Result.Status, ParseStatus::Failed);
    EXPECT_EQ(Run.Result.Diagnostics.size(), 1U);
  }
}

constexpr const char *NestingGrammar = R"g(
  %right "^"
  %productions
  Unit ::= "begin" ( E ";" )* ;
  E ::= E "^" E | "[" E ** "," "]" | "(" E ")" | integer ;)g";

/// Checks the steps for inputs of size \p Size and ten times that.
template <typename Fn>
void expectLinear(RepairMethod Method, std::size_t Size, Fn MakeInput) {
  auto C = compileText(NestingGrammar);
  Attempt Small(*C, MakeInput(Size), Method),
      Large(*C, MakeInput(10 * Size), Method);
  ASSERT_EQ(Large.Result.Status, ParseStatus::Repaired);
  EXPECT_LE(Large.Result.RepairSteps, 12 * Small.Result.RepairSteps);
  EXPECT_LE(Large.Result.Syntax.size(), 12 * Small.Result.Syntax.size());
  // Dropping the rest of the input would be linear too.
  EXPECT_GE(Large.Result.Diagnostics.size(),
            8 * Small.Result.Diagnostics.size());
}

TEST(Linearity, RandomTokens) {
  for (RepairMethod Method :
       {RepairMethod::FMQ, RepairMethod::LeastCost, RepairMethod::BurkeFisher})
    expectLinear(Method, 600, [](std::size_t Size) {
      Random Rng(5);
      return randomText(Rng, {"[", "]", "(", ")", ",", "^", "1 ", "@"}, Size);
    });
}

TEST(Linearity, ErrorsOnADeepStack) {
  // No symbol on the stack brings `begin`, so a plain search sees all of it.
  for (RepairMethod Method :
       {RepairMethod::Panic, RepairMethod::FMQ, RepairMethod::LeastCost})
    expectLinear(Method, 400, [](std::size_t Size) {
      return "begin" + repeat("[", Size) + repeat("1 begin,", Size);
    });
}

TEST(Linearity, BlocksThatGoWrongFarBack) {
  // Each lost `]` shows only after a thousand more tokens.
  expectLinear(RepairMethod::Ranked, 3, [](std::size_t Size) {
    return "begin\n" +
           repeat("[\n  [\n    1\n  ,\n" + repeat("  1,\n", 500) + "  1\n];\n",
                  Size);
  });
  // A single one is ever further back.
  auto C = compileText(NestingGrammar);
  auto StepsFor = [&](std::size_t Size) {
    Attempt Run(
        *C, "begin\n[\n  [\n    1\n  ,\n" + repeat("  1,\n", Size) + "  1\n];",
        RepairMethod::Ranked);
    EXPECT_EQ(Run.Result.Status, ParseStatus::Repaired);
    return Run.Result.RepairSteps;
  };
  EXPECT_LE(StepsFor(20000), 12 * StepsFor(2000));
}

TEST(Linearity, ErrorsOnADeepNullableStack) {
  // Each `)` passes every open `^` before it is refused.
  expectLinear(RepairMethod::LeastCost, 300, [](std::size_t Size) {
    return "begin 1" + repeat("^1", Size) + repeat(")^1", Size);
  });
}

} // namespace
