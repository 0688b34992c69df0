//===- TreesTest.cpp - Verdicts on trees, against brute force -------------===//

#include "Support/RandomGrammar.h"
#include "llgen/Diff/Diff.h"
#include "llgen/Driver/Driver.h"

#include "llvm/ADT/StringExtras.h"

#include "gtest/gtest.h"

#include <map>
#include <sstream>

using namespace llgen;
using Verdict = Inclusion::Verdict;

namespace {

constexpr unsigned MaxLength = 4;

std::optional<std::string> treeOf(const Compilation &C,
                                  const std::string &Text) {
  Source Src("input", Text);
  ParseOptions Options;
  Options.BuildTree = true;
  detail::Semantics None;
  const ParseResult Result =
      detail::runParser({&C.Table.View}, 0, Src, None, Options, nullptr);
  if (Result.Status != ParseStatus::Valid)
    return std::nullopt;
  std::ostringstream OS;
  detail::printSExpr(OS, Result.Syntax.root());
  return OS.str();
}

bool changesTree(const Compilation &Old, const Compilation &New,
                 const std::string &Text) {
  const std::optional<std::string> Before = treeOf(Old, Text);
  const auto After = Before ? treeOf(New, Text) : std::nullopt;
  return After && Before != After;
}

/// The fewest tokens of a text whose tree changes, if that is up to MaxLength.
std::optional<unsigned> shortestChange(const Compilation &Old,
                                       const Compilation &New) {
  std::vector<std::string> Texts = {""};
  for (unsigned Length = 0;; ++Length) {
    for (const std::string &Text : Texts)
      if (changesTree(Old, New, Text))
        return Length;
    if (Length == MaxLength)
      return std::nullopt;
    for (const std::string &Text : std::exchange(Texts, {}))
      for (const char *Token : {" a", " b", " <", " -"})
        Texts.push_back(Text + Token);
  }
}

/// Changes one word of a grammar, other than the name that starts a rule.
std::string mutate(llvm::StringRef Text, Random &Rng) {
  static const std::vector<std::vector<llvm::StringRef>> Kinds = {
      {"\"a\"", "\"b\"", "R0", "R1", "( \"a\" | R1 )", "\"a\"?"},
      {")", ")?", ")*", ")+"},
      {"%left", "%right"}};
  llvm::SmallVector<llvm::StringRef> Words;
  Text.split(Words, ' ');
  for (unsigned Try = 0; Try != 100; ++Try) {
    const unsigned At = Rng.below(Words.size() - 1);
    const auto &Kind = Kinds[Rng.below(Kinds.size())];
    if (llvm::is_contained(Kind, Words[At]) && Words[At + 1] != "::=") {
      Words[At] = Kind[Rng.below(Kind.size())];
      break;
    }
  }
  return llvm::join(Words, " ");
}

TEST(SameTrees, AgreesWithBruteForce) {
  Random Rng(17);
  GrammarShape Shape{3, 2};
  Shape.Guards = true;
  std::map<Verdict, unsigned> Counts;
  for (unsigned Case = 0; Case != 300 && !HasFailure();) {
    Shape.Auto = Case % 2;
    const std::string Text = randomGrammarText(Rng, Shape);
    const std::string Edited = mutate(Text, Rng);
    const std::unique_ptr<Compilation> Old = compileText(Text);
    const auto New = Old && Edited != Text ? compileText(Edited) : nullptr;
    if (!New)
      continue;
    ++Case;
    SCOPED_TRACE(Text + Edited);
    const TreeComparison Found =
        *compareLanguages(*Old, *New, {8, 300}, /*WithTrees=*/true)[0].Trees;
    ++Counts[Found.Is];
    const std::optional<unsigned> Shortest = shortestChange(*Old, *New);
    if (Found.Is == Verdict::Proved) {
      EXPECT_FALSE(Shortest);
    } else if (Shortest && Found.Length) {
      EXPECT_GT(*Shortest, Found.Length);
    }
    if (Found.Is == Verdict::Refuted) {
      EXPECT_TRUE(changesTree(*Old, *New, *Found.Witness));
    }
  }
  for (Verdict Is : {Verdict::Proved, Verdict::Searched, Verdict::Refuted})
    EXPECT_GE(Counts[Is], 10U);
}

} // namespace
