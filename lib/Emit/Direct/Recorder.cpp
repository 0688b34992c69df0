//===- Recorder.cpp - Code that builds a tree while it parses -------------===//

#include "Recorder.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/Sequence.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;
using llgen::detail::MarkerKind;
using llgen::detail::Op;
using llgen::detail::OpCode;

namespace llgen::direct {

bool TreeRecorder::wantsMarker(unsigned Marker) const {
  MarkerKind Kind = kindOf(Marker);
  return Kind == MarkerKind::Open || Kind == MarkerKind::Reopen ||
         Kind == MarkerKind::Close || Kind == MarkerKind::Label;
}

void TreeRecorder::writeStart(Code &Out) const {
  bool MovesLabels = any_of(seq(0U, T.MarkerKinds.size()), [&](unsigned M) {
    return kindOf(M) == MarkerKind::Label && T.MarkerBacks[M];
  });
  if (MovesLabels)
    Out.line("Buffer<std::uint32_t> Children;");
  Out.line(Twine(Inline ? "" : "Outlined") + "TreeWriter Out(Nodes" +
           (MovesLabels ? ", &Children);" : ");"));
}

std::string TreeRecorder::callFor(Op O) const {
  if (O.Code == OpCode::Match)
    return "leaf(" + utostr(O.Arg) + ", In.offset(Tok), Tok.Length)";
  std::string Arg = utostr(T.MarkerArgs[O.Arg]);
  switch (kindOf(O.Arg)) {
  case MarkerKind::Open:
    return "open()";
  case MarkerKind::Reopen:
    return "reopen()";
  case MarkerKind::Close:
    return "close(" + Arg + ")";
  default:
    return "label(" + Arg + ", " + utostr(T.MarkerBacks[O.Arg]) + ")";
  }
}

void TreeRecorder::writeRun(Code &Out, ArrayRef<Op> Run) const {
  auto NumEntries = count_if(Run, [&](Op O) {
    return O.Code == OpCode::Match || kindOf(O.Arg) == MarkerKind::Open ||
           kindOf(O.Arg) == MarkerKind::Reopen;
  });
  if (Inline && NumEntries)
    Out.line("Out.reserve(" + Twine(NumEntries) + ");");
  for (Op O : Run)
    Out.line("Out." + callFor(O) + ";");
}

} // namespace llgen::direct
