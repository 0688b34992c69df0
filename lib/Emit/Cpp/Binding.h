//===- Binding.h - What the $ names in a grammar's C++ mean -----*- C++ -*-===//
//
// Each piece of a grammar's C++ becomes a function at file scope, whose
// parameters are the `$` and `@` names that it uses. All that llgen declares
// there starts with `llgen_`, so nothing hides a name of the user's.
//
//===----------------------------------------------------------------------===//

#ifndef LLGEN_LIB_EMIT_CPP_BINDING_H
#define LLGEN_LIB_EMIT_CPP_BINDING_H

#include "llgen/Grammar/Grammar.h"
#include "llgen/Grammar/Reporter.h"

namespace llgen::cpp {

/// A parameter of such a function, and what its caller passes.
struct Binding {
  enum class Kind {
    Fixed,  ///< Value, wherever the function is called.
    Result, ///< `$$`.
    Symbol, ///< `$1`, or a label.
    Next,   ///< An action's `$next`.
  };
  Kind What = Kind::Fixed;
  std::string Type;
  std::string Value = {};
  const Element *Symbol = nullptr;
  std::string Name = {};
  /// Whether it is the `@` of that, and not the `$`.
  bool IsRange = false;
};

struct BoundCode {
  std::string Function;
  /// With each `$` and `@` name replaced by a parameter's.
  Snippet Code;
  std::vector<Binding> Bindings;
  /// For an argument list, the rule that is called.
  RuleId Callee{};

  bool usesContext() const;
  /// The symbol X, if the code is just `$$ = $X;` or `$$ = std::move($X);`.
  const Element *copiedSymbol() const;
};

/// Numbers for the types of values and argument lists. 0 stands for none.
struct TypeNumbers {
  static constexpr unsigned Token = 1;

  explicit TypeNumbers(const Grammar &G);

  /// The type of \p E's value.
  unsigned of(const Element &E) const;
  /// One more than the last number.
  unsigned size() const { return Token + 1 + Written.size(); }
  /// What generated code calls a type, and the stack of its values.
  static std::string name(unsigned Type);
  static std::string stack(unsigned Type);

  /// By rule, the types of its value and of its argument list.
  IndexedVector<RuleId, unsigned> Value, Arguments;
  /// From the number after Token on, each as the user wrote it.
  std::vector<Snippet> Written;
};

/// The code of a grammar, numbered as in the Grammar.
struct BoundGrammar {
  TypeNumbers Types;
  std::vector<BoundCode> Actions, Arguments, NowBlocks, Predicates, Hooks;

  /// The action that \p E is, or the arguments that it has, or null.
  const BoundCode *codeOf(const Element &E) const {
    if (E.What == Element::Kind::Action)
      return &Actions[E.Code];
    return E.Arguments ? &Arguments[*E.Arguments] : nullptr;
  }
};

BoundGrammar bindCode(const Grammar &G, Reporter &Report);

} // namespace llgen::cpp

#endif // LLGEN_LIB_EMIT_CPP_BINDING_H
