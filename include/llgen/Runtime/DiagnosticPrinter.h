//===- DiagnosticPrinter.h - Showing and applying diagnostics ---*- C++ -*-===//

#ifndef LLGEN_RUNTIME_DIAGNOSTICPRINTER_H
#define LLGEN_RUNTIME_DIAGNOSTICPRINTER_H

#include "llgen/Runtime/Diagnostic.h"

#include <iosfwd>

namespace llgen {

/// Prints \p D as Clang would: the message, the source line, a caret, the fix,
/// and then each note. A long line is cut around the caret.
void printDiagnostic(std::ostream &OS, const Source &Src, const Diagnostic &D,
                     bool Colour = false);

/// The text of \p Src with every fix made. Source::encode() turns it into the
/// bytes of a file.
std::string applyFixes(const Source &Src,
                       const std::vector<Diagnostic> &Diagnostics);

enum class DiagnosticFormat { Text, JSON, SARIF };

/// Writes the diagnostics of any number of sources as one document.
class DiagnosticPrinter {
public:
  /// \p ToolName is the tool that a SARIF log names.
  DiagnosticPrinter(std::ostream &Stream, DiagnosticFormat Style,
                    std::string ToolName, bool UseColour = false)
      : OS(Stream), Format(Style), Tool(std::move(ToolName)),
        Colour(UseColour) {}

  void print(const Source &Src, const Diagnostic &D);

  /// Prints an error that has no place in a source, such as a missing file.
  void printTrouble(std::string_view Message);

  /// Ends the document, which is well formed even with no diagnostics.
  void finish();

private:
  std::string prologue() const;
  void printRecord(const std::string &Record);

  std::ostream &OS;
  DiagnosticFormat Format;
  std::string Tool;
  bool Colour;
  bool Started = false;
  /// SARIF's notifications, which wait for the end of the results.
  std::vector<std::string> Notifications;
  bool HasFailed = false;
};

} // namespace llgen

#endif // LLGEN_RUNTIME_DIAGNOSTICPRINTER_H
