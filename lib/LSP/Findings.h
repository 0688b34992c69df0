//===- Findings.h - Diagnostics and their quick fixes -----------*- C++ -*-===//

#ifndef LLGEN_LIB_LSP_FINDINGS_H
#define LLGEN_LIB_LSP_FINDINGS_H

#include "Client.h"
#include "Document.h"
#include "llgen/Runtime/Diagnostic.h"

#include "llvm/ADT/STLExtras.h"

#include <map>

namespace llgen::lsp {

/// An editor is slow with many diagnostics, and nobody reads more than these.
inline constexpr std::size_t MaxFindings = 1000;

/// A Diagnostic in the protocol's terms.
struct Finding {
  struct QuickFix {
    std::string Title;
    json::Array Edits;
    bool IsSure;
  };

  /// The protocol's Diagnostic.
  json::Value Shown;
  /// The place of the diagnostic, and that of the last edit of its repair.
  Span Where, WhereFixed;
  /// The chosen repair, and then the runners-up.
  std::vector<QuickFix> Fixes;
};

/// By URI.
using Findings = std::map<std::string, std::vector<Finding>>;

/// \p D has the offsets of \p In. \p DocumentOf is asked about each Note::File.
Finding makeFinding(
    const Diagnostic &D, const Document &In, const Client &Editor,
    llvm::function_ref<const Document &(const Source &)> DocumentOf = {});

/// An error about the whole of \p In.
Finding makeFinding(StringRef Code, StringRef Message, const Document &In,
                    const Client &Editor);

/// Answers textDocument/codeAction from the findings in the document \p URI.
Answer listCodeActions(llvm::ArrayRef<Finding> Found, const std::string &URI,
                       const json::Value &Params);

} // namespace llgen::lsp

#endif // LLGEN_LIB_LSP_FINDINGS_H
