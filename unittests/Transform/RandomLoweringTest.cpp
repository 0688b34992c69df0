//===- RandomLoweringTest.cpp - Lowering against general parsers ----------===//
//
// Earley reads the written rules, so it judges the language. The general parser
// reads them with no rewriting, so it judges the tree wherever there is only
// one.
//
//===----------------------------------------------------------------------===//

#include "ParseText.h"
#include "Support/Earley.h"
#include "Support/RandomGrammar.h"
#include "llgen/Analysis/GeneralParser.h"

#include "gtest/gtest.h"

using namespace llgen;

namespace {

/// A tree with each node's alternative and label after it.
std::string describe(const Grammar &G, Node Root) {
  std::string Text;
  auto AddLabel = [&](Node N) {
    if (!N.label().empty())
      Text.append(":").append(N.label());
  };
  Root.walk(
      [&](Node N) {
        Text += N.isRule() ? "(" : N.isToken() ? "." : "";
        if (N.isToken())
          AddLabel(N);
        return true;
      },
      [&](Node N) {
        if (!N.isRule())
          return;
        Text +=
            ")" + std::to_string(G.Rules[N.rule<RuleId>()].FirstAlternative +
                                 N.alternative());
        AddLabel(N);
      });
  return Text;
}

/// The same for a derivation by rules that are lowered strictly, so that their
/// markers stand where they are written.
std::string describe(const Compilation &C, const Derivation &Steps) {
  std::string Text;
  std::vector<Item> Stack = {{Item::Kind::Nonterminal, 0}};
  for (auto Step = Steps.begin(); !Stack.empty();) {
    const Item Top = Stack.back();
    Stack.pop_back();
    if (Top.isNonterminal())
      llvm::append_range(Stack,
                         llvm::reverse(C.Lowered.Productions[*Step++].Items));
    if (Top.isTerminal())
      Text += ".";
    if (Top.What != Item::Kind::Marker)
      continue;
    const Marker &M = C.Lowered.Markers[Top.Value];
    if (M.Kind == MarkerKind::Open)
      Text += "(";
    else if (M.Kind == MarkerKind::Close)
      Text += ")" + std::to_string(M.Arg);
    else if (M.Kind == MarkerKind::Label)
      Text += ":" + C.Written.Labels[M.Arg];
  }
  return Text;
}

class RandomLowering : public testing::Test {
protected:
  /// Compares the parsers of \p Count grammars of \p Shape that \p Wanted
  /// takes.
  void compare(GrammarShape Shape, unsigned Count,
               bool (*Wanted)(const BNF &)) {
    while (Count && !HasFailure()) {
      Shape.NumTerminals = 2 + Count % 5;
      const std::string Text = randomGrammarText(Rng, Shape);
      Source Src("test.llg", Text);
      SourceSet Files(Src);
      // Most draws are of no use, and this finds out quickly.
      std::unique_ptr<Compilation> C = compileSetsOnly(Files, {});
      if (!C || !Wanted(C->Lowered) || C->Lowered.hasEof() ||
          C->Written.Terminals.size() == 1 ||
          (!Shape.Auto && C->Choices.hasLosers()) || !(C = compileText(Text)))
        continue;
      --Count;
      SCOPED_TRACE(Text);
      Reporter Report;
      std::unique_ptr<Compilation> General = compileGeneral(Files, Report);
      ASSERT_TRUE(General);
      const Earley Rules(C->Written);
      for (unsigned I = 0; I != 12; ++I)
        if (std::optional<Sentence> Tokens = randomSentence(C->Written, Rng, 8);
            Tokens && Tokens->size() <= 20) {
          ASSERT_TRUE(Rules.accepts(*Tokens));
          compare(*C, *General, Rules, *Tokens);
          compare(*C, *General, Rules, damage(C->Written, Rng, *Tokens));
        }
    }
  }

  void compare(const Compilation &C, const Compilation &General,
               const Earley &Rules, const Sentence &Tokens) {
    SCOPED_TRACE("input: " + textOf(C, Tokens));
    const std::string Tree = withTree(C, textOf(C, Tokens), [&](Node Root) {
      return Root ? describe(C.Written, Root) : "";
    });
    const GeneralParse Parse = parseGenerally(
        General.Written, General.Lowered, General.Analysis, RuleId{0}, Tokens);
    const bool IsSentence = Rules.accepts(Tokens);
    ASSERT_EQ(!Tree.empty(), IsSentence);
    ASSERT_EQ(Parse.Status == GeneralParse::Outcome::Accepted, IsSentence);
    NumRefused += !IsSentence;
    if (IsSentence && !Parse.isAmbiguous()) {
      ++NumTrees;
      ASSERT_EQ(Tree, describe(General, Parse.Whole[0]));
    }
  }

  Random Rng{1970};
  unsigned NumTrees = 0, NumRefused = 0;
};

bool isIndirect(const BNF &B) {
  return llvm::any_of(B.Nonterminals, [](const Nonterminal &N) {
    return N.Is == Nonterminal::Role::Suffixes;
  });
}

bool hasCopies(const BNF &B) {
  return llvm::any_of(B.Nonterminals, [](const Nonterminal &N) {
    return llvm::StringRef(N.Name).contains('-');
  });
}

TEST_F(RandomLowering, IndirectLeftRecursionKeepsLanguageAndTrees) {
  GrammarShape Shape;
  Shape.Auto = Shape.Shorthands = true;
  compare(Shape, 300, isIndirect);
  EXPECT_GT(NumTrees, 700U);
  EXPECT_GT(NumRefused, 700U);
}

TEST_F(RandomLowering, BansNarrowTheLanguageWithForks) {
  GrammarShape Shape;
  Shape.Auto = Shape.Bans = true;
  compare(Shape, 150, hasCopies);
  compare(Shape, 30,
          [](const BNF &B) { return hasCopies(B) && isIndirect(B); });
  EXPECT_GT(NumTrees, 350U);
  EXPECT_GT(NumRefused, 350U);
}

TEST_F(RandomLowering, BansNarrowTheLanguageWithOneToken) {
  GrammarShape Shape;
  Shape.Bans = true;
  compare(Shape, 60, hasCopies);
  EXPECT_GT(NumTrees, 150U);
  EXPECT_GT(NumRefused, 150U);
}

} // namespace
