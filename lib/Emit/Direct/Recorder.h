//===- Recorder.h - What a direct parser keeps of a parse -------*- C++ -*-===//

#ifndef LLGEN_LIB_EMIT_DIRECT_RECORDER_H
#define LLGEN_LIB_EMIT_DIRECT_RECORDER_H

#include "../Legend.h"
#include "Code.h"

namespace llgen::direct {

/// A direct-coded parser is one function for each recorder. What the recorder
/// does not want is taken out of the program first, so that more calls become
/// jumps and more productions are alike. This base class records nothing, and
/// so makes the parser that only checks its input.
///
/// The code may use `Job`, a detail::FastJob whose semantics are a `Hooks`,
/// and `In`, a detail::FastLexer.
class Recorder {
public:
  virtual ~Recorder() = default;

  virtual bool wantsMarker(detail::MarkerId) const { return false; }
  virtual bool wantsTerminal(unsigned /*Terminal*/) const { return false; }
  virtual bool wantsCommits() const { return false; }

  /// The function's parameters after `Job`, each with a comma before it.
  virtual llvm::StringRef parameters() const { return ""; }
  /// Declares local variables.
  virtual void writeStart(Code &) const {}
  /// Records wanted operations that follow each other with no choice between.
  /// At most one is a Match, whose detail::FastToken is `Tok`. A %commit may
  /// be passed on tokens that were looked at and turn out to be errors.
  virtual void writeRun(Code &, llvm::ArrayRef<detail::Op>) const {}
  /// Runs once the input is accepted.
  virtual void writeFinish(Code &) const {}
};

/// Writes a tree with a detail::TreeWriter.
class TreeRecorder : public Recorder {
public:
  TreeRecorder(const detail::Tables &T, const Legend &Names, bool Inline)
      : T(T), Names(Names), Inline(Inline) {}

  bool wantsMarker(detail::MarkerId M) const override;
  bool wantsTerminal(unsigned K) const override { return K != EndKind; }
  llvm::StringRef parameters() const override { return ", TreeStorage &Nodes"; }
  void writeStart(Code &Out) const override;
  void writeRun(Code &Out, llvm::ArrayRef<detail::Op> Run) const override;
  void writeFinish(Code &Out) const override { Out.line("Out.finish();"); }

private:
  void writeMarker(Code &Out, detail::MarkerId M) const;

  const detail::Tables &T;
  const Legend &Names;
  bool Inline;
};

} // namespace llgen::direct

#endif // LLGEN_LIB_EMIT_DIRECT_RECORDER_H
