//===- CppBinding.h - What the $ names in a grammar's C++ mean --*- C++ -*-===//
//
// Each piece of a grammar's C++ becomes a function at file scope, whose
// parameters are the `$` and `@` names that it uses. All that llgen declares
// there starts with `llgen_`, so nothing hides a name of the user's.
//
//===----------------------------------------------------------------------===//

#ifndef LLGEN_LIB_EMIT_CPPBINDING_H
#define LLGEN_LIB_EMIT_CPPBINDING_H

#include "llgen/Grammar/Grammar.h"
#include "llgen/Grammar/Reporter.h"

namespace llgen::cpp {

/// A parameter of such a function, and what its caller passes.
struct Binding {
  std::string Type, Name, Value;
};

struct BoundCode {
  /// With each `$` and `@` name replaced by a parameter's.
  Snippet Code;
  std::vector<Binding> Bindings;
  /// Whether it reads the token after it from the log.
  bool WaitsForNext = false;
  /// For an argument list, the rule that is called.
  RuleId Callee{};
};

/// The numbers that ActionRunner knows types by. 0 stands for no value.
struct TypeNumbers {
  static constexpr unsigned Token = 1;

  explicit TypeNumbers(const Grammar &G);

  /// The type of \p E's value.
  unsigned of(const Element &E) const;
  /// The alias that generated code has for a type.
  static std::string name(unsigned Type);

  /// By rule, the types of its value and of its argument list.
  IndexedVector<RuleId, unsigned> Value, Arguments;
  /// From the number after Token on, each as the user wrote it.
  std::vector<Snippet> Written;
};

/// The code of a grammar, numbered as in the Grammar.
struct BoundGrammar {
  TypeNumbers Types;
  std::vector<BoundCode> Actions, Arguments, NowBlocks, Predicates, Hooks;
};

BoundGrammar bindCode(const Grammar &G, Reporter &Report);

} // namespace llgen::cpp

#endif // LLGEN_LIB_EMIT_CPPBINDING_H
