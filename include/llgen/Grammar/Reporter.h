//===- Reporter.h - Errors found in a grammar -------------------*- C++ -*-===//

#ifndef LLGEN_GRAMMAR_REPORTER_H
#define LLGEN_GRAMMAR_REPORTER_H

#include "llgen/Runtime/Diagnostic.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringRef.h"
#include "llvm/ADT/Twine.h"

namespace llgen {

/// Collects the diagnostics of one grammar file. Each code is listed in
/// docs/diagnostics.md. A returned reference lasts until the next report.
class Reporter {
public:
  Diagnostic &error(llvm::StringRef Code, Range Where,
                    const llvm::Twine &Message) {
    Diagnostic &D = Diagnostics.emplace_back();
    D.Code = Code.str();
    D.Where = Where;
    D.Message = Message.str();
    return D;
  }

  Diagnostic &warning(llvm::StringRef Code, Range Where,
                      const llvm::Twine &Message) {
    Diagnostic &D = error(Code, Where, Message);
    D.Severity = Diagnostic::Level::Warning;
    return D;
  }

  bool hasErrors() const {
    return llvm::any_of(Diagnostics, [](const Diagnostic &D) {
      return D.Severity == Diagnostic::Level::Error;
    });
  }

  std::vector<Diagnostic> Diagnostics;
};

} // namespace llgen

#endif // LLGEN_GRAMMAR_REPORTER_H
