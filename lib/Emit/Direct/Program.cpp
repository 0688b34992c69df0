//===- Program.cpp - The program that one direct parser runs --------------===//

#include "Program.h"
#include "llgen/Grammar/Components.h"
#include "llgen/Runtime/Detail/FastPath/Predictor.h"
#include "llgen/Tables/Compile.h"

#include "llvm/ADT/BitVector.h"
#include "llvm/ADT/DenseSet.h"

#include <map>

using namespace llvm;
using llgen::detail::OpCode;

namespace llgen::direct {

Cell settledCell(const detail::Tables &T, NonterminalId N, unsigned Terminal) {
  Cell Own = T.predict(N, Terminal);
  if (!T.isFork(Own))
    return Own;
  const detail::LookState Start = T.lookStart(Own.guardedChoice());
  const detail::LookState Next = T.lookNext(Start, T.lexedAs(Terminal));
  const bool HeedsNewline = Start.Does == detail::LookState::Read &&
                            T.LookWidth != T.NumTerminals &&
                            T.lookNext(Start, T.NumTerminals).encode();
  if (Next.Does != detail::LookState::Stop || HeedsNewline)
    return Own;
  Cell Side = T.sideOf(Own.guardedChoice(), Next.verdict());
  return Side ? Side : Own;
}

Choices::Choices(const Compilation &C)
    : NumProductions(C.Table.View.numProductions()) {
  const detail::Tables &T = C.Table.View;
  Rows.resize(T.numNonterminals());
  ChosenOn.resize(1 + NumProductions + T.numGuardedChoices());
  for (NonterminalId N : T.nonterminals())
    addRow(C, N);
}

void Choices::addRow(const Compilation &C, NonterminalId N) {
  const detail::Tables &T = C.Table.View;
  std::map<Cell, std::vector<unsigned>> ByCell;
  C.Choices.forEachCell(N, [&](TerminalId K, auto) {
    ByCell[settledCell(T, N, index(K))].push_back(index(K));
  });

  for (auto &[First, Terminals] : ByCell) {
    // Several guards may fail to the same cell, which is visited once.
    SmallDenseSet<unsigned> Seen;
    for (SmallVector<Cell> Cells{First}; !Cells.empty();) {
      Cell At = Cells.pop_back_val();
      if (!Seen.insert(At.encode(NumProductions)).second)
        continue;
      append_range(ChosenOn[At.encode(NumProductions)], Terminals);
      if (At.Does == Cell::Test) {
        detail::GuardedChoice Guarded = T.guardedChoice(At.guardedChoice());
        Cells.append({Guarded.Then, Guarded.Else});
      }
    }
    Rows[N].push_back({First, std::move(Terminals)});
  }
}

using Body = std::vector<Instruction>;
using BodyTable = IndexedVector<ProductionId, Body>;

/// The steps from \p Start up to the next Return that \p Keeper has a use for.
static Body strip(const detail::Tables &T, const Recorder &Keeper,
                  detail::Address Start) {
  Body Steps;
  for (detail::Address Pos : T.restOf(Start)) {
    detail::Op O = T.op(Pos);
    if (O.Code == OpCode::Match)
      Steps.push_back({Instruction::Match, O.Arg});
    else if (O.Code == OpCode::Call)
      Steps.push_back({Instruction::Call, O.Arg,
                       T.op(Pos + 1).Code != OpCode::Return,
                       detail::ForkFrame::restAfter(T, Pos)});
    else if (O.Code == OpCode::Mark && Keeper.wantsMarker(O.marker()))
      Steps.push_back({Instruction::Mark, O.Arg});
    else if (O.Code == OpCode::Commit && Keeper.wantsCommits())
      Steps.push_back({Instruction::Commit});
    else if (O.Code == OpCode::Now)
      Steps.push_back({Instruction::Now, O.Arg});
  }
  return Steps;
}

/// Drops the test of the first token if the choice has made it already: \p
/// Steps are taken only if the next token is one of \p Known.
static void dropFirstTest(const detail::Tables &T, const Recorder &Keeper,
                          ArrayRef<unsigned> Known, Body &Steps) {
  auto First = find_if(Steps, [](Instruction S) {
    return S.Does != Instruction::Mark && S.Does != Instruction::Commit;
  });
  if (First == Steps.end() || First->Does != Instruction::Match ||
      !all_of(Known, [&](unsigned K) { return T.fits(K, First->Arg); }))
    return;
  First->Does = Instruction::Take;
  if (!Keeper.wantsTerminal(First->Arg))
    First->Arg = Instruction::AnyTerminal;
}

/// Whether loop \p Outer takes every round of loop \p Inner, on the same
/// tokens.
static bool includesLoop(const Compilation &C, const Choices &Table,
                         const BodyTable &Bodies, NonterminalId Outer,
                         NonterminalId Inner) {
  const detail::Tables &T = C.Table.View;
  for (NonterminalId N : {Outer, Inner}) {
    const Nonterminal &Loop = C.Lowered.Nonterminals[N];
    if (Loop.Is != Nonterminal::Role::Operators || !Loop.Refused.empty() ||
        Table.Rows[N].empty() || Table.Rows[N].back().Target.Does == Cell::Test)
      return false;
  }
  return all_of(Table.Rows[Inner], [&](const Choice &Own) {
    const Body &Round = Bodies[Own.Target.production()];
    return Round.empty() || all_of(Own.Terminals, [&](unsigned K) {
             Cell Other = T.predict(Outer, K);
             return Other &&
                    Bodies[Other.production()].size() == Round.size() &&
                    std::equal(Round.begin(), Round.end() - 1,
                               Bodies[Other.production()].begin(),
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
                                 BodyTable &Bodies) {
  const detail::Tables &T = C.Table.View;
  auto EndsInCalls = [](const Body &B) {
    return B.size() >= 2 && B.back().Does == Instruction::Call &&
           B.end()[-2].Does == Instruction::Call;
  };
  std::map<std::pair<NonterminalId, NonterminalId>, bool> Included;
  std::vector<std::pair<Instruction *, unsigned>> Changes;
  DenseSet<unsigned> Skipped;
  for (ProductionId P : T.productions()) {
    if (!EndsInCalls(Bodies[P]))
      continue;
    Instruction &Operand = Bodies[P].end()[-2];
    auto Operands = T.productionsOf(Operand.callee());
    const Body &Parts = Bodies[Operands.front()];
    if (C.Lowered.Nonterminals[Operand.callee()].Is !=
            Nonterminal::Role::Operand ||
        Operands.size() != 1 || Parts.size() != 2 || !EndsInCalls(Parts))
      continue;
    NonterminalId Outer = Bodies[P].back().callee();
    NonterminalId Inner = Parts.back().callee();
    auto [It, IsNew] = Included.try_emplace({Outer, Inner});
    if (IsNew)
      It->second = includesLoop(C, Table, Bodies, Outer, Inner);
    // An operator that groups to the right has to deepen the stack.
    auto Recurs = [&](unsigned K) {
      Cell Other = T.predict(Inner, K);
      return Other && !Bodies[Other.production()].empty();
    };
    if (!It->second || any_of(Table.chosenOn(P), Recurs))
      continue;
    Changes.emplace_back(&Operand, Parts.front().Arg);
    Skipped.insert(index(Inner));
  }
  for (auto [Operand, Primary] : Changes)
    Operand->Arg = Primary;
  return Skipped.size();
}

/// Stripping can leave a recursive call as the last step. It must not become a
/// loop, or this parser would accept input that is too deep for the Machine.
static void keepRecursion(const detail::Tables &T, BodyTable &Bodies) {
  auto ForEachTailCall = [&](auto Visit) {
    for (NonterminalId N : T.nonterminals())
      for (ProductionId P : T.productionsOf(N))
        if (!Bodies[P].empty() && Bodies[P].back().Does == Instruction::Call)
          Visit(index(N), Bodies[P]);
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

static BitVector findCalled(const detail::Tables &T, const BodyTable &Bodies) {
  BitVector Called(T.numNonterminals());
  SmallVector<unsigned> Work;
  for (unsigned E = 0; E != T.Entries.size(); ++E)
    Work.push_back(T.op(T.entry(E)).Arg);
  while (!Work.empty()) {
    unsigned N = Work.pop_back_val();
    if (Called[N])
      continue;
    Called.set(N);
    for (ProductionId P : T.productionsOf(NonterminalId{N}))
      for (Instruction S : Bodies[P])
        if (S.Does == Instruction::Call)
          Work.push_back(S.Arg);
  }
  return Called;
}

Program::Program(const Compilation &C, const Choices &Table,
                 const Recorder &Keeper)
    : ShowsStack(C.Table.View.HasForks) {
  const detail::Tables &T = C.Table.View;
  BodyTable Stripped(T.numProductions());
  for (ProductionId P : T.productions()) {
    if (Table.chosenOn(P).empty())
      continue;
    Stripped[P] = strip(T, Keeper, T.start(P));
    dropFirstTest(T, Keeper, Table.chosenOn(P), Stripped[P]);
  }
  if (!ShowsStack)
    SkippedFrames = flattenOperators(C, Table, Stripped);
  keepRecursion(T, Stripped);

  auto Append = [&](const Body &B, unsigned Owner, std::vector<unsigned> &To) {
    To.push_back(Steps.size());
    append_range(Steps, B);
    Steps.push_back({Instruction::Return});
    Owners.resize(Steps.size(), NonterminalId{Owner});
  };
  for (unsigned E = 0; E != T.Entries.size(); ++E)
    Append(strip(T, Keeper, T.entry(E)), T.numNonterminals(), Entries);

  Starts.resize(T.numProductions(), Dead);
  BitVector Called = findCalled(T, Stripped);
  for (unsigned N : Called.set_bits()) {
    std::map<std::vector<std::uint64_t>, unsigned> Distinct;
    for (ProductionId P : T.productionsOf(NonterminalId{N})) {
      if (Table.chosenOn(P).empty())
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
