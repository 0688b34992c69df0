//===- SourceMgrAdapter.h - Diagnostics through LLVM ------------*- C++ -*-===//
//
// For front ends that already report through an llvm::SourceMgr. Nothing else
// in the runtime includes this header, so only its users need LLVM.
//
//===----------------------------------------------------------------------===//

#ifndef LLGEN_RUNTIME_SOURCEMGRADAPTER_H
#define LLGEN_RUNTIME_SOURCEMGRADAPTER_H

#include "llgen/Runtime/Detail/Text.h"
#include "llgen/Runtime/Diagnostic.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/MemoryBuffer.h"
#include "llvm/Support/SourceMgr.h"
#include "llvm/Support/raw_ostream.h"

namespace llgen {

/// Makes a Source one of a SourceMgr's buffers. The text is not copied, so the
/// source must be complete, and must outlive the manager's use of it.
class SourceMgrAdapter {
public:
  SourceMgrAdapter(llvm::SourceMgr &Manager, const Source &Src,
                   llvm::SMLoc IncludedFrom = {})
      : SM(Manager), Text(Src.text().data()), Start(Src.start()),
        // Without the byte-order mark, which LLVM would count as columns.
        Buffer(SM.AddNewSourceBuffer(
            llvm::MemoryBuffer::getMemBuffer(
                llvm::StringRef(Text + Start, Src.text().size() - Start),
                Src.name()),
            IncludedFrom)) {}

  unsigned bufferId() const { return Buffer; }

  llvm::SMLoc location(std::uint32_t Offset) const {
    return llvm::SMLoc::getFromPointer(Text + std::max(Offset, Start));
  }
  llvm::SMRange range(Range R) const {
    return {location(R.Begin), location(R.End)};
  }

  /// Reports a message of the front end's own.
  void report(llvm::SourceMgr::DiagKind Kind, Range Where,
              const llvm::Twine &Message,
              llvm::ArrayRef<llvm::SMFixIt> Fixes = {}) const {
    llvm::SMDiagnostic D = SM.GetMessage(location(Where.Begin), Kind, Message,
                                         range(Where), Fixes);
    SM.PrintMessage(llvm::errs(),
                    {SM, D.getLoc(), D.getFilename(), D.getLineNo(),
                     D.getColumnNo(), Kind, detail::visibleText(D.getMessage()),
                     harmless(D.getLineContents()), D.getRanges(),
                     D.getFixIts()});
  }

  /// Reports one of the parser's, with its fixes and notes.
  void report(const Diagnostic &D) const {
    std::vector<llvm::SMFixIt> Fixes;
    for (const FixIt &Fix : D.Fixes)
      // LLVM can lay out only fixes that have one column a byte.
      if (llvm::all_of(Fix.Text, llvm::isPrint))
        Fixes.emplace_back(range(Fix.Where), Fix.Text);
    report(D.Severity == Diagnostic::Level::Error ? llvm::SourceMgr::DK_Error
                                                  : llvm::SourceMgr::DK_Warning,
           D.Where, D.Message, Fixes);
    for (const Note &N : D.Notes)
      report(llvm::SourceMgr::DK_Note, N.Where, N.Message);
  }

private:
  /// \p Line with a `?` for each byte of a control character, which LLVM would
  /// print.
  static std::string harmless(std::string_view Line) {
    std::string Out;
    while (Out.size() != Line.size()) {
      detail::Character C = detail::firstCharacter(Line.substr(Out.size()));
      if ((C.Value < ' ' && C.Value != '\t') ||
          (C.Value >= 0x7F && C.Value < 0xA0))
        Out.append(C.Length, '?');
      else
        Out += Line.substr(Out.size(), C.Length);
    }
    return Out;
  }

  llvm::SourceMgr &SM;
  const char *Text;
  std::uint32_t Start;
  unsigned Buffer;
};

} // namespace llgen

#endif // LLGEN_RUNTIME_SOURCEMGRADAPTER_H
