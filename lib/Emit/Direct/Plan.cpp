//===- Plan.cpp - How a direct parser calls and returns -------------------===//

#include "Plan.h"
#include "llgen/Grammar/Components.h"
#include "llgen/Runtime/Detail/FastPath/Predictor.h"

#include "llvm/ADT/IntEqClasses.h"
#include "llvm/ADT/STLExtras.h"

using namespace llvm;

namespace llgen::direct {

Plan::Plan(const Program &Prog, unsigned NumNonterminals)
    : Prog(Prog), ReturnOf(Prog.Steps.size()) {
  findRoutines(NumNonterminals);
  for (unsigned Start : Prog.Entries)
    findReturns(Start, NumNonterminals);
  // A Predictor goes by whose frame is on the stack. So it must not see the
  // parser return into another nonterminal, even one with the same work left.
  for (unsigned Start : Prog.Bodies)
    findReturns(Start, Prog.ShowsStack ? index(Prog.Owners[Start])
                                       : routineOf(Prog.Owners[Start]));
  findLookahead();
}

void Plan::findRoutines(unsigned NumNonterminals) {
  IntEqClasses Classes(NumNonterminals);
  for (unsigned Pos = 0; Pos != Prog.Steps.size(); ++Pos)
    if (Prog.isTailCall(Pos))
      Classes.join(index(Prog.Owners[Pos]), Prog.Steps[Pos].Arg);
  Classes.compress();
  Routines.resize(Classes.getNumClasses());
  for (unsigned N = 0; N != NumNonterminals; ++N)
    RoutineOf.push_back(Classes[N]);
}

/// The two calls of `X` in `X ("," X)*` return to the same work, so a rule that
/// is used only in one list needs no stack.
void Plan::findReturns(unsigned Start, unsigned Owner) {
  auto Intern = [&](unsigned Pos, unsigned Rest) {
    return Suffixes
        .try_emplace({Prog.Steps[Pos].encode(), Rest}, Suffixes.size())
        .first->second;
  };
  unsigned End = Prog.endOf(Start), Suffix = Intern(End, Owner);
  for (unsigned Pos = End; Pos-- != Start; Suffix = Intern(Pos, Suffix)) {
    if (Prog.Steps[Pos].Does != Instruction::Call || Prog.isTailCall(Pos))
      continue;
    unsigned Callee = routineOf(Prog.Steps[Pos].callee());
    std::vector<unsigned> &Returns = Routines[Callee].Returns;
    auto [It, IsNew] =
        ReturnIndex.try_emplace({Callee, Suffix}, Returns.size());
    ReturnOf[Pos] = It->second;
    if (IsNew)
      Returns.push_back(Pos + 1);
    Routines[Callee].Pops |=
        Returns.size() > 1 ||
        (Prog.ShowsStack &&
         !(Prog.Steps[Pos].Rest & detail::ForkFrame::Finished));
  }
}

/// A routine returns with the next token lexed if one of its productions always
/// has it by then. Its other productions lex that token before they return.
void Plan::findLookahead() {
  std::vector<std::vector<unsigned>> Dependents(Routines.size());
  SmallVector<unsigned> Work;
  for (unsigned Start : Prog.Bodies) {
    unsigned Pos = Prog.endOf(Start), R = routineOf(Prog.Owners[Start]);
    while (Pos != Start && !Prog.Steps[Pos - 1].reads())
      --Pos;
    if (Pos == Start || Prog.Steps[Pos - 1].Does == Instruction::Now)
      Work.push_back(R);
    else if (Instruction Last = Prog.Steps[Pos - 1];
             Last.Does == Instruction::Call)
      Dependents[routineOf(Last.callee())].push_back(R);
  }
  while (!Work.empty()) {
    unsigned R = Work.pop_back_val();
    if (!std::exchange(Routines[R].LooksAhead, true))
      append_range(Work, Dependents[R]);
  }
}

std::optional<Push> Plan::pushAt(unsigned Pos) const {
  if (Prog.isTailCall(Pos) || !routine(Prog.Steps[Pos].callee()).Pops)
    return std::nullopt;
  return Push(ReturnOf[Pos], Prog.ShowsStack ? Prog.Steps[Pos].Rest : 0);
}

std::size_t Plan::maxReturns() const {
  std::size_t Max = 0;
  for (const Routine &R : Routines)
    Max = std::max(Max, R.Returns.size());
  return Max;
}

/// The longest chain of calls that push nothing. No cycle of them deepens the
/// Machine's stack: a cycle is entered from outside too, so one of its routines
/// has two places to return to, and Program keeps recursion from looping.
unsigned Plan::framesPerEntry() const {
  std::vector<std::vector<unsigned>> Callees(RoutineOf.size() + 1);
  std::vector<unsigned> Calls;
  for (unsigned Pos = 0; Pos != Prog.Steps.size(); ++Pos) {
    if (Prog.Steps[Pos].Does == Instruction::Call && !pushAt(Pos)) {
      Callees[index(Prog.Owners[Pos])].push_back(Prog.Steps[Pos].Arg);
      Calls.push_back(Pos);
    }
  }
  std::vector<unsigned> Cycle = numberComponents(Callees), Below(Cycle.size());
  auto Caller = [&](unsigned Pos) { return Cycle[index(Prog.Owners[Pos])]; };
  stable_sort(Calls,
              [&](unsigned A, unsigned B) { return Caller(A) < Caller(B); });
  for (unsigned Pos : Calls) {
    Instruction S = Prog.Steps[Pos];
    unsigned &Frames = Below[Caller(Pos)];
    Frames = std::max(Frames, Below[Cycle[S.Arg]] + S.Deepens);
  }
  return (1 + *std::max_element(Below.begin(), Below.end())) *
         (1 + Prog.SkippedFrames);
}

} // namespace llgen::direct
