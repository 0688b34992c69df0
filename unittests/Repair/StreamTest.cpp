//===- StreamTest.cpp - Input in pieces, in bounded memory ----------------===//

#include "Harness.h"
#include "llgen/Runtime/DiagnosticPrinter.h"

#include "gtest/gtest.h"

#include <sstream>

using namespace llgen;

namespace {

constexpr const char *Script = R"g(
  %modes string
  %state <Names>
  %token typeName : identifier %if { isType($next) }
  %skip /[ \r\n]+/ /#[^\r\n]*/
  %token open /"/ %push(string)
  %token close /"/ %in(string) %pop
  %token text /[^"$\n]+/ %in(string)
  %token "${" %in(string) %push(main)
  %token "}" %pop
  %productions
  Unit ::= ( Item %commit )* ;
  Item ::= "type" identifier %now { declare($prev); } ";"
         | "begin" %now { enter(); } Unit "end" %now { leave(); }
         | typeName identifier ";"
         | "return" Value { act(); } ";" ;
  Value ::= integer | "(" Value ")" | "[" Unit "]"
          | open ( text | "${" Value "}" )* close ;)g";

/// The code of Script. Its one action reads the tokens, as a real one would.
struct ScriptCode : TypeNames {
  bool hasActions() const override { return true; }
  std::size_t act(const Source &Src, const detail::Log &Record) override {
    for (; NextEvent != Record.Events.size(); ++NextEvent) {
      if (Record.Events[NextEvent] >= NumTerminals)
        continue;
      const Lexeme &L = Record.Tokens[NextToken++];
      Seen.push_back(Record.token(Src, L, L.Kind));
      Texts.emplace_back(Seen.back().text());
    }
    Peak = std::max(Peak, Src.text().size() + Record.Events.size() +
                              Record.Tokens.size() + Record.Deleted.size() +
                              Record.Texts.size() + state()->mark());
    return NextEvent;
  }
  void release(const Source &, std::size_t NumEvents,
               std::size_t NumTokens) override {
    NextEvent -= NumEvents;
    NextToken -= NumTokens;
  }

  std::size_t NumTerminals = 0, NextEvent = 0, NextToken = 0;
  std::vector<Token> Seen;
  std::vector<std::string> Texts;
  /// The most that the parser held at a commit or an error.
  std::size_t Peak = 0;
};

/// A parse of Script: of a whole text, or of one in pieces of \p PieceSize.
struct ScriptRun {
  ScriptRun(const std::string &Text, std::size_t PieceSize,
            RepairMethod Method = RepairMethod::Ranked, bool IsBounded = false)
      : Src(PieceSize
                ? Source("f", inPieces(Text, PieceSize), [] { return true; })
                : Source("f", Text)) {
    static const std::unique_ptr<Compilation> C = compileText(Script);
    std::ostringstream OS;
    DiagnosticPrinter JSON(OS, DiagnosticFormat::JSON, "test");
    ParseOptions Options;
    Options.Repair = Method;
    Options.DropCommitted = true;
    Options.BoundMemory = IsBounded;
    Options.OnDiagnostic = [&](Diagnostic &D) {
      printDiagnostic(OS, Src, D);
      JSON.print(Src, D);
      Code.Peak = std::max(Code.Peak, Src.text().size());
    };
    Code.NumTerminals = C->Table.View.NumTerminals;
    Result = detail::parse({&C->Table.View}, 0, Src, Code, Options);
    Messages = OS.str();
  }

  static Source::Reader inPieces(const std::string &Text, std::size_t Size) {
    return [Text, Size, At = std::size_t{0}](std::string &Out) mutable {
      Out.append(Text, At, Size);
      At += Size;
      return At < Text.size();
    };
  }

  Source Src;
  ScriptCode Code;
  ParseResult Result;
  std::string Messages;
};

/// \p Count statements, of which about one in \p Odds is wrong.
std::string script(std::size_t Count, std::size_t Odds) {
  const char *Right[] = {"return (1);", "begin type T; T x; end",
                         "return \"\u00E9${ \"b${2}\" }c\";", "# \u4E16\n",
                         "return [];"};
  const char *Wrong[] = {"return (1;", "retrun 2;", "return 3 @;", "type ;",
                         "return \"a${ 4 \";"};
  const char *Gaps[] = {" ", " ", "\n", "\r\n", "\r"};
  Random Rng(Count);
  std::string Text;
  while (Count--) {
    Text += (Rng.below(Odds) ? Right : Wrong)[Rng.below(5)];
    Text += Gaps[Rng.below(5)];
  }
  return Text;
}

TEST(Stream, IsRepairedAsAFileIs) {
  std::string Text = "\xEF\xBB\xBF" + script(2500, 150);
  for (RepairMethod Method : RepairingMethods) {
    ScriptRun File(Text, 0, Method);
    ASSERT_EQ(File.Result.Status, ParseStatus::Repaired);
    for (std::size_t PieceSize : {1, 1000}) {
      ScriptRun Stream(Text, PieceSize, Method);
      EXPECT_TRUE(Stream.Src.origin() || Method != RepairMethod::Ranked);
      EXPECT_EQ(Stream.Messages, File.Messages);
      EXPECT_EQ(Stream.Code.Texts, File.Code.Texts);
    }
  }
}

TEST(Stream, HoldsNoMoreOfALongerInput) {
  ScriptRun Short(script(3000, 500), 4096), Long(script(30000, 500), 4096);
  EXPECT_LT(Long.Code.Peak, Short.Code.Peak * 5 / 4);
  EXPECT_LT(Long.Result.Diagnostics.size(), 10U);
}

TEST(Stream, HoldsFewLongTokens) {
  std::string Text;
  for (int I = 0; I != 200; ++I)
    Text += "return \"" + std::string(50000, 'x') + "\";";
  Text += "return 1 2;";
  ScriptRun Stream(Text, 4096);
  EXPECT_LT(Stream.Code.Peak, Text.size() / 4);
  EXPECT_EQ(Stream.Messages, ScriptRun(Text, 0).Messages);
}

TEST(Stream, ShowsAnOpenerInDroppedText) {
  std::string Text = script(100, 1000) + "\nreturn ([\n" + script(3000, 100000);
  ScriptRun Stream(Text, 4096);
  EXPECT_GT(Stream.Src.origin(), Text.find("(["));
  EXPECT_NE(Stream.Messages.find(":9: note: to match this '['\nreturn ([\n"),
            std::string::npos);
  EXPECT_EQ(Stream.Messages, ScriptRun(Text, 0).Messages);
}

TEST(Stream, AnOldTokenHasItsTextOrNone) {
  ScriptRun Stream(script(6000, 200), 4096);
  std::size_t NumLost[2] = {};
  for (std::size_t I = 0; I != Stream.Code.Seen.size(); ++I) {
    const Token &Old = Stream.Code.Seen[I];
    if (Old.text() == Stream.Code.Texts[I])
      continue;
    ++NumLost[Old.isInserted()];
    ASSERT_EQ(Old.text(), "");
    ASSERT_LT(Old.range().Begin, Stream.Src.origin());
  }
  EXPECT_TRUE(NumLost[false] && NumLost[true]);
}

/// Texts for Script with long runs of errors and no commit among them.
std::vector<std::string> floods(std::size_t Count) {
  return {repeat("@", Count) + "return 1;",
          "type T; return ([\n" + repeat("@ ", Count) + "T x;",
          "type" + repeat("@", Count) + "T;",
          "type T; begin T" + repeat(" @ # c\n", Count) + "x; return (2;",
          "return \"a" + repeat("$", Count) + "b\"; retrun 2;",
          "return \"" + repeat("${ 1 @ }", Count / 3) + "\";"};
}

TEST(Flood, IsRepairedAsAFileIs) {
  for (const std::string &Text : floods(8500))
    for (RepairMethod Method : {RepairMethod::FMQ, RepairMethod::Ranked}) {
      SCOPED_TRACE(Text.substr(0, 30));
      ScriptRun File(Text, 0, Method, true), Stream(Text, 500, Method, true);
      ASSERT_EQ(File.Result.Status, ParseStatus::Repaired);
      EXPECT_TRUE(Stream.Messages == File.Messages);
      EXPECT_TRUE(Stream.Code.Texts == File.Code.Texts);

      ScriptRun Fixed(applyFixes(File.Src, File.Result.Diagnostics), 0);
      EXPECT_EQ(Fixed.Messages, "");
      EXPECT_TRUE(Fixed.Code.Texts == File.Code.Texts);
    }
}

TEST(Flood, HoldsNoMoreOfALongerInput) {
  std::vector<std::string> Short = floods(9000), Long = floods(27000);
  for (std::size_t I = 0; I != Short.size(); ++I) {
    auto Peak = [](const std::string &Text) {
      return ScriptRun(Text, 500, RepairMethod::FMQ, true).Code.Peak;
    };
    EXPECT_LT(Peak(Long[I]), Peak(Short[I]) * 3 / 2) << Short[I].substr(0, 30);
  }
}

TEST(Flood, TheLastResortStillGoesBackToTheLastRepair) {
  auto C = compileText(R"g(%productions
    S ::= "a"* ( "(" "x"* ( %if { no } ")" ) | "y" ) ;)g");
  NeverHolds Sem;
  Source Src("f", repeat("a @ ", 9000) + "a (" + repeat("x ", 40000));
  ParseOptions Options;
  Options.BoundMemory = true;
  Options.Repair = RepairMethod::LeastCost;
  ParseResult Result = detail::parse({&C->Table.View}, 0, Src, Sem, Options);
  EXPECT_LT(Result.Record->Tokens.size(), 9000U);
  EXPECT_TRUE(applyFixes(Src, Result.Diagnostics) ==
              repeat("a  ", 9000) + "a y" + repeat(" ", 40000));
}

TEST(Window, TheLastResortGoesBackAnyDistance) {
  auto C = compileText(R"g(%productions
    S ::= "(" "x"* ( %if { no } ")" ) | "y" ;)g");
  NeverHolds Sem;
  Attempt Run(*C, "(" + repeat(" x", 40000), RepairMethod::LeastCost, &Sem);
  EXPECT_EQ(applyFixes(Run.Src, Run.Result.Diagnostics),
            "y" + repeat(" ", 40000));
  EXPECT_EQ(Run.Result.Syntax.verify(), "");
}

TEST(Window, ARepairIsTheSameWhereverTheErrorIs) {
  auto C = compileText(R"g(%productions
    S ::= ( "(" S ")" | "a" "b" "c" "d" | "e" "b" "c" "f" )* ;)g");
  // The driver first forgets configurations near token 16,500.
  for (std::size_t Depth = 2; Depth != 50; ++Depth) {
    std::string Before = repeat("(", Depth) + repeat("(a b c d)", 2745);
    std::string After = repeat(" (a b c d)", 10) + repeat(")", Depth);
    Attempt Run(*C, Before + "a b c f" + After, RepairMethod::BurkeFisher);
    ASSERT_EQ(applyFixes(Run.Src, Run.Result.Diagnostics),
              Before + "a b c d" + After);
  }
}

} // namespace
