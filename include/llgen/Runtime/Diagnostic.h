//===- Diagnostic.h - Errors found in an input ------------------*- C++ -*-===//

#ifndef LLGEN_RUNTIME_DIAGNOSTIC_H
#define LLGEN_RUNTIME_DIAGNOSTIC_H

#include "llgen/Runtime/Source.h"

#include <string>
#include <vector>

namespace llgen {

/// Replaces a range of the source. Text holds any space needed to keep tokens
/// apart.
struct FixIt {
  Range Where;
  std::string Text;
};

struct Note {
  Range Where;
  std::string Message;
  /// The source that Where is in, if it is not that of the diagnostic.
  const Source *File = nullptr;
};

/// A repair that was not chosen.
struct Suggestion {
  std::string Message;
  std::vector<FixIt> Fixes;
};

struct Diagnostic {
  enum class Level { Error, Warning };
  Level Severity = Level::Error;
  /// A stable name for the kind of message, such as "missing-token".
  std::string Code;
  Range Where;
  std::string Message;
  /// The display names of the tokens that could have come next, sorted.
  std::vector<std::string> Expected;
  /// In source order. Those of different diagnostics never overlap.
  std::vector<FixIt> Fixes;
  std::vector<Note> Notes;
  /// Runner-up repairs, best first.
  std::vector<Suggestion> Suggestions;
  /// Whether Fixes may be made without asking. They are well ahead of the
  /// runner-up, lose and invent no name or literal, and rest on no earlier fix
  /// that is unsure. Only ranked repair is ever sure.
  bool IsSure = false;
};

} // namespace llgen

#endif // LLGEN_RUNTIME_DIAGNOSTIC_H
