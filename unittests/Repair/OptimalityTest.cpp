//===- OptimalityTest.cpp - The methods against exhaustive search ---------===//

#include "Harness.h"
#include "Methods.h"
#include "Support/Earley.h"
#include "Support/Reference.h"

#include "gtest/gtest.h"

using namespace llgen;
using namespace llgen::detail;

namespace {

/// How many tokens are consumed, the end of input included.
using Oracle = std::function<std::size_t(const Sentence &)>;

Oracle byEarley(const Compilation &C) {
  return [Recogniser = Earley(C.Written)](const Sentence &Tokens) {
    Earley::Verdict Found = Recogniser.recognise(Tokens);
    return Found.Viable + Found.Accepted;
  };
}

/// The machine at the first error of an input, if it has one.
struct Stuck {
  Stuck(const Compilation &C, const Sentence &Tokens)
      : Lang{&C.Table.View}, Src("input", textOf(C, Tokens)),
        M(Lang, 0, Src, Sem, Options, Out),
        HasError(M.run() == Outcome::Refused) {}

  Language Lang;
  Source Src;
  Semantics Sem;
  ParseOptions Options;
  Log Out;
  Machine M;
  bool HasError;
};

/// With conflicts and guards, the rules alone do not say what a sentence is.
Oracle byReference(const Compilation &C) {
  return
      [&C](const Sentence &Tokens) { return Reference(C).numSurvived(Tokens); };
}

RandomGrammar randomGuardedGrammar(Random &Rng) {
  GrammarShape Shape;
  Shape.NumTerminals = 3;
  Shape.Guards = true;
  for (;;) {
    std::string Text = randomGrammarText(Rng, Shape);
    std::unique_ptr<Compilation> C = compileText(Text);
    if (C && C->Table.View.numGuardedChoices())
      return {Text, std::move(C)};
  }
}

RandomGrammar withForks(RandomGrammar G) {
  G.Text.insert(0, "%lookahead auto\n");
  return G;
}

RandomGrammar withRandomCosts(RandomGrammar G, Random &Rng) {
  const Tables &T = G.Compiled->Table.View;
  for (TokenKind Kind = 1; Kind < T.NumTerminals; ++Kind)
    G.Text.insert(0, "%cost " + std::string(T.TerminalNames[Kind]) +
                         " insert " + std::to_string(1 + Rng.below(3)) +
                         " delete " + std::to_string(1 + Rng.below(4)) + "\n");
  G.Compiled = compileText(G.Text);
  return G;
}

Sentence edited(Sentence Tokens, const Edit &E) {
  auto At = Tokens.erase(Tokens.begin() + E.Index, Tokens.begin() + E.end());
  for (const NewToken &New : E.Inserted)
    At = Tokens.insert(At, TerminalId{New.Kind}) + 1;
  return Tokens;
}

/// Search is exponential in the cost, so it stops here.
constexpr Cost MaxSearched = 8;

/// Tries every insertion, dropping those that no sentence starts with.
struct Exhaustive {
  const Tables &T;
  const Oracle &Consumed;
  const Sentence &Tokens;

  Cost costOf(const Edit &E) const {
    Cost Sum = 0;
    for (std::uint32_t I = E.Index; I != E.end(); ++I)
      Sum += T.DeleteCost[index(Tokens[I])];
    for (const NewToken &New : E.Inserted)
      Sum += T.InsertCost[New.Kind];
    return Sum;
  }

  std::size_t pastInsertion(const Edit &E) const {
    return E.Index + E.Inserted.size();
  }
  bool works(const Edit &E) const {
    return Consumed(edited(Tokens, E)) > pastInsertion(E);
  }

  /// Whether inserting more after \p E gives a repair that costs under \p
  /// Bound.
  bool beats(Edit E, Cost Bound) const {
    if (costOf(E) >= Bound)
      return false;
    std::size_t Count = Consumed(edited(Tokens, E));
    if (Count != pastInsertion(E))
      return Count > pastInsertion(E);
    E.Inserted.emplace_back();
    for (TokenKind Kind = 1; Kind < T.NumTerminals; ++Kind) {
      E.Inserted.back().Kind = Kind;
      if (beats(E, Bound))
        return true;
    }
    return false;
  }

  /// Guards may lead to a place where no edit helps.
  void expectDeadEnd(std::uint32_t Error) const {
    for (Edit E{Error, 0, {}}; E.end() <= Tokens.size(); ++E.NumDeleted)
      EXPECT_FALSE(beats(E, costOf(E) + MaxSearched));
  }
};

/// Calls \p Check on seeded errors in grammars that are clean, that have
/// conflicts, and that have guards, and on the last two kinds with forks.
template <typename Fn> void forEachError(Fn Check) {
  Random Rng(4);
  unsigned NumErrors = 0;
  for (unsigned Round = 0; Round != 150; ++Round) {
    bool IsClean = Round % 3 == 0;
    RandomGrammar G = IsClean          ? randomCleanGrammar(Rng)
                      : Round % 3 == 1 ? randomConflictedGrammar(Rng)
                                       : randomGuardedGrammar(Rng);
    G = withRandomCosts(Round < 90 ? std::move(G) : withForks(std::move(G)),
                        Rng);
    const Compilation &C = *G.Compiled;
    if (C.Table.View.NumTerminals == 1)
      continue;
    Oracle Consumed = IsClean ? byEarley(C) : byReference(C);
    for (unsigned I = 0; I != 8; ++I) {
      Sentence Tokens = randomDamage(C.Written, Rng, 1 + I % 2);
      SCOPED_TRACE(G.Text + "input: " + textOf(C, Tokens));
      Stuck Parse(C, Tokens);
      if (!Parse.HasError)
        continue;
      ++NumErrors;
      RepairContext Context(Parse.M);
      Context.beginRepair();
      Check(Context, Exhaustive{C.Table.View, Consumed, Tokens});
    }
  }
  EXPECT_GT(NumErrors, 200U);
}

TEST(Optimality, FMQInsertsTheCheapestString) {
  forEachError([](RepairContext &Context, const Exhaustive &Search) {
    std::optional<Edits> Found = repairByFMQ(Context);
    if (!Found)
      return Search.expectDeadEnd(Context.machine().errorIndex());
    const Edit &E = Found->front();
    EXPECT_TRUE(Search.works(E));
    EXPECT_FALSE(Search.beats({E.Index, E.NumDeleted, {}},
                              std::min(Search.costOf(E), MaxSearched)));
    if (E.NumDeleted) {
      EXPECT_FALSE(Search.beats({E.Index, 0, {}}, 5));
    }
  });
}

TEST(Optimality, LeastCostIsLeast) {
  forEachError([](RepairContext &Context, const Exhaustive &Search) {
    std::optional<Edits> Found = Context.leastCost();
    if (!Found)
      return Search.expectDeadEnd(Context.machine().errorIndex());
    EXPECT_TRUE(Search.works(Found->front()));
    Cost Bound = std::min(Search.costOf(Found->front()), MaxSearched);
    for (Edit E{Found->front().Index, 0, {}}; E.end() <= Search.Tokens.size();
         ++E.NumDeleted)
      EXPECT_FALSE(Search.beats(E, Bound));
  });
}

TEST(Optimality, BurkeFisherGetsAsFarAsAnySingleEdit) {
  forEachError([](RepairContext &Context, const Exhaustive &Search) {
    std::uint32_t Error = Context.machine().errorIndex();
    std::size_t Size = Search.Tokens.size();
    auto Reach = [&](const Edit &E) {
      std::size_t Count = Search.Consumed(edited(Search.Tokens, E));
      return Count > Search.pastInsertion(E)
                 ? Count + E.NumDeleted - E.Inserted.size()
                 : 0;
    };
    std::size_t Furthest = 0;
    for (std::uint32_t I = Error - std::min(Error, 15U); I <= Error; ++I)
      for (std::uint32_t N = 0; N <= 1 && I + N <= Size; ++N)
        for (TokenKind Kind = !N; Kind < Search.T.NumTerminals; ++Kind)
          Furthest = std::max(
              Furthest,
              Reach(makeEdit(I, N, TokenString(Kind != EndKind, Kind))[0]));

    std::optional<Edits> Found = repairByBurkeFisher(Context);
    ASSERT_EQ(Found.has_value(), Furthest > Size || Furthest >= Error + 4);
    if (Found) {
      EXPECT_EQ(Reach(Found->front()), Furthest);
    }
  });
}

std::string spell(const Tables &T, const std::optional<TokenString> &Tokens) {
  if (!Tokens)
    return "none";
  std::string Text;
  for (TokenKind Kind : *Tokens)
    Text += T.TerminalText[Kind];
  return Text;
}

TokenKind terminal(const Tables &T, std::string_view Text) {
  TokenKind Kind = 1;
  while (T.TerminalText[Kind] != Text)
    ++Kind;
  return Kind;
}

TEST(FMQTables, FollowTheDefinitions) {
  auto C = compileText(R"g(%productions
    E ::= T Tail ;  Tail ::= "+" T Tail | ;  T ::= "(" E ")" | "a" ;)g");
  const Tables &T = C->Table.View;
  FMQTables Table(T);
  constexpr NonterminalId E{0}, Tail{1}, Term{2};
  EXPECT_EQ(spell(T, Table.cheapest(E)), "a");
  EXPECT_EQ(spell(T, Table.cheapest(Tail)), "");
  EXPECT_EQ(spell(T, Table.prefixes(terminal(T, "a")).at(E)), "");
  EXPECT_EQ(spell(T, Table.prefixes(terminal(T, "+")).at(E)), "a");
  EXPECT_EQ(spell(T, Table.prefixes(terminal(T, "+")).at(Term)), "(a");
  EXPECT_EQ(spell(T, Table.prefixes(terminal(T, ")")).at(Tail)), "+(a");
  EXPECT_EQ(Table.prefixes(EndKind).count(E), 0U);
  EXPECT_FALSE(Table.findUncorrectable());
}

TEST(FMQTables, JudgeInsertCorrectability) {
  Random Rng(9);
  unsigned NumCounterexamples = 0, NumCorrectable = 0;
  for (unsigned Round = 0; Round != 60; ++Round) {
    RandomGrammar G = randomCleanGrammar(Rng);
    const Compilation &C = *G.Compiled;
    SCOPED_TRACE(G.Text);
    if (auto Found = FMQTables(C.Table.View).findUncorrectable()) {
      ++NumCounterexamples;
      Oracle Consumed = byEarley(C);
      Sentence Tokens = edited({TerminalId{Found->Refused}},
                               makeEdit(0, 0, Found->Prefix)[0]);
      auto At = static_cast<std::uint32_t>(Found->Prefix.size());
      EXPECT_EQ(Consumed(Tokens), At);
      EXPECT_FALSE(
          (Exhaustive{C.Table.View, Consumed, Tokens}.beats({At, 0, {}}, 14)));
    } else if (C.Table.View.NumTerminals > 1) {
      ++NumCorrectable;
      for (unsigned I = 0; I != 10; ++I)
        EXPECT_TRUE(Attempt(C, textOf(C, randomDamage(C.Written, Rng, 3)),
                            RepairMethod::FMQ)
                        .Result.Record->Deleted.empty());
    }
  }
  EXPECT_GT(NumCounterexamples, 0U);
  EXPECT_GT(NumCorrectable, 0U);
}

} // namespace
