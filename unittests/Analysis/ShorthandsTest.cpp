//===- ShorthandsTest.cpp - %any, %except and %eof against their meaning --===//

#include "Support/RandomGrammar.h"
#include "Support/Reference.h"
#include "llgen/Analysis/GeneralParser.h"
#include "llgen/Grammar/Print.h"

#include "gtest/gtest.h"

#include <map>
#include <set>

using namespace llgen;

namespace {

/// Finds where each written rule can end, from each place, until nothing grows.
/// It reads a wildcard from its list, and uses no lowering and no sets.
class Recogniser {
public:
  Recogniser(const Grammar &G, const Sentence &Tokens) : G(G), Tokens(Tokens) {}

  bool accepts() {
    for (std::size_t Before = 1, Total = 0; Before != Total;) {
      Before = std::exchange(Total, 0);
      for (RuleId R : G.Rules.ids())
        for (std::size_t At = 0; At <= Tokens.size(); ++At) {
          Places Found = after(G.Rules[R].Alternatives, At);
          Total += Found.size();
          Ends[{R, At}] = std::move(Found);
        }
    }
    return Ends[{G.Starts.front(), 0}].count(Tokens.size());
  }

private:
  using Places = std::set<std::size_t>;

  Places after(const std::vector<Alternative> &Choice, std::size_t From) {
    Places All;
    for (const Alternative &A : Choice) {
      Places Reached = {From};
      for (const Element &E : A.Elements)
        for (std::size_t At : std::exchange(Reached, {}))
          Reached.merge(after(E, At));
      All.merge(Reached);
    }
    return All;
  }

  Places afterRound(const Element &Group, std::size_t At) {
    if (!Group.isWildcard())
      return after(Group.Alternatives, At);
    if (At == Tokens.size() || llvm::is_contained(Group.Excepted, Tokens[At]))
      return {};
    return {At + 1};
  }

  Places after(const Element &E, std::size_t At) {
    using Repeat = Element::Repeat;
    if (E.What == Element::Kind::Eof)
      return At == Tokens.size() ? Places{At} : Places{};
    if (E.What == Element::Kind::Terminal)
      return has(At, E.Term) ? Places{At + 1} : Places{};
    if (E.What == Element::Kind::Rule)
      return Ends[{E.Rule, At}];
    Places Reached = afterRound(E, At);
    // A round never goes back, so one pass in order finds them all.
    if (E.Times == Repeat::Star || E.Times == Repeat::Plus)
      for (std::size_t I = At; I <= Tokens.size(); ++I)
        if (Reached.count(I) && (!E.Separator || has(I, *E.Separator)))
          Reached.merge(afterRound(E, E.Separator ? I + 1 : I));
    if (E.Times == Repeat::Star || E.Times == Repeat::Optional)
      Reached.insert(At);
    return Reached;
  }

  bool has(std::size_t At, TerminalId T) const {
    return At != Tokens.size() && Tokens[At] == T;
  }

  const Grammar &G;
  const Sentence &Tokens;
  std::map<std::pair<RuleId, std::size_t>, Places> Ends;
};

TEST(Shorthands, AGrammarWithNoWarningAcceptsWhatItsRulesSay) {
  GrammarShape Shape;
  Shape.Shorthands = true;
  Random Rng(1);
  unsigned NumAccepted = 0, NumRefused = 0, NumWithEof = 0;
  for (unsigned Round = 0; Round != 1000; ++Round) {
    RandomGrammar Drawn = randomCleanGrammar(Rng, Shape);
    SCOPED_TRACE(Drawn.Text);
    const Compilation &C = *Drawn.Compiled;
    NumWithEof += C.Lowered.hasEof();
    for (unsigned I = 0; I != 6; ++I) {
      Sentence Tokens = randomSentence(C.Written, Rng, 6).value_or(Sentence());
      if (I % 2)
        Tokens = damage(C.Written, Rng, std::move(Tokens));
      SCOPED_TRACE(textOf(C, Tokens));
      const bool IsSentence = Recogniser(C.Written, Tokens).accepts();
      ++(IsSentence ? NumAccepted : NumRefused);
      ASSERT_EQ(Reference(C).parse(Tokens).has_value(), IsSentence);
      GeneralParse General =
          parseGenerally(C.Written, C.Lowered, C.Analysis,
                         C.Written.Starts.front(), Tokens, 100000);
      ASSERT_EQ(General.Status != GeneralParse::Outcome::Refused, IsSentence);
    }
  }
  EXPECT_GT(NumWithEof, 50u);
  EXPECT_GT(NumAccepted, 1000u);
  EXPECT_GT(NumRefused, 1000u);
}

std::string printed(const Grammar &G) {
  std::string Text;
  llvm::raw_string_ostream OS(Text);
  printGrammar(G, OS, nullptr);
  return OS.str();
}

TEST(Shorthands, APrintedGrammarReadsBackAsItself) {
  GrammarShape Shape;
  Shape.Guards = Shape.Directives = Shape.Shorthands = true;
  Shape.Auto = Shape.Bans = Shape.Gaps = Shape.Templates = true;
  Random Rng(2);
  unsigned NumCompiled = 0;
  for (unsigned Round = 0; Round != 3000; ++Round) {
    const std::string Text = randomGrammarText(Rng, Shape);
    SCOPED_TRACE(Text);
    std::unique_ptr<Compilation> First = compileText(Text);
    if (!First)
      continue;
    ++NumCompiled;
    std::unique_ptr<Compilation> Second = compileText(printed(First->Written));
    ASSERT_TRUE(Second);
    ASSERT_EQ(Second->Lowered.Productions.size(),
              First->Lowered.Productions.size());
    ASSERT_EQ(printed(Second->Written), printed(First->Written));
  }
  EXPECT_GT(NumCompiled, 100u);
}

} // namespace
