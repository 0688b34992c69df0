//===- DirectTest.cpp - The parsers of valid input against the Machine ----===//

#include "Cases.h"
#include "Runtime/FastPath/UnpackedLexer.h"
#include "Styles.h"

using namespace llgen;
using namespace llgen::detail;

namespace {

const std::vector<RandomGrammar> &grammars() {
  static const std::vector<RandomGrammar> All = parserCases();
  return All;
}

TEST(Direct, ParsesAsTheMachineDoes) {
  Random Rng(3);
  unsigned Valid[2] = {}, Invalid[2] = {};
  for (std::size_t I = 0; I != grammars().size() && !HasFailure(); ++I) {
    SCOPED_TRACE(grammars()[I].Text);
    const Compilation &C = *grammars()[I].Compiled;
    Styles Both(C, ParserCases[I]);
    for (unsigned Round = 0; Round != 100 && !HasFailure(); ++Round)
      if (auto Tokens = randomSentence(C.Written, Rng))
        for (const Sentence &S : {*Tokens, damage(C.Written, Rng, *Tokens)})
          ++(Both.compare(textOf(C, S)) ? Valid : Invalid)[I % 2];
  }
  for (unsigned Count : {Valid[0], Valid[1], Invalid[0], Invalid[1]})
    EXPECT_GT(Count, 500U);
}

TEST(Direct, GivesUpBeforeTheDepthLimit) {
  Random Rng(4);
  unsigned Accepted = 0, TooDeep = 0;
  for (std::size_t I = 0; I != grammars().size(); ++I) {
    const Compilation &C = *grammars()[I].Compiled;
    Styles Both(C, ParserCases[I]);
    for (std::size_t Depth = 0; Depth != 60; ++Depth) {
      Both.Options.MaxDepth = Depth;
      std::string Text =
          textOf(C, randomSentence(C.Written, Rng, 60).value_or(Sentence()));
      ParseStatus Status = Both.byMachine(Text);
      TooDeep += Status == ParseStatus::Failed;
      EXPECT_EQ(Both.accepts(checkByTable, Text), Status == ParseStatus::Valid);
      if (Both.directAccepts(Text)) {
        ++Accepted;
        EXPECT_EQ(Status, ParseStatus::Valid) << grammars()[I].Text;
      }
    }
  }
  EXPECT_GT(Accepted, 100U);
  EXPECT_GT(TooDeep, 100U);
}

TEST(Direct, LexesAsTheTableLexerDoes) {
  Random Rng(5);
  std::vector<LexerCase> Cases = lexerCases();
  for (std::size_t I = 0; I != Cases.size() && !HasFailure(); ++I) {
    SCOPED_TRACE(Cases[I].Text);
    auto C = compileText(Cases[I].Text);
    Styles Both(*C, LexerCases[I]);
    std::vector<std::string> Valid;
    for (unsigned Round = 0; Round != 1000 && !HasFailure(); ++Round) {
      std::string Text;
      for (unsigned Length = 1 + Rng.below(8); Length; --Length)
        Text += Cases[I].Pieces[Rng.below(Cases[I].Pieces.size())];
      if (Both.compare(Text))
        Valid.push_back(Text);
    }
    ASSERT_GT(Valid.size(), 10U);
    // These cross the borders of blocks and batches.
    for (unsigned Round = 0; Round != 40 && !HasFailure(); ++Round) {
      std::string Text;
      for (unsigned Length = Round % 8 ? 20 : 600; Length; --Length)
        if (std::string Next = Valid[Rng.below(Valid.size())] + " ";
            Both.accepts(checkByTable, " " + Next + Next))
          Text += Next;
      Both.compare(Text);
    }
  }
}

TEST(Direct, LexesAlikeWithTheTablesUnpacked) {
  Random Rng(6);
  unsigned NumTokens = 0;
  for (const LexerCase &Case : lexerCases()) {
    SCOPED_TRACE(Case.Text);
    auto C = compileText(Case.Text);
    if (C->Table.View.Lex.Accept.size() > UnpackedLexer::MaxStates)
      continue;
    Language Lang{&C->Table.View, lexHook, nullptr};
    for (unsigned Round = 0; Round != 300; ++Round) {
      std::string Text;
      for (unsigned Length = Rng.below(12); Length; --Length)
        Text += Case.Pieces[Rng.below(Case.Pieces.size())];
      Source Src("input", Text);
      Scrambler Sem;
      FastJob Job{Lang, Src, 0, Sem, 0};
      FastLexer Packed(Job);
      UnpackedLexer Unpacked(Job);
      BatchLexer Lex = Unpacked.unpack();
      FastToken Want = Packed.start(), Batch[3 + BatchSlack];
      do {
        FastToken *End = Lex(Unpacked, Want.End, Batch, Batch + 3);
        ASSERT_TRUE(End == Batch + 3 || End[-1].isLast()) << Text;
        for (FastToken *Got = Batch; Got != End; ++Got, ++NumTokens) {
          Want = Packed.lexByTable(Want.End);
          ASSERT_EQ(std::tie(Got->End, Got->Length, Got->Kind),
                    std::tie(Want.End, Want.Length, Want.Kind))
              << Text;
        }
      } while (!Want.isLast());
    }
  }
  EXPECT_GT(NumTokens, 5000U);
}

TEST(Direct, SkipsRunsOfEveryLengthAndAlignment) {
  auto C = compileText(lexerCases()[LoopsCase].Text);
  Styles Both(*C, LexerCases[LoopsCase]);
  struct Run {
    const char *Before;
    char Repeated;
    const char *After;
  };
  for (Run R : {Run{"x", '_', ""}, Run{"1.5", '9', ""}, Run{"\"", '\xE9', "\""},
                Run{"#", '\0', ""}, Run{"@", 'y', ""}})
    for (unsigned Offset = 0; Offset != 32; ++Offset)
      for (unsigned Length = 0; Length != 67; ++Length) {
        std::string Text = std::string(Offset, ' ') + R.Before +
                           std::string(Length, R.Repeated) + R.After;
        ASSERT_TRUE(Both.compare(Text));
        ASSERT_TRUE(Both.compare(Text + "\n."));
        ASSERT_FALSE(HasFailure());
      }
}

TEST(Direct, ClosesMoreLevelsAtOnceThanABatchHolds) {
  auto C = compileText(lexerCases()[LayoutCase].Text);
  Styles Both(*C, LexerCases[LayoutCase]);
  std::string Text;
  for (unsigned Depth = 0; Depth != 1200; ++Depth) {
    Text += std::string(Depth, ' ') + "if\n";
    if (Depth % 97 == 0 || (Depth > 165 && Depth < 175)) {
      ASSERT_TRUE(Both.compare(Text));
      ASSERT_TRUE(Both.compare(Text + " x\ny"));
    }
  }
}

TEST(Direct, LeavesQuadraticLexingToTheMachine) {
  auto C = compileText(lexerCases()[BackUpCase].Text);
  Styles Both(*C, LexerCases[BackUpCase]);
  std::string Long(10000, 'a');
  EXPECT_TRUE(Both.compare(Long.substr(0, 20)));
  EXPECT_TRUE(Both.compare(Long + "b"));
  EXPECT_FALSE(Both.directAccepts(Long));
  EXPECT_FALSE(Both.accepts(checkByTable, Long));
  EXPECT_EQ(Both.byMachine(Long), ParseStatus::Valid);
}

} // namespace
