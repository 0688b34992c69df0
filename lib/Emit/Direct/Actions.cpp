//===- Actions.cpp - Actions in a direct parser ---------------------------===//

#include "Actions.h"

using namespace llgen;
using namespace llgen::direct;
using detail::OpCode;
using llvm::Twine;

/// The Machine delays a %commit while a %peek is looking past it, and windows
/// may overlap without end. A side of a fork that is taken on trust is known to
/// be right only when the parse succeeds. So in a grammar with either, this
/// parser treats nothing as final until the input ends.
ActionRecorder::ActionRecorder(const detail::Tables &T, const Legend &Names,
                               const cpp::ActionPlan &Plan)
    : T(T), Names(Names), Plan(Plan),
      Commits(Plan.HasCommit && T.Lookahead == 1 && !T.HasForks),
      UsesNext(llvm::any_of(
          Plan.Steps, [](detail::ActionStep S) { return S.takesNext(); })) {}

void ActionRecorder::writeStart(Code &Out) const {
  Out.line("::llgen::detail::ActionWriter Out(static_cast<Hooks &>(Job.Sem), "
           "Job.Src);");
}

void ActionRecorder::writeStep(Code &Out, unsigned Event,
                               llvm::StringRef Title) const {
  if (detail::ActionStep Step = Plan.Steps[Event]; Step.opcode())
    Out.line("Out.append<" + Twine(Step.Word) + ">();", Title);
}

void ActionRecorder::writeMatch(Code &Out, unsigned K) const {
  Out.line("Out.consume(In.offset(Tok), Tok.Length);");
  if (UsesNext)
    Out.line("Out.supplyNext(" + Names.token(K) + ");");
  writeStep(Out, K, "keep the token");
}

void ActionRecorder::writeRun(Code &Out, llvm::ArrayRef<detail::Op> Run) const {
  for (detail::Op O : Run) {
    if (O.Code == OpCode::Match)
      writeMatch(Out, O.Arg);
    else if (O.Code == OpCode::Mark)
      writeStep(Out, T.eventOf(O.marker()), Names.describe(O.marker()));
    else
      Out.line("Out.commit();");
  }
}
