//===- Recorder.cpp - Code that builds a tree while it parses -------------===//

#include "Recorder.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;
using llgen::detail::MarkerId;
using llgen::detail::MarkerKind;
using llgen::detail::Op;
using llgen::detail::OpCode;

namespace llgen::direct {

bool TreeRecorder::wantsMarker(MarkerId M) const {
  MarkerKind Kind = T.marker(M).Kind;
  return Kind == MarkerKind::Open || Kind == MarkerKind::Reopen ||
         Kind == MarkerKind::Close || Kind == MarkerKind::Label;
}

void TreeRecorder::writeStart(Code &Out) const {
  bool MovesLabels = any_of(T.markers(), [&](MarkerId M) {
    return T.marker(M).Kind == MarkerKind::Label && T.marker(M).Back;
  });
  if (MovesLabels)
    Out.line("Buffer<std::uint32_t> Children;");
  Out.line(Twine(Inline ? "" : "Outlined") + "TreeWriter Out(Nodes" +
           (MovesLabels ? ", &Children);" : ");"));
}

void TreeRecorder::writeMarker(Code &Out, MarkerId M) const {
  auto [Kind, Arg, Back] = T.marker(M);
  std::string Call = Kind == MarkerKind::Open ? "open()" : "reopen()";
  if (Kind == MarkerKind::Close)
    Call = "close(" + utostr(Arg) + ")";
  else if (Kind == MarkerKind::Label)
    Call = "label(" + utostr(Arg) + ", " + utostr(Back) + ")";
  Out.line("Out." + Call + ";", Names.describe(M));
}

void TreeRecorder::writeRun(Code &Out, ArrayRef<Op> Run) const {
  auto NumEntries = count_if(Run, [&](Op O) {
    return O.Code == OpCode::Match ||
           T.marker(O.marker()).Kind == MarkerKind::Open ||
           T.marker(O.marker()).Kind == MarkerKind::Reopen;
  });
  if (Inline && NumEntries)
    Out.line("Out.reserve(" + Twine(NumEntries) + ");");
  for (Op O : Run) {
    if (O.Code == OpCode::Match)
      Out.line("Out.leaf(" + Names.token(O.terminal()) +
               ", In.offset(Tok), Tok.Length);");
    else
      writeMarker(Out, O.marker());
  }
}

} // namespace llgen::direct
