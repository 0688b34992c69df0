//===- Actions.h - Actions in a direct parser -------------------*- C++ -*-===//

#ifndef LLGEN_LIB_EMIT_DIRECT_ACTIONS_H
#define LLGEN_LIB_EMIT_DIRECT_ACTIONS_H

#include "../Cpp/Actions.h"
#include "Recorder.h"

namespace llgen::direct {

/// Logs the steps of a cpp::ActionPlan with a detail::ActionWriter.
class ActionRecorder : public Recorder {
public:
  ActionRecorder(const detail::Tables &T, const Legend &Names,
                 const cpp::ActionPlan &Plan);

  bool wantsMarker(detail::MarkerId M) const override {
    return Plan.Steps[T.eventOf(M)].opcode();
  }
  bool wantsTerminal(unsigned K) const override {
    return Commits || UsesNext || Plan.Operands[K];
  }
  bool wantsCommits() const override { return Commits; }

  void writeStart(Code &Out) const override;
  void writeRun(Code &Out, llvm::ArrayRef<detail::Op> Run) const override;
  void writeFinish(Code &Out) const override { Out.line("Out.finish();"); }

private:
  void writeMatch(Code &Out, unsigned K) const;
  void writeStep(Code &Out, unsigned Event, llvm::StringRef Title) const;

  const detail::Tables &T;
  const Legend &Names;
  const cpp::ActionPlan &Plan;
  bool Commits, UsesNext;
};

} // namespace llgen::direct

#endif // LLGEN_LIB_EMIT_DIRECT_ACTIONS_H
