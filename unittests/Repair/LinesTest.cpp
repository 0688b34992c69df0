//===- LinesTest.cpp - Repairing lines as they arrive ---------------------===//

#include "Harness.h"
#include "llgen/Runtime/DiagnosticPrinter.h"

#include "gtest/gtest.h"

using namespace llgen;

namespace {

constexpr const char *Layout = R"g(
  %layout newline indent dedent %suspend( "(" ")" )
  %productions
  File ::= ( Step %commit )* ;
  Step ::= Sum newline | "if" Sum ":" newline indent ( Step %commit )+ dedent ;
  Sum  ::= ( identifier | "(" Sum ")" ) ++ "+" ;)g";

constexpr const char *Implied = R"g(
  %implied ";" %after( identifier ")" )
  %productions
  File ::= ( Sum ";" %commit )* ;
  Sum  ::= ( identifier | "(" Sum ")" ) ++ "+" ;)g";

/// For each diagnostic, how many of \p Lines had been typed when it came.
std::vector<std::size_t> linesTyped(const char *Grammar, RepairMethod Method,
                                    const std::vector<std::string> &Lines) {
  std::unique_ptr<Compilation> C = compileText(Grammar);
  std::size_t NumTyped = 0;
  Source Keyboard("keyboard", [&](std::string &Out) {
    Out += NumTyped < Lines.size() ? Lines[NumTyped] : "";
    return ++NumTyped <= Lines.size();
  });
  std::vector<std::size_t> Times;
  ParseOptions Options;
  Options.Repair = Method;
  Options.OnDiagnostic = [&](Diagnostic &) { Times.push_back(NumTyped); };
  detail::Semantics None;
  detail::parse({&C->Table.View}, 0, Keyboard, None, Options);
  return Times;
}

TEST(Lines, AreMendedBeforeTheNextIsTyped) {
  for (RepairMethod Method : RepairingMethods) {
    SCOPED_TRACE(static_cast<int>(Method));
    EXPECT_EQ(linesTyped(Layout, Method, {"a +\n", "b\n", "c )\n", "d\n"}),
              (std::vector<std::size_t>{1, 3}));
    EXPECT_EQ(linesTyped(Implied, Method, {"(a\n", "b\n", "c )\n", "d\n"}),
              (std::vector<std::size_t>{1, 3}));
  }
}

/// After `. .`, the cheapest way on passes %newline before a `.`. But another
/// stack always takes that token, so the sentence has to go on with `cc`.
TEST(Lines, ACompletionHeedsTheStacksThatItYieldsTo) {
  std::unique_ptr<Compilation> C = compileText(R"(%productions
      S ::= "." S ( "." | %eof ) T "." | %empty ;
      T ::= %newline "." | T "c" | %peek( "c" "c" ) %adjacent "c" ;)");
  for (RepairMethod Method : RepairingMethods) {
    Attempt Run(*C, ". .", Method);
    std::string Fixed = applyFixes(Run.Src, Run.Result.Diagnostics);
    EXPECT_EQ(Attempt(*C, Fixed, RepairMethod::None).Result.Status,
              ParseStatus::Valid)
        << Fixed;
  }
}

TEST(Lines, AnInsertedLineComesAfterTheDedentBeforeIt) {
  std::unique_ptr<Compilation> C = compileText(R"g(
    %layout newline indent dedent
    %productions
    File ::= "a" newline indent "b" newline dedent "c" newline "d" newline ;)g");
  for (RepairMethod Method : RepairingMethods) {
    Attempt Run(*C, "a\n b\n\nd\n", Method);
    EXPECT_EQ(applyFixes(Run.Src, Run.Result.Diagnostics), "a\n b\nc\n\nd\n");
    EXPECT_EQ(Run.Result.Syntax.verify(), "");
  }
}

/// A quote inserted on the line before the `dedent` would make a token of the
/// line end, which lies before that `dedent`.
TEST(Lines, NoTokenIsMadeOfTheGapBeforeADedent) {
  std::unique_ptr<Compilation> C = compileText(R"g(
    %lookahead auto
    %layout NL IN OUT
    %token re /bb/
    %skip /[ \n]+/
    %modes string
    %token open /"/ %push(string)
    %token close /"/ %in(string) %pop
    %token text /[^"{@]+/ %in(string)
    %token "{" %in(string) %push(main)
    %token "}" %pop
    %productions
    Top ::= R0 NL ;
    R0 ::= "b" "b" R1 "a" ;
    R1 ::= re R2 "a" | ;
    R2 ::= "a" R1 NL IN ( R1 NL )+ OUT |
         | R2 open ( text | "{" R1 "}" )* close "b"?
              open text ( "{" R0 "}" )* close ;)g");
  Attempt Run(*C,
              "b b bb a bb a bb a bb a\n    bb a\n        a\n    a\n"
              "        \xFF        \n\t  bb \"\" \"x\" a\n        a a",
              RepairMethod::Ranked);
  EXPECT_EQ(Run.Result.Status, ParseStatus::Repaired);
  EXPECT_EQ(Run.Result.Syntax.verify(), "");
}

/// Blocks nested \p Depth deep, and then an error where they all end.
std::string staircase(std::size_t Depth) {
  std::string Text;
  for (std::size_t I = 0; I != Depth; ++I)
    Text += std::string(I, ' ') + "if a:\n";
  return Text + std::string(Depth, ' ') + "b\n+ c\n";
}

/// A stream keeps few tokens from before its last %commit.
TEST(Lines, AreMendedAfterMoreDedentsThanAStreamKeeps) {
  std::unique_ptr<Compilation> C = compileText(Layout);
  const std::string Text = staircase(3000);
  Source Stream(
      "input",
      [&, At = std::size_t{0}](std::string &Out) mutable {
        Out.append(Text, At, 4096);
        return (At += 4096) < Text.size();
      },
      [] { return true; });
  ParseOptions Options;
  Options.DropCommitted = true;
  detail::Semantics None;
  ParseResult Result =
      detail::parse({&C->Table.View}, 0, Stream, None, Options);
  ASSERT_EQ(Result.Diagnostics.size(), 1U);
  EXPECT_EQ(Attempt(*C, applyFixes(Source("", Text), Result.Diagnostics),
                    RepairMethod::None)
                .Result.Status,
            ParseStatus::Valid);
}

/// The methods that search are held to a budget, whatever the text.
TEST(Lines, AreMendedInLinearTime) {
  std::unique_ptr<Compilation> C = compileText(Layout);
  for (const char *Piece : {"if a:\n", " a\n  b\n", "a + (b\n", "(\n", "a b ",
                            "if a:\n   b\n  c\n d\n"})
    for (RepairMethod Method : {RepairMethod::Panic, RepairMethod::LeastCost}) {
      SCOPED_TRACE(Piece + std::to_string(static_cast<int>(Method)));
      Attempt Small(*C, repeat(Piece, 400), Method);
      Attempt Large(*C, repeat(Piece, 1600), Method);
      EXPECT_EQ(Large.Result.Status, ParseStatus::Repaired);
      // Quadratic growth would take 16 times the steps.
      EXPECT_LE(Large.Result.RepairSteps, 8 * Small.Result.RepairSteps + 10000);
    }
}

} // namespace
