//===- TablesTest.cpp - The packed tables, read and run -------------------===//

#include "Support/Earley.h"
#include "Support/RandomGrammar.h"
#include "llgen/Repair/Repair.h"

#include "gmock/gmock.h"

using namespace llgen;
using testing::UnorderedElementsAre;

namespace {

ParseResult run(const Compilation &C, std::string Text,
                detail::Semantics Sem = {}) {
  Source Src("input", std::move(Text));
  ParseOptions Options;
  Options.Repair = RepairMethod::None;
  return detail::parse({&C.Table.View}, 0, Src, Sem, Options);
}

bool accepts(const Compilation &C, std::string Text) {
  return run(C, std::move(Text)).Status == ParseStatus::Valid;
}

TokenKind terminal(const detail::Tables &T, std::string_view Name) {
  for (TokenKind Kind = 0; Kind != T.NumTerminals; ++Kind)
    if (T.TerminalNames[Kind] == Name)
      return Kind;
  ADD_FAILURE() << "no terminal " << Name;
  return EndKind;
}

void checkAgainst(const Earley &Reference, const Compilation &C,
                  const Sentence &Tokens) {
  SCOPED_TRACE(textOf(C, Tokens));
  Earley::Verdict Wanted = Reference.recognise(Tokens);
  ParseResult Got = run(C, textOf(C, Tokens));
  ASSERT_EQ(Got.Status == ParseStatus::Valid, Wanted.Accepted);
  if (Wanted.Accepted)
    return;

  ASSERT_EQ(Got.Diagnostics.size(), 1u);
  std::vector<std::string> Names;
  for (TerminalId T : Wanted.Expected)
    Names.emplace_back(C.Table.View.TerminalDisplay[index(T)]);
  llvm::sort(Names);
  EXPECT_EQ(Got.Diagnostics[0].Expected, Names);
  // A token and its space are two bytes.
  if (Wanted.Viable != Tokens.size()) {
    EXPECT_EQ(Got.Diagnostics[0].Where.Begin, 2 * Wanted.Viable);
  }
}

TEST(Tables, AcceptAndExpectWhatEarleyDoes) {
  Random Rng(1);
  unsigned NumSentences = 0;
  for (unsigned Round = 0; Round != 150 && !HasFailure(); ++Round) {
    auto [Text, C] = randomCleanGrammar(Rng);
    SCOPED_TRACE(Text);
    Earley Reference(C->Written);
    for (unsigned I = 0; I != 5; ++I) {
      std::optional<Sentence> Tokens = randomSentence(C->Written, Rng, 6);
      if (!Tokens)
        continue;
      ++NumSentences;
      EXPECT_TRUE(accepts(*C, textOf(*C, *Tokens)));
      for (unsigned Edits = 0; Edits != 3; ++Edits) {
        Tokens = damage(C->Written, Rng, *Tokens);
        checkAgainst(Reference, *C, *Tokens);
      }
    }
  }
  EXPECT_GT(NumSentences, 500u);
}

TEST(Tables, FirstAlternativeWinsAndLoopsAreGreedy) {
  auto C = compileText(R"(%productions
    S ::= A | B | "x"* ("x" "y")? ;  A ::= "a" "b" ;  B ::= "a" "c" ;)");
  ASSERT_TRUE(C);
  EXPECT_TRUE(accepts(*C, "a b"));
  EXPECT_FALSE(accepts(*C, "a c"));
  EXPECT_TRUE(accepts(*C, "x x"));
  EXPECT_FALSE(accepts(*C, "x y"));
}

TEST(Tables, GuardsAreTriedInOrder) {
  auto C = compileText(R"(%productions
    S ::= %peek("a" "b") "a" "b" "1" | %peek("a" Rest "!") "a" Rest "!" "2"
        | "a" ("b" | Rest) "!"? "3" ;
    Rest ::= "c" | "d" ;)");
  ASSERT_TRUE(C);
  EXPECT_EQ(C->Table.View.Lookahead, 3u);
  for (const char *Text : {"a b 1", "a c ! 2", "a d ! 2", "a c 3"})
    EXPECT_TRUE(accepts(*C, Text)) << Text;
  for (const char *Text : {"a b 3", "a c ! 3"})
    EXPECT_FALSE(accepts(*C, Text)) << Text;
}

TEST(Tables, SoftKeywordsFallBackOnTheirBase) {
  auto C = compileText(R"(%soft identifier "from" "match"
    %productions
    S ::= "import" identifier "from" identifier
        | %peek("match" identifier) "match" identifier ":"
        | "from" "!" | identifier "=" ;)");
  ASSERT_TRUE(C);
  for (const char *Text :
       {"import from from from", "match from :", "match =", "from !"})
    EXPECT_TRUE(accepts(*C, Text)) << Text;
  for (const char *Text : {"import a b c", "from ="})
    EXPECT_FALSE(accepts(*C, Text)) << Text;
}

TEST(Tables, NonassociativeOperatorsAreRefused) {
  auto C = compileText(R"(%nonassoc "<"
    %productions E ::= E "<" E | integer ;)");
  ASSERT_TRUE(C);
  EXPECT_TRUE(accepts(*C, "1 < 2"));
  EXPECT_FALSE(accepts(*C, "1 < 2 < 3"));
}

constexpr const char *Statements = R"g(
  %token ARROW "->"
  %cost "+" delete 9
  %value integer "42"
  %name identifier "a name"
  %productions
  Stmt ::= "begin" Stmt ++ ";" "end" | "while" Expr "do" Stmt "end"
         | "if" Expr "then" Stmt | identifier ARROW Expr ;
  Expr ::= Term ("+" Term | "<" Term | ">" Term)* ;
  Term ::= integer | "(" Expr ")" ("[" Expr "]")? | "${" Expr "}" ;)g";

TEST(Tables, BracketsComeFromTheRules) {
  auto C = compileText(Statements);
  ASSERT_TRUE(C);
  const detail::Tables &T = C->Table.View;
  std::vector<std::string> Pairs;
  for (unsigned I = 0; I != T.Brackets.size(); I += 2)
    Pairs.push_back(
        textOf(*C, {TerminalId{T.Brackets[I]}, TerminalId{T.Brackets[I + 1]}}));
  EXPECT_THAT(Pairs, UnorderedElementsAre("begin end ", "while end ", "( ) ",
                                          "[ ] ", "${ } "));
}

TEST(Tables, StructureIsCheaperToInsertThanContent) {
  auto C = compileText(Statements);
  ASSERT_TRUE(C);
  const detail::Tables &T = C->Table.View;
  auto Cost = [&](const char *Name) { return T.InsertCost[terminal(T, Name)]; };
  for (const char *Middling : {"\"(\"", "\"+\"", "\"if\"", "ARROW"}) {
    for (const char *Cheap : {"\";\"", "\")\"", "\"end\""})
      EXPECT_LT(Cost(Cheap), Cost(Middling)) << Cheap << Middling;
    for (const char *Dear : {"identifier", "integer"})
      EXPECT_LT(Cost(Middling), Cost(Dear)) << Middling << Dear;
  }
  EXPECT_EQ(T.DeleteCost[terminal(T, "\"+\"")], 9u);
}

TEST(Tables, TerminalsHaveNamesAndTexts) {
  auto C = compileText(Statements);
  ASSERT_TRUE(C);
  const detail::Tables &T = C->Table.View;
  EXPECT_EQ(T.TerminalDisplay[EndKind], "end of input");
  EXPECT_EQ(T.TerminalDisplay[terminal(T, "ARROW")], "'->'");
  EXPECT_EQ(T.TerminalDisplay[terminal(T, "identifier")], "a name");
  EXPECT_EQ(T.TerminalDisplay[terminal(T, "integer")], "an integer");
  EXPECT_EQ(T.TerminalText[terminal(T, "integer")], "42");
  EXPECT_EQ(T.TerminalFlags[terminal(T, "ARROW")], detail::IsLiteral);
  EXPECT_EQ(T.TerminalFlags[terminal(T, "integer")], 0u);
}

TEST(Tables, OverlappedRowsKeepEveryCell) {
  constexpr unsigned NumRules = 600;
  Random Rng(2);
  auto Keyword = [](unsigned I) { return " 'k" + std::to_string(I) + "' "; };
  std::string Text = "%productions ";
  for (unsigned I = 0; I != NumRules; ++I) {
    Text += "R" + std::to_string(I) + " ::= ';' |" + Keyword(I) + "R" +
            std::to_string((I + 1) % NumRules);
    for (unsigned K = I + 1 + Rng.below(500); K < NumRules;
         K += 1 + Rng.below(200))
      Text += " |" + Keyword(K);
    Text += " ;";
  }
  auto C = compileText(Text);
  ASSERT_TRUE(C);
  const detail::Tables &T = C->Table.View;
  EXPECT_LT(T.Predict.size(), NumRules * T.NumTerminals / 10);

  for (NonterminalId N : C->Lowered.Nonterminals.ids()) {
    std::vector<std::uint32_t> Wanted(T.NumTerminals), Got;
    for (ProductionId P : C->Lowered.Nonterminals[N].Productions)
      Wanted[llvm::find_if(C->Lowered.Productions[P].Items,
                           std::mem_fn(&Item::isTerminal))
                 ->Value] = 1 + index(P);
    for (TokenKind Kind = 0; Kind != T.NumTerminals; ++Kind)
      Got.push_back(T.predict(N, Kind).encode(T.numProductions()));
    ASSERT_EQ(Got, Wanted) << index(N);
  }
}

TEST(TableSet, PacksIntoTheNarrowestType) {
  TableSet Set;
  const std::pair<std::uint32_t, unsigned> Cases[] = {
      {255, 1}, {256, 2}, {65535, 2}, {65536, 4}};
  for (auto [Value, Width] : Cases) {
    detail::Packed Array = Set.pack({1, Value});
    EXPECT_EQ(Array.width(), Width);
    EXPECT_EQ(Array[1], Value);
  }
}

} // namespace
