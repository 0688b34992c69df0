//===- PassesTest.cpp - The passes keep the language ----------------------===//

#include "llgen/Transform/Passes.h"
#include "Support/Earley.h"
#include "Support/RandomGrammar.h"
#include "llgen/Frontend/Frontend.h"
#include "llgen/Grammar/Print.h"
#include "llgen/Grammar/Walk.h"

#include "gtest/gtest.h"

#include <set>

using namespace llgen;

namespace {

using Pass = bool (*)(Grammar &, Reporter &);

std::optional<Grammar> read(const std::string &Text) {
  Source Src("test.llg", Text);
  Reporter Report;
  return readGrammar(Src, Report);
}

std::string print(const Grammar &G) {
  std::string Text;
  llvm::raw_string_ostream OS(Text);
  printGrammar(G, OS);
  return OS.str();
}

/// Plain rules, dense with cycles, empty alternatives and useless symbols.
std::string tangledGrammarText(Random &Rng) {
  const char *Symbols[] = {" A", " B", " C", " 'a'", " 'b'"};
  std::string Text = "%productions\n";
  for (unsigned R = 0; R != 3; ++R) {
    Text += Symbols[R];
    for (unsigned I = 0, N = 1 + Rng.below(3); I != N; ++I) {
      Text += I ? " |" : " ::=";
      for (unsigned Length = Rng.below(4); Length; --Length)
        Text += Symbols[Rng.below(5)];
    }
    Text += " ;\n";
  }
  return Text;
}

/// The sentences over "a" and "b" of up to five tokens.
std::set<std::string> sentencesOf(const Grammar &G) {
  Earley Recogniser(G);
  std::set<std::string> Found;
  for (std::vector<std::pair<std::string, Sentence>> Work(1); !Work.empty();) {
    auto [Text, Tokens] = std::move(Work.back());
    Work.pop_back();
    Earley::Verdict V = Recogniser.recognise(Tokens);
    if (V.Accepted)
      Found.insert(Text);
    for (TerminalId T : V.Expected)
      if (T != EndTerminal && Tokens.size() < 5)
        Work.emplace_back(Text + G.Terminals[T].Name, Tokens)
            .second.push_back(T);
  }
  return Found;
}

/// Runs \p Run on random grammars, and \p Check on what it prints, read back.
void checkPass(Pass Run, void (*Check)(const Grammar &)) {
  unsigned Rewritten = 0;
  for (unsigned Seed = 0; Seed != 120; ++Seed) {
    Random Rng(Seed);
    std::string Text =
        Seed % 2 ? tangledGrammarText(Rng) : randomGrammarText(Rng, {3, 2});
    SCOPED_TRACE(Text);
    const Grammar Old = read(Text).value();
    Grammar G = Old;
    Reporter Report;
    if (!Run(G, Report)) {
      EXPECT_EQ(Report.Diagnostics.back().Code, "empty-language");
      EXPECT_TRUE(sentencesOf(Old).empty());
      continue;
    }
    const std::string Printed = print(G);
    SCOPED_TRACE(Printed);
    std::optional<Grammar> New = read(Printed);
    ASSERT_TRUE(New);
    ASSERT_EQ(sentencesOf(*New), sentencesOf(Old));
    Check(*New);
    Rewritten += Printed != print(Old);
  }
  EXPECT_GT(Rewritten, 20U);
}

/// Whether \p Alternatives can be empty. Adds the rules that can start them.
bool scan(const std::vector<Alternative> &Alternatives,
          const std::set<RuleId> &Nullable, std::set<RuleId> &Corners) {
  bool Empty = false;
  for (const Alternative &Alt : Alternatives)
    Empty |= llvm::all_of(Alt.Elements, [&](const Element &E) {
      if (E.What == Element::Kind::Rule)
        return Corners.insert(E.Rule), Nullable.count(E.Rule) != 0;
      return scan(E.Alternatives, Nullable, Corners) ||
             E.Times == Element::Repeat::Optional ||
             E.Times == Element::Repeat::Star;
    });
  return Empty;
}

TEST(Passes, ToBNFLeavesNoGroup) {
  checkPass(convertToBNF, [](const Grammar &G) {
    for (const Rule &R : G.Rules)
      forEachElement(R.Alternatives,
                     [](const Element &E) { EXPECT_TRUE(E.isSymbol()); });
  });
}

TEST(Passes, NoRuleStartsWithItself) {
  checkPass(removeLeftRecursion, [](const Grammar &G) {
    std::set<RuleId> Nullable, Ignored;
    for (std::size_t Round = 0; Round != G.Rules.size(); ++Round)
      for (RuleId R : G.Rules.ids())
        if (scan(G.Rules[R].Alternatives, Nullable, Ignored))
          Nullable.insert(R);
    for (RuleId R : G.Rules.ids()) {
      std::set<RuleId> Corners, Before;
      scan(G.Rules[R].Alternatives, Nullable, Corners);
      while (Before != Corners)
        for (RuleId Corner : Before = Corners)
          scan(G.Rules[Corner].Alternatives, Nullable, Corners);
      EXPECT_FALSE(Corners.count(R)) << G.Rules[R].Name;
    }
  });
}

TEST(Passes, NoAlternativesStartAlike) {
  checkPass(leftFactor, [](const Grammar &G) {
    for (const Rule &R : G.Rules) {
      std::set<std::pair<TerminalId, RuleId>> Heads;
      for (const Alternative &Alt : R.Alternatives) {
        if (Alt.Elements.empty() || !Alt.Elements[0].isSymbol())
          continue;
        EXPECT_TRUE(
            Heads.emplace(Alt.Elements[0].Term, Alt.Elements[0].Rule).second);
      }
    }
  });
}

TEST(Passes, BansKeepTheirMeaning) {
  GrammarShape Shape{3, 2};
  Shape.Bans = true;
  Random Rng(1);
  unsigned Rewritten = 0;
  for (unsigned Round = 0; Round != 400; ++Round) {
    const std::string Text = randomGrammarText(Rng, Shape);
    const std::optional<Grammar> Old = read(Text);
    if (!Old || Text.find("%without") == Text.npos)
      continue;
    SCOPED_TRACE(Text);
    const std::set<std::string> Wanted = sentencesOf(*Old);
    for (Pass Run :
         {convertToBNF, removeLeftRecursion, leftFactor, removeUseless}) {
      Grammar G = *Old;
      Reporter Report;
      if (!Run(G, Report) || print(G) == print(*Old))
        continue;
      ++Rewritten;
      ASSERT_EQ(sentencesOf(read(print(G)).value()), Wanted) << print(G);
    }
  }
  EXPECT_GT(Rewritten, 40U);
}

TEST(Passes, NothingUselessIsLeft) {
  checkPass(removeUseless, [](const Grammar &G) {
    Reporter Report;
    compileText(print(G), {}, &Report);
    for (const Diagnostic &D : Report.Diagnostics)
      EXPECT_TRUE(D.Code != "unreachable-rule" && D.Code != "unproductive-rule")
          << D.Message;
  });
}

} // namespace
