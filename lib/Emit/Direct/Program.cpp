//===- Program.cpp - The program that one direct parser runs --------------===//

#include "Program.h"
#include "llgen/Grammar/Components.h"
#include "llgen/Tables/Compile.h"

#include "llvm/ADT/BitVector.h"
#include "llvm/ADT/DenseSet.h"

#include <map>

using namespace llvm;
using llgen::detail::OpCode;

namespace llgen::direct {

Choices::Choices(const Compilation &C) {
  const detail::Tables &T = C.Table.View;
  Rows.resize(T.numNonterminals());
  ChosenOn.resize(1 + T.numProductions() + T.GuardedChoices.size() / 3);
  for (unsigned N = 0; N != T.numNonterminals(); ++N)
    addRow(C, N);
}

void Choices::addRow(const Compilation &C, unsigned Nonterminal) {
  const detail::Tables &T = C.Table.View;
  std::map<unsigned, std::vector<unsigned>> ByCell;
  C.Choices.forEachCell(NonterminalId{Nonterminal}, [&](TerminalId K, auto) {
    ByCell[T.predict(Nonterminal, static_cast<TokenKind>(index(K)))].push_back(
        index(K));
  });

  for (auto &[First, Terminals] : ByCell) {
    // Guards share what follows their failure, which is to be visited once.
    SmallDenseSet<unsigned> Seen;
    for (SmallVector<unsigned> Cells{First}; !Cells.empty();) {
      unsigned Cell = Cells.pop_back_val();
      if (!Seen.insert(Cell).second)
        continue;
      append_range(ChosenOn[Cell], Terminals);
      if (Cell > T.numProductions()) {
        unsigned At = 3 * (Cell - T.numProductions() - 1);
        Cells.append({T.GuardedChoices[At + 1], T.GuardedChoices[At + 2]});
      }
    }
    Rows[Nonterminal].push_back({First, std::move(Terminals)});
  }
}

using Body = std::vector<Instruction>;

/// The steps from \p Pos to before the next Return.
static Body strip(const Compilation &C, const Recorder &Keeper, unsigned Pos) {
  const detail::Tables &T = C.Table.View;
  for (Body Steps;; ++Pos) {
    switch (auto [Code, Arg] = T.op(Pos); Code) {
    case OpCode::Match:
      Steps.push_back({Instruction::Match, Arg});
      break;
    case OpCode::Call:
      Steps.push_back(
          {Instruction::Call, Arg, T.op(Pos + 1).Code != OpCode::Return});
      break;
    case OpCode::Mark:
      if (Keeper.wantsMarker(Arg))
        Steps.push_back({Instruction::Mark, Arg});
      break;
    case OpCode::Commit:
      if (Keeper.wantsCommits())
        Steps.push_back({Instruction::Commit});
      break;
    case OpCode::Now:
      Steps.push_back({Instruction::Now, Arg});
      break;
    case OpCode::Return:
      return Steps;
    }
  }
}

/// \p Steps are taken only if the next token is one of \p Known.
static void dropFirstTest(const detail::Tables &T, const Recorder &Keeper,
                          ArrayRef<unsigned> Known, Body &Steps) {
  auto First = find_if(Steps, [](Instruction S) {
    return S.Does != Instruction::Mark && S.Does != Instruction::Commit;
  });
  if (First == Steps.end() || First->Does != Instruction::Match ||
      !all_of(Known, [&](unsigned K) { return fits(T, K, First->Arg); }))
    return;
  First->Does = Instruction::Take;
  if (!Keeper.wantsTerminal(First->Arg))
    First->Arg = Instruction::AnyTerminal;
}

/// Whether loop \p Outer takes every round of loop \p Inner, on the same
/// tokens.
static bool includesLoop(const Compilation &C, const Choices &Table,
                         ArrayRef<Body> Bodies, unsigned Outer,
                         unsigned Inner) {
  const detail::Tables &T = C.Table.View;
  for (unsigned N : {Outer, Inner}) {
    const Nonterminal &Loop = C.Lowered.Nonterminals[NonterminalId{N}];
    if (Loop.Is != Nonterminal::Role::Operators || !Loop.Refused.empty() ||
        Table.Rows[N].empty() || Table.Rows[N].back().Cell > T.numProductions())
      return false;
  }
  return all_of(Table.Rows[Inner], [&](const Choice &Own) {
    const Body &Round = Bodies[Own.Cell - 1];
    return Round.empty() || all_of(Own.Terminals, [&](unsigned K) {
             unsigned Cell = T.predict(Outer, static_cast<TokenKind>(K));
             return Cell && Bodies[Cell - 1].size() == Round.size() &&
                    std::equal(Round.begin(), Round.end() - 1,
                               Bodies[Cell - 1].begin(),
                               [](Instruction A, Instruction B) {
                                 return A.encode() == B.encode();
                               });
           });
  });
}

/// Where nothing is recorded of an operator, precedence does not matter. In
/// `L ::= "+" E' L` with `E' ::= P L'`, L can then take the rounds of L' too,
/// which leaves `L ::= "+" P L`. Returns the number of loops that this skips.
static unsigned flattenOperators(const Compilation &C, const Choices &Table,
                                 std::vector<Body> &Bodies) {
  const detail::Tables &T = C.Table.View;
  auto EndsInCalls = [](const Body &B) {
    return B.size() >= 2 && B.back().Does == Instruction::Call &&
           B.end()[-2].Does == Instruction::Call;
  };
  std::map<std::pair<unsigned, unsigned>, bool> Included;
  std::vector<std::pair<Instruction *, unsigned>> Changes;
  DenseSet<unsigned> Skipped;
  for (unsigned P = 0; P != T.numProductions(); ++P) {
    if (!EndsInCalls(Bodies[P]))
      continue;
    Instruction &Operand = Bodies[P].end()[-2];
    unsigned Only = T.FirstProduction[Operand.Arg];
    const Body &Parts = Bodies[Only];
    if (C.Lowered.Nonterminals[NonterminalId{Operand.Arg}].Is !=
            Nonterminal::Role::Operand ||
        T.FirstProduction[Operand.Arg + 1] != Only + 1 || Parts.size() != 2 ||
        !EndsInCalls(Parts))
      continue;
    unsigned Outer = Bodies[P].back().Arg, Inner = Parts.back().Arg;
    auto [It, IsNew] = Included.try_emplace({Outer, Inner});
    if (IsNew)
      It->second = includesLoop(C, Table, Bodies, Outer, Inner);
    // An operator that groups to the right has to deepen the stack.
    auto Recurs = [&](unsigned K) {
      unsigned Cell = T.predict(Inner, static_cast<TokenKind>(K));
      return Cell && !Bodies[Cell - 1].empty();
    };
    if (!It->second || any_of(Table.ChosenOn[1 + P], Recurs))
      continue;
    Changes.emplace_back(&Operand, Parts.front().Arg);
    Skipped.insert(Inner);
  }
  for (auto [Operand, Primary] : Changes)
    Operand->Arg = Primary;
  return Skipped.size();
}

/// A call that only stripping has made the last step must not become a loop:
/// the parser would accept input that is too deep for the Machine.
static void keepRecursion(const detail::Tables &T, std::vector<Body> &Bodies) {
  auto ForEachTailCall = [&](auto Visit) {
    for (unsigned N = 0; N != T.numNonterminals(); ++N)
      for (unsigned P = T.FirstProduction[N]; P != T.FirstProduction[N + 1];
           ++P)
        if (!Bodies[P].empty() && Bodies[P].back().Does == Instruction::Call)
          Visit(N, Bodies[P]);
  };
  std::vector<std::vector<unsigned>> Callees(T.numNonterminals());
  ForEachTailCall(
      [&](unsigned N, Body &B) { Callees[N].push_back(B.back().Arg); });
  std::vector<unsigned> Cycle = numberComponents(Callees);
  ForEachTailCall([&](unsigned N, Body &B) {
    if (B.back().Deepens && Cycle[B.back().Arg] == Cycle[N])
      B.push_back({Instruction::Nothing});
  });
}

static BitVector findCalled(const detail::Tables &T, ArrayRef<Body> Bodies) {
  BitVector Called(T.numNonterminals());
  SmallVector<unsigned> Work;
  for (unsigned E = 0; E != T.Entries.size(); ++E)
    Work.push_back(T.op(T.Entries[E]).Arg);
  while (!Work.empty()) {
    unsigned N = Work.pop_back_val();
    if (Called[N])
      continue;
    Called.set(N);
    for (unsigned P = T.FirstProduction[N]; P != T.FirstProduction[N + 1]; ++P)
      for (Instruction S : Bodies[P])
        if (S.Does == Instruction::Call)
          Work.push_back(S.Arg);
  }
  return Called;
}

Program::Program(const Compilation &C, const Choices &Table,
                 const Recorder &Keeper) {
  const detail::Tables &T = C.Table.View;
  std::vector<Body> Stripped(T.numProductions());
  for (unsigned P = 0; P != T.numProductions(); ++P) {
    if (Table.ChosenOn[1 + P].empty())
      continue;
    Stripped[P] = strip(C, Keeper, T.ProductionStart[P]);
    dropFirstTest(T, Keeper, Table.ChosenOn[1 + P], Stripped[P]);
  }
  SkippedFrames = flattenOperators(C, Table, Stripped);
  keepRecursion(T, Stripped);

  auto Append = [&](const Body &B, unsigned Owner, std::vector<unsigned> &To) {
    To.push_back(Steps.size());
    append_range(Steps, B);
    Steps.push_back({Instruction::Return});
    Owners.resize(Steps.size(), Owner);
  };
  for (unsigned E = 0; E != T.Entries.size(); ++E)
    Append(strip(C, Keeper, T.Entries[E]), T.numNonterminals(), Entries);

  Starts.resize(T.numProductions(), Dead);
  BitVector Called = findCalled(T, Stripped);
  for (unsigned N : Called.set_bits()) {
    std::map<std::vector<std::uint64_t>, unsigned> Distinct;
    for (unsigned P = T.FirstProduction[N]; P != T.FirstProduction[N + 1];
         ++P) {
      if (Table.ChosenOn[1 + P].empty())
        continue;
      std::vector<std::uint64_t> Key;
      for (Instruction S : Stripped[P])
        Key.push_back(S.encode());
      auto [It, IsNew] = Distinct.try_emplace(std::move(Key), Steps.size());
      if (IsNew)
        Append(Stripped[P], N, Bodies);
      Starts[P] = It->second;
    }
  }
}

unsigned Program::endOf(unsigned Pos) const {
  while (Steps[Pos].Does != Instruction::Return)
    ++Pos;
  return Pos;
}

} // namespace llgen::direct
