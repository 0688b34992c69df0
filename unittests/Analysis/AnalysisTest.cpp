//===- AnalysisTest.cpp - The analyses against plain references -----------===//

#include "Support/Earley.h"
#include "Support/RandomGrammar.h"
#include "llgen/Analysis/Checks.h"
#include "llgen/Analysis/Conflicts.h"
#include "llgen/Frontend/Frontend.h"
#include "llgen/Transform/Lower.h"

#include "gtest/gtest.h"

#include <map>
#include <set>

using namespace llgen;

namespace {

using TerminalSet = std::set<unsigned>;

/// A random grammar with its sets, whatever is wrong with it.
struct Subject {
  explicit Subject(unsigned Seed) {
    Random Rng(Seed);
    GrammarShape Shape;
    Shape.NumTerminals = 2 + Seed % 3;
    Text = randomGrammarText(Rng, Shape);
    Source Src("test.llg", Text);
    G = readGrammar(Src, Report).value();
    B = lower(G, {/*Strict=*/Seed % 5 == 0});
    S = computeSets(G, B);
    checkProductive(G, B, Report);
    checkCycles(G, B, S, Report);
  }

  std::string Text;
  Reporter Report;
  Grammar G;
  BNF B;
  Sets S;
};

TerminalSet toSet(const llvm::BitVector &Bits) {
  TerminalSet Set;
  for (unsigned Bit : Bits.set_bits())
    Set.insert(Bit);
  return Set;
}

/// The textbook's equations, applied until nothing changes.
class PlainSets {
public:
  explicit PlainSets(const Subject &X) {
    Reachable.insert(0);
    Follow[0].insert(index(EndTerminal));
    for (bool Changed = true; Changed;) {
      PlainSets Old = *this;
      for (const Production &P : X.B.Productions)
        apply(P);
      Changed = std::tie(Nullable, Reachable, First, Follow) !=
                std::tie(Old.Nullable, Old.Reachable, Old.First, Old.Follow);
    }
  }

  /// FIRST of \p Items followed by one of \p After.
  TerminalSet firstOf(llvm::ArrayRef<Item> Items, TerminalSet After) {
    for (const Item &I : llvm::reverse(Items)) {
      if (!isNullable(I))
        After.clear();
      if (I.isTerminal())
        After.insert(I.Value);
      else if (I.isNonterminal())
        After.merge(TerminalSet(First[I.Value]));
    }
    return After;
  }

  std::set<unsigned> Nullable, Reachable;
  std::map<unsigned, TerminalSet> First, Follow;

private:
  bool isNullable(const Item &I) const {
    return !I.isSymbol() || (I.isNonterminal() && Nullable.count(I.Value));
  }

  void apply(const Production &P) {
    unsigned Left = index(P.Left);
    if (llvm::all_of(P.Items, [&](const Item &I) { return isNullable(I); }))
      Nullable.insert(Left);
    First[Left].merge(firstOf(P.Items, {}));
    if (!Reachable.count(Left))
      return;
    for (llvm::ArrayRef<Item> Rest = P.Items; !Rest.empty();
         Rest = Rest.drop_front()) {
      if (!Rest[0].isNonterminal())
        continue;
      Reachable.insert(Rest[0].Value);
      Follow[Rest[0].Value].merge(firstOf(Rest.drop_front(), Follow[Left]));
    }
  }
};

TEST(Sets, MeetTheirDefinitions) {
  for (unsigned Seed = 0; Seed != 300; ++Seed) {
    Subject X(Seed);
    SCOPED_TRACE(X.Text);
    PlainSets Plain(X);
    for (NonterminalId N : X.B.Nonterminals.ids()) {
      ASSERT_EQ(X.S.Nullable[N], Plain.Nullable.count(index(N)) != 0);
      ASSERT_EQ(toSet(X.S.First[N]), Plain.First[index(N)]);
      ASSERT_EQ(toSet(X.S.Follow[N]), Plain.Follow[index(N)]);
    }
    for (const Production &P : X.B.Productions) {
      TerminalSet Predict = Plain.firstOf(P.Items, Plain.Follow[index(P.Left)]);
      ASSERT_EQ(toSet(predictOf(X.S, P)), Predict);
      for (TerminalId T : X.G.Terminals.ids())
        ASSERT_EQ(predicts(X.S, T, P), Predict.count(index(T)) != 0);
    }
  }
}

/// The symbols left to parse, the next one last.
using Stack = std::vector<std::pair<Item::Kind, unsigned>>;
const Stack Initial = {{Item::Kind::Terminal, index(EndTerminal)},
                       {Item::Kind::Nonterminal, 0}};

void expand(Stack &Symbols, const Production &P) {
  Symbols.pop_back();
  for (const Item &I : llvm::reverse(P.Items))
    if (I.isSymbol())
      Symbols.emplace_back(I.What, I.Value);
}

/// Tries every leftmost derivation of a short sentence.
class Derivations {
public:
  static constexpr std::size_t MaxLength = 5;

  explicit Derivations(const Subject &X) : X(X) { derive(Initial); }

  /// By production, next token, and whether the production reads that token.
  std::map<std::tuple<ProductionId, TerminalId, bool>, std::size_t> Shortest;

private:
  struct Use {
    ProductionId P;
    std::size_t Position, Depth;
    bool Reads = false;
  };

  void finish() {
    for (const Use &U : Uses) {
      std::size_t &Best =
          Shortest.try_emplace({U.P, Tokens[U.Position], U.Reads}, MaxLength)
              .first->second;
      Best = std::min(Best, Tokens.size() - 1);
    }
  }

  void read(Stack Symbols) {
    for (Use &U : Uses)
      if (U.Position == Tokens.size())
        U.Reads = isOpen(U, Symbols.size());
    Tokens.push_back(TerminalId{Symbols.back().second});
    Symbols.pop_back();
    derive(Symbols);
    Tokens.pop_back();
  }

  /// Whether the stack has stayed at the depth of \p U or above ever since.
  bool isOpen(const Use &U, std::size_t Depth) const {
    return Depth >= U.Depth &&
           std::all_of(&U, Uses.data() + Uses.size(), [&](const Use &Later) {
             return Later.Depth >= U.Depth;
           });
  }

  void derive(const Stack &Symbols) {
    if (Symbols.empty())
      return finish();
    std::size_t Needed = llvm::count_if(Symbols, [&](auto Symbol) {
      return !X.S.isNullable(Item{Symbol.first, Symbol.second});
    });
    if (Tokens.size() + Needed > MaxLength + 1)
      return;
    if (Symbols.back().first == Item::Kind::Terminal)
      return read(Symbols);
    for (ProductionId P :
         X.B.Nonterminals[NonterminalId{Symbols.back().second}].Productions) {
      Stack Next = Symbols;
      expand(Next, X.B.Productions[P]);
      Uses.push_back({P, Tokens.size(), Symbols.size()});
      derive(Next);
      Uses.pop_back();
    }
  }

  const Subject &X;
  Sentence Tokens;
  std::vector<Use> Uses;
};

void checkExample(const Subject &X, const Derivations &All, ProductionId P,
                  TerminalId Next, const Example &E) {
  EXPECT_TRUE(Earley(X.G).accepts(E.Tokens));
  EXPECT_EQ(E.Position == E.Tokens.size() ? EndTerminal : E.Tokens[E.Position],
            Next);
  bool Reads = firstOf(X.S, X.B.Productions[P]).test(index(Next));
  auto Found = All.Shortest.find({P, Next, Reads});
  if (Found == All.Shortest.end())
    EXPECT_GT(E.Tokens.size(), Derivations::MaxLength);
  else
    EXPECT_EQ(E.Tokens.size(), Found->second);
}

TEST(Conflicts, HaveShortestExamples) {
  unsigned NumClashes = 0;
  for (unsigned Seed = 0; Seed != 250; ++Seed) {
    Subject X(Seed);
    if (X.Report.hasErrors())
      continue;
    SCOPED_TRACE(X.Text);
    Derivations All(X);
    for (const Conflict &Choice :
         explainConflicts(X.G, X.B, X.S, PredictTable(X.B, X.S))) {
      for (const Clash &C : Choice.Clashes) {
        checkExample(X, All, C.Winner, C.Tokens[0], C.WinnerExample.value());
        checkExample(X, All, C.Loser, C.Tokens[0], C.LoserExample.value());
        ++NumClashes;
      }
    }
  }
  EXPECT_GT(NumClashes, 100u);
}

/// Runs the predict table on every input, the shallowest stacks first.
class TableSearch {
public:
  TableSearch(const Subject &X, const PredictTable &Table)
      : X(X), Table(Table) {}

  /// The stacks that \p From leads to, as many as \p Limit.
  std::set<Stack> explore(const Stack &From, std::size_t Limit,
                          bool UntilDone = false) {
    std::set<Stack> Seen = {From};
    std::multimap<std::size_t, Stack> Work = {{From.size(), From}};
    while (!Work.empty() && Seen.size() < Limit &&
           !(UntilDone && Seen.count({}))) {
      Stack Current = Work.extract(Work.begin()).mapped();
      for (TerminalId T : X.G.Terminals.ids())
        if (Stack Next = Current; read(Next, T) && Seen.insert(Next).second)
          Work.emplace(Next.size(), Next);
    }
    return Seen;
  }

  bool findsDeadEnd(std::size_t Limit) {
    return llvm::any_of(explore(Initial, Limit), [&](const Stack &Reached) {
      return !explore(Reached, 400, /*UntilDone=*/true).count({});
    });
  }

  std::set<ProductionId> Taken;

private:
  bool read(Stack &Symbols, TerminalId T) {
    std::vector<ProductionId> Chosen;
    while (!Symbols.empty() && Symbols.back().first != Item::Kind::Terminal) {
      auto Cell = Table.cell(NonterminalId{Symbols.back().second}, T);
      if (Cell.empty())
        return false;
      Chosen.push_back(Cell.front());
      expand(Symbols, X.B.Productions[Cell.front()]);
    }
    if (Symbols.empty() || Symbols.back().second != index(T))
      return false;
    Symbols.pop_back();
    Taken.insert(Chosen.begin(), Chosen.end());
    return true;
  }

  const Subject &X;
  const PredictTable &Table;
};

TEST(DeadEnds, AgreeWithASearchOfTheTable) {
  unsigned NumDead = 0, NumSound = 0;
  for (unsigned Seed = 0; Seed != 400; ++Seed) {
    Subject X(Seed);
    if (X.Report.hasErrors())
      continue;
    SCOPED_TRACE(X.Text);
    PredictTable Table(X.B, X.S);
    checkDeadEnds(X.G, X.B, X.S, Table, X.Report);
    TableSearch Search(X, Table);
    // A dead end can lie deep, so look harder where one is claimed.
    bool Found = Search.findsDeadEnd(60) ||
                 (X.Report.hasErrors() && Search.findsDeadEnd(1500));
    ASSERT_EQ(X.Report.hasErrors(), Found);
    ++(X.Report.hasErrors() ? NumDead : NumSound);

    for (const Conflict &Choice : explainConflicts(X.G, X.B, X.S, Table))
      for (const Clash &C : Choice.Clashes)
        EXPECT_FALSE(C.NeverMatches && Search.Taken.count(*C.NeverMatches));
  }
  EXPECT_GT(NumDead, 10u);
  EXPECT_GT(NumSound, 50u);
}

} // namespace
