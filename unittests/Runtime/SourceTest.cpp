//===- SourceTest.cpp - Sources, and diagnostics on them ------------------===//

#include "llgen/Runtime/Source.h"
#include "llgen/Runtime/DiagnosticPrinter.h"

#include "gtest/gtest.h"

#include <random>
#include <sstream>

using namespace llgen;
using namespace std::string_literals;

namespace {

/// Text made of known characters, with the position of each.
struct Sample {
  std::string Text;
  std::vector<std::pair<std::uint32_t, Position>> Places;
};

Sample randomSample(std::mt19937 &Random) {
  const std::string Letters[] = {"a",      "\t",         "\u00E9",
                                 "\u4E16", "\U0001F600", "\x80"};
  const std::string LineEnds[] = {"\n", "\r\n", "\r"};
  Sample S{Random() % 2 ? "\xEF\xBB\xBF" : "", {}};
  for (std::uint32_t Line = 1; Line <= 6; ++Line) {
    // Never empty, lest a CR and an LF meet.
    std::uint32_t Length = 1 + Random() % 400;
    for (std::uint32_t Column = 1; Column <= Length + 1; ++Column) {
      S.Places.emplace_back(S.Text.size(), Position{Line, Column});
      S.Text +=
          Column > Length ? LineEnds[Random() % 3] : Letters[Random() % 6];
    }
  }
  S.Places.emplace_back(S.Text.size(), Position{7, 1});
  return S;
}

Source::Reader inPieces(std::string Bytes, std::size_t Size) {
  return [=](std::string &Out) mutable {
    bool HasMore = !Bytes.empty();
    Out += Bytes.substr(0, Size);
    Bytes.erase(0, Size);
    return HasMore;
  };
}

void expectPlaces(const Source &Src, const Sample &S) {
  for (auto [Offset, Want] : S.Places) {
    Position Got = Src.position(Offset);
    ASSERT_EQ(std::pair(Got.Line, Got.Column),
              std::pair(Want.Line, Want.Column))
        << "at offset " << Offset;
  }
}

TEST(Source, PositionsCountCodePointsAndAllLineEnds) {
  std::mt19937 Random(1);
  for (int Round = 0; Round < 10; ++Round) {
    Sample S = randomSample(Random);
    expectPlaces(Source("f", S.Text), S);
  }
}

TEST(Source, PiecesMaySplitCharactersAndLineEnds) {
  std::mt19937 Random(2);
  for (std::size_t Size = 1; Size <= 5; ++Size) {
    Sample S = randomSample(Random);
    Source Src("f", inPieces(S.Text, Size));
    while (Src.readMore())
      Src.position(static_cast<std::uint32_t>(Src.text().size()));
    EXPECT_TRUE(Src.isComplete());
    EXPECT_EQ(Src.text(), S.Text);
    expectPlaces(Src, S);
  }
}

TEST(Source, PositionsOutlastDroppedText) {
  std::mt19937 Random(4);
  for (int Round = 0; Round < 20; ++Round) {
    Sample S = randomSample(Random);
    Source Src("f", inPieces(S.Text, 1 + Random() % 9));
    for (auto [Offset, Want] : S.Places) {
      while (Src.end() < Offset + 4 && Src.readMore())
        continue;
      if (Random() % 50 == 0)
        Src.dropBefore(Offset);
      Position Got = Src.position(Offset);
      ASSERT_EQ(std::pair(Got.Line, Got.Column),
                std::pair(Want.Line, Want.Column));
    }
    EXPECT_GT(Src.origin(), 0U);
    EXPECT_EQ(Src.text(), S.Text.substr(Src.origin()));
  }
}

TEST(Source, LinesExcludeTheirEnds) {
  Source Src("f", "\xEF\xBB\xBFone\r\n\rthree\nfour");
  EXPECT_EQ(Src.text(Src.lineAround(0)), "one");
  EXPECT_EQ(Src.text(Src.lineAround(7)), "one");
  EXPECT_EQ(Src.text(Src.lineAround(8)), "");
  EXPECT_EQ(Src.text(Src.lineAround(9)), "three");
  EXPECT_EQ(Src.text(Src.lineAround(19)), "four");
}

TEST(Source, IsPadded) {
  Source Src("f", "abc");
  EXPECT_EQ(std::string(Src.text().data() + 3, Source::Padding),
            std::string(Source::Padding, '\0'));
}

TEST(Source, TranscodesUTF16) {
  std::string Little = "\xFF\xFEx\0\x3D\xD8\x00\xDE"s;
  std::string Big = "\xFE\xFF\0x\xD8\x3D\xDE\x00"s;
  EXPECT_EQ(Source("f", Little).text(), "\uFEFFx\U0001F600");
  EXPECT_EQ(Source("f", Big).text(), "\uFEFFx\U0001F600");
  Source Streamed("f", inPieces(Little, 1));
  while (Streamed.readMore())
    continue;
  EXPECT_EQ(Streamed.text(), "\uFEFFx\U0001F600");
}

TEST(Source, EncodeRestoresEvenBrokenUTF16) {
  std::mt19937 Random(3);
  for (int Round = 0; Round < 2000; ++Round) {
    std::string Bytes = Round % 2 ? "\xFF\xFE" : "\xFE\xFF";
    for (auto N = Random() % 12; N > 0; --N)
      Bytes += "\x00\x41\xD7\xD8\xDC\xFF"[Random() % 6];
    Source Src("f", Bytes);
    ASSERT_EQ(Src.encode(std::string(Src.text())), Bytes);
  }
}

TEST(Source, EndsAtItsLargestSize) {
  const std::string Block(1 << 16, 'x');
  // After the bytes that fit comes one more.
  Source Src("f", [&, Left = Source::MaxSize](std::string &Out) mutable {
    Out.append(Block, 0, std::max<std::size_t>(Left, 1));
    Left -= std::min(Left, Block.size());
    return true;
  });
  while (Src.end() != Source::MaxSize && Src.readMore())
    Src.dropBefore(Src.end());
  EXPECT_FALSE(Src.isTooLarge());
  EXPECT_EQ(Src.position(Src.end()).Column, Source::MaxSize + 1);
  EXPECT_FALSE(Src.readMore());
  EXPECT_TRUE(Src.isTooLarge());
}

TEST(Source, ManyPositionsOnOneLineAreCheap) {
  // Counting from the start of the line each time would take 10^10 steps.
  constexpr std::uint32_t Size = 2000000;
  Source Src("f", std::string(Size, 'x'));
  for (std::uint32_t Offset = 0; Offset < Size; Offset += 199)
    ASSERT_EQ(Src.position(Offset).Column, Offset + 1);
}

Diagnostic errorAt(Range Where, std::vector<FixIt> Fixes = {}) {
  Diagnostic D;
  D.Where = Where;
  D.Message = "oops";
  D.Fixes = std::move(Fixes);
  return D;
}

std::string printed(std::string Text, const Diagnostic &D) {
  std::ostringstream OS;
  printDiagnostic(OS, Source("f", std::move(Text)), D);
  return OS.str();
}

TEST(PrintDiagnostic, ShowsTheFixAndNotes) {
  Diagnostic D = errorAt({4, 8}, {{{4, 8}, " var "}});
  D.Notes.push_back({{0, 3}, "here"});
  EXPECT_EQ(printed("let type a\n", D), "f:1:5: error: oops\n"
                                        "let type a\n"
                                        "    ^~~~\n"
                                        "    var\n"
                                        "f:1:1: note: here\n"
                                        "let type a\n"
                                        "^~~\n");
}

TEST(PrintDiagnostic, AlignsUnderTabsAndWideCharacters) {
  EXPECT_EQ(printed("a\t\u4E16e\u0301@", errorAt({8, 9})),
            "f:1:6: error: oops\n"
            "a       \u4E16e\u0301@\n"
            "           ^\n");
}

TEST(PrintDiagnostic, NeverPrintsControlCharacters) {
  Diagnostic D = errorAt({1, 2});
  D.Message = "a\nb";
  EXPECT_EQ(printed("\x1B\xFF\u0085", D), "f:1:2: error: a<U+000A>b\n"
                                          "<U+001B><FF><U+0085>\n"
                                          "        ^~~~\n");
}

TEST(PrintDiagnostic, CutsOnlyLongLines) {
  auto Xs = [](std::size_t N) { return std::string(N, 'x'); };
  EXPECT_EQ(printed(Xs(120), errorAt({0, 1})),
            "f:1:1: error: oops\n" + Xs(120) + "\n^\n");
  EXPECT_EQ(printed(Xs(121), errorAt({0, 1})),
            "f:1:1: error: oops\n" + Xs(120) + "...\n^\n");
  EXPECT_EQ(printed(Xs(500) + "@" + Xs(500), errorAt({500, 501})),
            "f:1:501: error: oops\n..." + Xs(60) + "@" + Xs(59) + "...\n" +
                std::string(63, ' ') + "^\n");
}

TEST(PrintDiagnostic, GivesNoPositionInDroppedText) {
  Source Src("f", "one\n" + std::string(2000, '\n') + "two" +
                      std::string(2000, '\n'));
  Src.dropBefore(4000, {{2004, 2007}});
  Diagnostic D = errorAt({0, 3});
  D.Notes.push_back({{2004, 2007}, "kept"});
  std::ostringstream Text, JSON;
  printDiagnostic(Text, Src, D);
  EXPECT_EQ(Text.str(), "f: error: oops\nf:2002:1: note: kept\ntwo\n^~~\n");
  DiagnosticPrinter(JSON, DiagnosticFormat::JSON, "tool").print(Src, D);
  EXPECT_NE(JSON.str().find(R"({"begin": {"offset": 0})"), std::string::npos);
}

TEST(ApplyFixes, TakesDiagnosticsInAnyOrder) {
  EXPECT_EQ(applyFixes(Source("f", "a b c"),
                       {errorAt({}, {{{4, 5}, "C"}}),
                        errorAt({}, {{{0, 1}, ""}, {{4, 4}, "1"}}),
                        errorAt({}, {{{4, 4}, "2"}})}),
            " b 12C");
}

} // namespace
