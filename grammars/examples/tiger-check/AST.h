//===- AST.h - Tiger's abstract syntax --------------------------*- C++ -*-===//

#ifndef LLGEN_GRAMMARS_EXAMPLES_TIGER_CHECK_AST_H
#define LLGEN_GRAMMARS_EXAMPLES_TIGER_CHECK_AST_H

#include "llgen/Runtime/Tree.h"

#include <memory>
#include <optional>
#include <variant>
#include <vector>

namespace tiger::ast {

using llgen::Token;

struct Exp;
using ExpPtr = std::unique_ptr<Exp>;

struct TypedName {
  Token Name, Type;
};

struct AliasType {
  Token Target;
};
struct ArrayType {
  Token Element;
};
struct RecordType {
  std::vector<TypedName> Fields;
};

struct TypeDec {
  Token Name;
  std::variant<AliasType, ArrayType, RecordType> Definition;
};
struct VarDec {
  Token Name;
  std::optional<Token> Type;
  ExpPtr Value;
};
struct FunctionDec {
  Token Name;
  std::vector<TypedName> Parameters;
  std::optional<Token> Result;
  ExpPtr Body;
};

/// Adjacent types, or adjacent functions, may refer to each other.
using TypeGroup = std::vector<TypeDec>;
using FunctionGroup = std::vector<FunctionDec>;
using Dec = std::variant<TypeGroup, FunctionGroup, VarDec>;

/// `nil`, an integer, a string or `break`.
struct Atom {
  Token Spelling;
};
struct Variable {
  Token Name;
  /// Each is a field or a subscript.
  std::vector<std::variant<Token, ExpPtr>> Selectors;
};
struct Assign {
  Variable Target;
  ExpPtr Value;
};
struct Call {
  Token Callee;
  std::vector<ExpPtr> Arguments;
};
struct NewRecord {
  Token Type;
  std::vector<std::pair<Token, ExpPtr>> Fields;
};
struct NewArray {
  Token Type;
  ExpPtr Size, Value;
};
struct Negate {
  ExpPtr Operand;
};
struct Binary {
  Token Operator;
  ExpPtr Left, Right;
};
struct Sequence {
  std::vector<ExpPtr> Items;
};
struct If {
  /// Else may be null.
  ExpPtr Test, Then, Else;
};
struct While {
  ExpPtr Test, Body;
};
struct For {
  Token Name;
  ExpPtr Low, High, Body;
};
struct Let {
  std::vector<Dec> Decs;
  Sequence Body;
};

struct Exp {
  using Forms = std::variant<Atom, Variable, Assign, Call, NewRecord, NewArray,
                             Negate, Binary, Sequence, If, While, For, Let>;
  Forms Form;
  llgen::Range Where;
};

/// Building, visiting and freeing an AST recurse, so its depth has a limit.
inline constexpr unsigned MaxDepth = 1000;
/// The bytes of stack that are ample for that depth.
inline constexpr unsigned StackSize = 8 << 20;

/// The first expression that is nested more than MaxDepth deep, or null.
llgen::Node findTooDeep(llgen::Node Program);

/// The AST of an `exp` node.
ExpPtr build(llgen::Node N);

} // namespace tiger::ast

#endif // LLGEN_GRAMMARS_EXAMPLES_TIGER_CHECK_AST_H
