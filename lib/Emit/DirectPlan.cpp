//===- DirectPlan.cpp - How a direct-coded parser calls and returns -------===//

#include "DirectPlan.h"

#include "llvm/ADT/IntEqClasses.h"
#include "llvm/ADT/STLExtras.h"

using namespace llvm;
using llgen::detail::Op;
using llgen::detail::OpCode;

namespace llgen::direct {

Plan::Plan(const detail::Tables &T)
    : T(T), Reached(T.numNonterminals()), ChosenOn(T.numProductions()) {
  findLiveProductions();
  findRoutines();
  for (unsigned E = 0; E != T.Entries.size(); ++E)
    findReturns(T.Entries[E], Routines.size());
  forEachLive([&](unsigned N, unsigned P) {
    findReturns(T.ProductionStart[P], RoutineOf[N]);
  });
  findLookahead();
}

MapVector<unsigned, std::vector<unsigned>>
Plan::row(unsigned Nonterminal) const {
  MapVector<unsigned, std::vector<unsigned>> Result;
  for (unsigned K = 0; K != T.NumTerminals; ++K)
    if (unsigned Cell = T.predict(Nonterminal, static_cast<TokenKind>(K)))
      Result[Cell].push_back(K);
  return Result;
}

unsigned Plan::endOf(unsigned Pos) const {
  while (T.op(Pos).Code != OpCode::Return)
    ++Pos;
  return Pos;
}

void Plan::forEachLive(function_ref<void(unsigned, unsigned)> Visit) const {
  for (unsigned N : Reached.set_bits())
    for (unsigned P = T.FirstProduction[N]; P != T.FirstProduction[N + 1]; ++P)
      if (!ChosenOn[P].empty())
        Visit(N, P);
}

void Plan::noteChoice(unsigned Cell, ArrayRef<unsigned> Terminals) {
  for (SmallVector<unsigned> Cells{Cell}; !Cells.empty();) {
    Cell = Cells.pop_back_val();
    if (Cell > T.numProductions()) {
      unsigned At = 3 * (Cell - T.numProductions() - 1);
      Cells.append({T.GuardedChoices[At + 1], T.GuardedChoices[At + 2]});
    } else if (Cell) {
      append_range(ChosenOn[Cell - 1], Terminals);
    }
  }
}

void Plan::findLiveProductions() {
  std::vector<unsigned> Starts;
  for (unsigned E = 0; E != T.Entries.size(); ++E)
    Starts.push_back(T.Entries[E]);
  for (std::size_t I = 0; I != Starts.size(); ++I) {
    for (unsigned Pos = Starts[I], End = endOf(Pos); Pos != End; ++Pos) {
      auto [Code, N] = T.op(Pos);
      if (Code != OpCode::Call || Reached[N])
        continue;
      Reached.set(N);
      for (const auto &[Cell, Terminals] : row(N))
        noteChoice(Cell, Terminals);
      for (unsigned P = T.FirstProduction[N]; P != T.FirstProduction[N + 1];
           ++P)
        if (!ChosenOn[P].empty())
          Starts.push_back(T.ProductionStart[P]);
    }
  }
}

void Plan::findRoutines() {
  IntEqClasses Classes(T.numNonterminals());
  forEachLive([&](unsigned N, unsigned P) {
    unsigned Start = T.ProductionStart[P], End = endOf(Start);
    if (End != Start && T.op(End - 1).Code == OpCode::Call)
      Classes.join(N, T.op(End - 1).Arg);
  });
  Classes.compress();
  Routines.resize(Classes.getNumClasses());
  for (unsigned N = 0; N != T.numNonterminals(); ++N)
    RoutineOf.push_back(Classes[N]);
}

/// The two calls of `X` in `X ("," X)*` return to the same work, so a rule that
/// is used only in one list needs no stack.
void Plan::findReturns(unsigned Start, unsigned Owner) {
  auto Intern = [&](Op O, unsigned Rest) {
    return Suffixes.try_emplace({O.encode(), Rest}, Suffixes.size())
        .first->second;
  };
  unsigned End = endOf(Start);
  std::vector<unsigned> Suffix(End - Start + 1);
  Suffix.back() = Intern(T.op(End), Owner);
  for (unsigned I = End - Start; I--;)
    Suffix[I] = Intern(T.op(Start + I), Suffix[I + 1]);

  for (unsigned Pos = Start; Pos != End; ++Pos) {
    if (T.op(Pos).Code != OpCode::Call || isTailCall(Pos))
      continue;
    unsigned Callee = RoutineOf[T.op(Pos).Arg];
    std::vector<unsigned> &Returns = Routines[Callee].Returns;
    auto [It, IsNew] = ReturnIndex.try_emplace(
        {Callee, Suffix[Pos + 1 - Start]}, Returns.size());
    Calls[Pos] = {It->second, IsNew};
    if (!IsNew)
      return;
    Returns.push_back(Pos + 1);
  }
}

/// A routine looks ahead if one of its productions cannot help it. The others
/// then lex a token before they return.
void Plan::findLookahead() {
  std::vector<std::vector<unsigned>> Dependents(Routines.size());
  SmallVector<unsigned> Work;
  forEachLive([&](unsigned N, unsigned P) {
    unsigned Start = T.ProductionStart[P], Pos = endOf(Start);
    while (Pos != Start && (T.op(Pos - 1).Code == OpCode::Mark ||
                            T.op(Pos - 1).Code == OpCode::Commit))
      --Pos;
    if (Pos == Start || T.op(Pos - 1).Code == OpCode::Now)
      Work.push_back(RoutineOf[N]);
    else if (Op Last = T.op(Pos - 1); Last.Code == OpCode::Call)
      Dependents[RoutineOf[Last.Arg]].push_back(RoutineOf[N]);
  });
  while (!Work.empty()) {
    unsigned R = Work.pop_back_val();
    if (!std::exchange(Routines[R].LooksAhead, true))
      append_range(Work, Dependents[R]);
  }
}

std::size_t Plan::maxReturns() const {
  std::size_t Max = 0;
  for (const Routine &R : Routines)
    Max = std::max(Max, R.Returns.size());
  return Max;
}

/// A cycle of calls is entered from outside too, so one of its routines has two
/// places to return to. Between two entries no routine is therefore open twice.
unsigned Plan::callsPerEntry() const {
  return 1 + count_if(Routines,
                      [](const Routine &R) { return R.Returns.size() == 1; });
}

} // namespace llgen::direct
