//===- Actions.cpp - Actions in a direct parser ---------------------------===//

#include "Actions.h"

using namespace llgen;
using namespace llgen::direct;
using detail::OpCode;
using llvm::Twine;

/// Each %peek that overlaps the one before puts the table driver's %commit off
/// further. So with those, nothing is sure to be final until the input ends.
ActionRecorder::ActionRecorder(const detail::Tables &T,
                               const cpp::ActionPlan &Plan)
    : Plan(Plan), NumTerminals(T.NumTerminals),
      Commits(Plan.HasCommit && T.Lookahead == 1),
      UsesNext(llvm::any_of(
          Plan.Steps, [](detail::ActionStep S) { return S.takesNext(); })) {}

void ActionRecorder::writeStart(Code &Out) const {
  Out.line("::llgen::detail::ActionWriter Out(static_cast<Hooks &>(Job.Sem), "
           "Job.Src);");
}

void ActionRecorder::writeStep(Code &Out, unsigned Event) const {
  if (detail::ActionStep Step = Plan.Steps[Event]; Step.opcode())
    Out.line("Out.append<" + Twine(Step.Word) + ">(); // case " +
             Twine(Step.opcode()));
}

void ActionRecorder::writeMatch(Code &Out, unsigned K) const {
  Out.line("Out.consume(In.offset(Tok), Tok.Length);");
  if (UsesNext)
    Out.line("Out.supplyNext(" + Twine(K) + ");");
  writeStep(Out, K);
}

void ActionRecorder::writeRun(Code &Out, llvm::ArrayRef<detail::Op> Run) const {
  for (detail::Op O : Run) {
    if (O.Code == OpCode::Match)
      writeMatch(Out, O.Arg);
    else if (O.Code == OpCode::Mark)
      writeStep(Out, NumTerminals + O.Arg);
    else
      Out.line("Out.commit();");
  }
}
