//===- Unit.h - The parts of the C++ emitter --------------------*- C++ -*-===//

#ifndef LLGEN_LIB_EMIT_CPP_UNIT_H
#define LLGEN_LIB_EMIT_CPP_UNIT_H

#include "../Legend.h"
#include "Actions.h"
#include "Names.h"
#include "Writer.h"

#include "llgen/Emit/Cpp.h"

namespace llgen::cpp {

/// What every part of the output is made from.
struct Unit {
  const Compilation &Compiled;
  const Grammar &G;
  const CppOptions &Options;
  Names Public;
  BoundGrammar Bound;
  /// Empty unless keepsValues().
  ActionPlan Plan = {};

  /// Whether the parser needs an ActionRunner.
  bool keepsValues() const {
    return !G.Actions.empty() || !Bound.Types.Written.empty();
  }
  /// The namespace where the header names the user's types. It declares only
  /// names with llgen's prefix, which hide none of the user's.
  std::string typesNamespace() const {
    return "llgen_types_" + Public.Namespace;
  }
};

/// The condition under which the runtime is of this version.
std::string versionTest();

/// The header of the function that parses from entry point \p Entry, with the
/// name \p Name. A declaration has a default for the options.
std::string entrySignature(const Unit &U, std::size_t Entry,
                           llvm::StringRef Name, bool IsDefinition);

/// All of NAME.h.
void writeHeader(const Unit &U, Writer &OS);

/// All of NAME.ast.h, which includes \p HeaderName.
void writeViews(const Unit &U, llvm::StringRef HeaderName, Writer &OS);

/// Defines `ParserTables`, a constant detail::Tables.
void writeTables(const Compilation &C, const Legend &Names,
                 llvm::raw_ostream &OS);

/// Defines `ActionSteps`, the array that a detail::ActionRunner takes.
void writeSteps(const ActionPlan &Plan, llvm::raw_ostream &OS);

/// Defines the user's code as functions, and `llgen_Semantics`, which calls
/// them.
void writeSemantics(const Unit &U, Writer &OS);

} // namespace llgen::cpp

#endif // LLGEN_LIB_EMIT_CPP_UNIT_H
